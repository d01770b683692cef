using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>What a planned cost-effectiveness trial would achieve at each size, from simulated trials that are each given their full posterior.</summary>
public sealed class DesignAssessment
{
    private const int CeilingDraws = 100_000;

    private DesignAssessment(PowerEstimate[] power, RequiredSize[] sizes, DesignValue? value, List<Note> notes) =>
        (Power, Sizes, Value, Notes) = (power, sizes, value, notes);

    /// <summary>The power or assurance of each size, smallest first, and within it of each willingness to pay.</summary>
    public IReadOnlyList<PowerEstimate> Power { get; }

    /// <summary>For each willingness to pay, the size that reaches the target and the ceiling on success.</summary>
    public IReadOnlyList<RequiredSize> Sizes { get; }

    /// <summary>What the trial's information is worth; null if the design is all fixed numbers, which leave nothing to learn.</summary>
    public DesignValue? Value { get; }

    /// <summary>The priors used, and any reason for doubt.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>Simulates and analyses the trial at each size.</summary>
    /// <param name="design">The trial and what is assumed of it.</param>
    /// <param name="patients">Total sizes, each split evenly between the arms.</param>
    /// <param name="wtp">Willingness to pay for a unit of time alive. The first drives the net benefit of sampling.</param>
    /// <param name="seed">The seed of the simulation.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static DesignAssessment Of(TrialDesign design, IReadOnlyList<int> patients, IReadOnlyList<double> wtp, long seed = 1, Execution? execution = null)
    {
        execution ??= Execution.Default;
        (int[] sizes, double[] thresholds) = (Rising(patients), new double[wtp.Count]);
        for (int w = 0; w < thresholds.Length; w++)
            thresholds[w] = wtp[w];
        DesignChecks.Refuse(design, sizes, thresholds);
        Prior[][] priors = [Prior.Of(design.Analysis, 0), Prior.Of(design.Analysis, 1)];
        List<Note> notes = PlanNotes.Of(design.Analysis, priors);
        DesignChecks.Warn(design, priors, notes);

        RandomSource random = new RandomSource(seed).Fork("design");
        var truth = new DesignDraws(design, design.Trials, random.Fork("truth"), execution);
        var simulator = new TrialSimulator(design, priors, truth, random.Fork("trials"), execution);
        var listed = new SimulatedTrials[sizes.Length];
        var power = new PowerEstimate[sizes.Length * thresholds.Length];
        for (int s = sizes.Length - 1; s >= 0; s--)
        {
            listed[s] = simulator.Run(sizes[s], thresholds);
            DesignChecks.RefuseWithoutEvents(design, listed[^1]);
            for (int w = 0; w < thresholds.Length; w++)
                power[s * thresholds.Length + w] = new(listed[s], thresholds[w], w);
        }
        DesignChecks.WarnOfPull(design, priors, listed, notes);
        foreach (SimulatedTrials trials in listed)
            DesignChecks.WarnOfUnreliable(trials, notes);

        var many = new DesignDraws(design, design.IsFixed ? 1 : CeilingDraws, random.Fork("ceiling"), execution);
        var required = new RequiredSize[thresholds.Length];
        for (int w = 0; w < thresholds.Length; w++)
        {
            double ceiling = many.SharePositive(thresholds[w]);
            var size = new RequiredSize(thresholds[w], ceiling, design.IsFixed ? 0 : PowerEstimate.ErrorOf(ceiling, many.Count));
            required[w] = design.Target is { } target ? new SizeSearch(simulator, listed, w, size.Wtp, target).Complete(size, notes) : size;
        }
        if (design.IsFixed && design.Population is not null)
            notes.Add(Note.Warning("The design's values are all fixed, so a trial has nothing to teach and no value. Give distributions to get the net benefit of each size."));
        DesignValue? value = design.IsFixed ? null : new ValueSearch(design, truth, simulator, thresholds, execution).Run(listed, many, notes);
        return new(power, required, value, notes);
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
