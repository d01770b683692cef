using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>
/// What a planned cost-effectiveness trial would achieve at each size, from simulated trials that are each given their
/// full posterior.
/// </summary>
public sealed class DesignAssessment
{
    private const int CeilingDraws = 100_000;

    private DesignAssessment(PowerEstimate[] power, RequiredSize[] sizes, DesignValue? value, List<Note> notes)
    {
        Power = power;
        Sizes = sizes;
        Value = value;
        Notes = notes;
    }

    /// <summary>
    /// The power or assurance of each size, smallest first, and within it of each willingness to pay.
    /// </summary>
    public IReadOnlyList<PowerEstimate> Power { get; }

    /// <summary>For each willingness to pay, the size that reaches the target and the ceiling on success.</summary>
    public IReadOnlyList<RequiredSize> Sizes { get; }

    /// <summary>
    /// What the trial's information is worth; null if the design is all fixed numbers, which leave nothing to learn.
    /// </summary>
    public DesignValue? Value { get; }

    /// <summary>The priors used, and any reason for doubt.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>Each arm's analysis priors, as they were used.</summary>
    internal Prior[][] Priors { get; private init; } = [];

    /// <summary>Simulates and analyses the trial at each size.</summary>
    /// <param name="design">The trial and what is assumed of it.</param>
    /// <param name="patients">Total sizes, each split evenly between the arms.</param>
    /// <param name="wtp">
    /// Willingness to pay for a unit of time alive. The first drives the net benefit of sampling.
    /// </param>
    /// <param name="seed">The seed of the simulation.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static DesignAssessment Of(
        TrialDesign design,
        IReadOnlyList<int> patients,
        IReadOnlyList<double> wtp,
        long seed = 1,
        Execution? execution = null)
    {
        execution ??= Execution.Default;
        int[] sizes = Rising(patients);
        var thresholds = new double[wtp.Count];
        for (int w = 0; w < thresholds.Length; w++)
            thresholds[w] = wtp[w];
        DesignChecks.Refuse(design, sizes, thresholds);
        Prior[][] priors = ArmPriors.Of(design.Analysis, PriorScale.Of(design));
        List<Note> notes = PlanNotes.Of(design.Analysis, priors);
        DesignWarnings.Add(design, priors, notes);

        RandomSource random = new RandomSource(seed).Fork("design");
        var truth = new DesignDraws(design, design.Trials, random.Fork("truth"), execution);
        var simulator = new TrialSimulator(design, priors, truth, random.Fork("trials"), execution);
        SimulatedTrials[] listed = Simulate(design, simulator, sizes, thresholds);
        DesignWarnings.AddPull(design, priors, listed, notes);
        List<PowerEstimate> power = [];
        foreach (SimulatedTrials trials in listed)
        {
            DesignWarnings.AddUnreliable(trials, notes);
            for (int w = 0; w < thresholds.Length; w++)
                power.Add(new(trials, thresholds[w], w));
        }

        var manyTruths = new DesignDraws(design, design.IsFixed ? 1 : CeilingDraws, random.Fork("ceiling"), execution);
        var required = new RequiredSize[thresholds.Length];
        for (int w = 0; w < thresholds.Length; w++)
        {
            double ceiling = manyTruths.SharePositive(thresholds[w]);
            double error = design.IsFixed ? 0 : PowerEstimate.ErrorOf(ceiling, manyTruths.Count);
            required[w] = new(thresholds[w], ceiling, error);
            if (design.Target is { } target)
                required[w] = new SizeSearch(simulator, listed, w, thresholds[w], target).Complete(required[w], notes);
        }

        DesignValue? value = null;
        if (!design.IsFixed)
            value = new ValueSearch(design, truth, simulator, thresholds, execution).Run(listed, manyTruths, notes);
        else if (design.Population is not null)
            notes.Add(DesignWarnings.NothingToLearn);
        return new([.. power], required, value, notes) { Priors = priors };
    }

    // The largest size goes first, so that a design with no deaths is refused at once.
    private static SimulatedTrials[] Simulate(TrialDesign design, TrialSimulator simulator, int[] sizes, double[] wtp)
    {
        var listed = new SimulatedTrials[sizes.Length];
        listed[^1] = simulator.Run(sizes[^1], wtp);
        DesignChecks.RefuseWithoutEvents(design, listed[^1]);
        for (int s = sizes.Length - 2; s >= 0; s--)
            listed[s] = simulator.Run(sizes[s], wtp);
        return listed;
    }

    private static int[] Rising(IReadOnlyList<int> patients)
    {
        var given = new double[patients.Count];
        for (int i = 0; i < given.Length; i++)
            given[i] = patients[i];
        double[] distinct = Sorting.Distinct(given);
        var sizes = new int[distinct.Length];
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = (int)distinct[i];
        return sizes;
    }
}
