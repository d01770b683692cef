using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// The sample from a model's probabilistic sensitivity analysis: independent draws of its parameters, and the outcomes of each. That alone gives
/// the value of any information, with no further runs of the model. Thresholds are ignored where the outcomes are net benefits.
/// </summary>
public sealed class PsaSample
{
    private readonly string[] names;
    private readonly double[][] columns;

    /// <summary>Holds a sample. The arrays are used as given and must not be changed afterwards.</summary>
    /// <param name="names">The parameters' names.</param>
    /// <param name="parameters">For each parameter, its draws.</param>
    /// <param name="outcomes">What the model gave for each draw, for two or more options.</param>
    public PsaSample(IReadOnlyList<string> names, IReadOnlyList<double[]> parameters, Outcomes outcomes)
    {
        (this.names, columns, Outcomes) = ([.. names], [.. parameters], outcomes);
        if (names.Count != parameters.Count || new HashSet<string>(names).Count != names.Count)
            throw new InputException($"The {Words.Count(parameters.Count, "parameter")} must each have a name, and no two the same.");
        if (outcomes.Options.Count < 2)
            throw new InputException("There is only one option, so there is no decision for information to improve. Give the outcomes of at least two.");
        for (int j = 0; j < columns.Length; j++)
            Require.Draws(columns[j], outcomes.Draws, names[j]);
        Increments = new(outcomes);
    }

    /// <summary>The parameters' names.</summary>
    public IReadOnlyList<string> Parameters => names;

    /// <summary>What the model gave for each draw.</summary>
    public Outcomes Outcomes { get; }

    internal IncrementalDraws Increments { get; }

    /// <summary>The expected value of perfect information.</summary>
    public InformationValue Evpi(double wtp) => InformationValue.Of(Increments.NetBenefit(Increments.Responses, wtp));

    /// <summary>The partial EVPI: the value of knowing some parameters exactly.</summary>
    public RegressionValue PartialEvpi(IReadOnlyList<string> parameters, double wtp, Execution? execution = null) => Regress(parameters, execution).At(wtp);

    /// <summary>The partial EVPI at each of several thresholds, from one regression.</summary>
    public IReadOnlyList<RegressionValue> PartialEvpi(IReadOnlyList<string> parameters, IReadOnlyList<double> thresholds, Execution? execution = null) =>
        Regress(parameters, execution).At(thresholds);

    /// <summary>The expected value of sample information of a study with so many patients in all.</summary>
    public RegressionValue Evsi(StudyDesign study, int patients, double wtp, long seed = 1, Execution? execution = null) => Evsi(study, [patients], [wtp], seed, execution)[0][0];

    /// <summary>The EVSI for each size, and within it for each threshold. Sizes must rise; each study holds the patients of the one before, so the curve is smooth.</summary>
    public IReadOnlyList<IReadOnlyList<RegressionValue>> Evsi(StudyDesign study, IReadOnlyList<int> sizes, IReadOnlyList<double> thresholds, long seed = 1, Execution? execution = null)
    {
        execution ??= Execution.Default;
        var values = new RegressionValue[sizes.Count][];
        var simulation = new StudySimulation(study, this, new RandomSource(seed), execution);
        // A few sizes are simulated in turn and then regressed side by side.
        for (int first = 0; first < values.Length; first += 4)
        {
            var summaries = new double[Math.Min(4, values.Length - first)][][];
            for (int k = 0; k < summaries.Length; k++)
                summaries[k] = simulation.GrowTo(sizes[first + k]);
            execution.For(null, summaries.Length, k => values[first + k] =
                new ValueRegression(Increments, summaries[k], null, $"the EVSI of {study} with {Words.Count(sizes[first + k], "patient")}", execution).At(thresholds));
            execution.Progress?.Invoke($"EVSI of {study}", (first + summaries.Length) / (double)values.Length);
        }
        return values;
    }

    /// <summary>The EVSI of any study, at each threshold, from summaries of the data that were simulated for it from each draw.</summary>
    /// <param name="names">The summaries' names.</param>
    /// <param name="summaries">For each summary, its value at every draw.</param>
    /// <param name="thresholds">The values of willingness to pay.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public IReadOnlyList<RegressionValue> EvsiFromSummaries(IReadOnlyList<string> names, IReadOnlyList<double[]> summaries, IReadOnlyList<double> thresholds, Execution? execution = null)
    {
        var simulated = new PsaSample(names, summaries, Outcomes);
        return new ValueRegression(Increments, simulated.columns, names, $"the EVSI of {Few(names)}", execution ?? Execution.Default).At(thresholds);
    }

    internal ValueRegression Regress(IReadOnlyList<string> parameters, Execution? execution) =>
        new(Increments, [.. parameters.Select(Column)], parameters, $"the partial EVPI of {Few(parameters)}", execution ?? Execution.Default);

    internal double[] Column(string name) => Array.IndexOf(names, name) is >= 0 and int index
        ? columns[index]
        : throw new InputException($"The sample has no parameter \"{name}\". It has {Few(names)}.");

    private static string Few(IReadOnlyList<string> names) => Words.List(names.Count > 8 ? [.. names.Take(6), $"{names.Count - 6} others"] : names);
}
