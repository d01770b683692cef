using Ripen.Economics;

namespace Ripen.Value;

/// <summary>
/// The sample from a model's probabilistic sensitivity analysis: independent draws of its parameters, and the outcomes
/// of each. That alone gives the value of any information, with no further runs of the model. Thresholds are ignored
/// where the outcomes are net benefits.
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
        this.names = [.. names];
        columns = [.. parameters];
        Outcomes = outcomes;
        if (names.Count != parameters.Count || new HashSet<string>(names).Count != names.Count)
        {
            throw new InputException(
                $"The {Words.Count(parameters.Count, "parameter")} must each have a name, and no two the same.");
        }
        if (outcomes.Options.Count < 2)
        {
            throw new InputException("There is only one option, so there is no decision for information to improve. "
                + "Give the outcomes of at least two.");
        }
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
    public RegressionValue PartialEvpi(IReadOnlyList<string> parameters, double wtp, Execution? execution = null) =>
        Regress(parameters, execution).At(wtp);

    /// <summary>The partial EVPI at each of several thresholds, from one regression.</summary>
    public IReadOnlyList<RegressionValue> PartialEvpi(
        IReadOnlyList<string> parameters,
        IReadOnlyList<double> thresholds,
        Execution? execution = null) =>
        Regress(parameters, execution).At(thresholds);

    /// <summary>The expected value of sample information of a study with so many patients in all.</summary>
    public RegressionValue Evsi(
        StudyDesign study, int patients, double wtp, long seed = 1, Execution? execution = null) =>
        Evsi(study, [patients], [wtp], seed, execution)[0][0];

    /// <summary>
    /// The EVSI for each size, and within it for each threshold. Sizes must rise; each study holds the patients of the
    /// one before, so the curve is smooth.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<RegressionValue>> Evsi(
        StudyDesign study,
        IReadOnlyList<int> sizes,
        IReadOnlyList<double> thresholds,
        long seed = 1,
        Execution? execution = null) =>
        new EvsiBySize(this, study, sizes, thresholds, seed, execution ?? Execution.Default).Values;

    /// <summary>Searches between the listed sizes for the greatest expected net benefit of sampling.</summary>
    /// <param name="study">The study.</param>
    /// <param name="sizes">Rising total sizes. The search stays between the smallest and the largest.</param>
    /// <param name="wtp">The willingness to pay.</param>
    /// <param name="costing">The study's cost and length, and the population.</param>
    /// <param name="policy">What patients are given while it runs.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public StudySize BestSize(
        StudyDesign study,
        IReadOnlyList<int> sizes,
        double wtp,
        StudyCosting costing,
        ResearchPolicy policy = ResearchPolicy.ApprovalWithResearch,
        long seed = 1,
        Execution? execution = null)
    {
        if (sizes.Count == 0)
            throw new InputException("The search needs at least one size. Give the smallest and the largest to try.");
        var evsi = new EvsiBySize(this, study, sizes, [wtp], seed, execution ?? Execution.Default);
        return evsi.Best(costing, Outcomes.Means(Outcomes.NetBenefit(wtp)), policy);
    }

    /// <summary>
    /// The EVSI of any study, at each threshold, from summaries of the data that were simulated for it from each draw.
    /// </summary>
    /// <param name="names">The summaries' names.</param>
    /// <param name="summaries">For each summary, its value at every draw.</param>
    /// <param name="thresholds">The values of willingness to pay.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public IReadOnlyList<RegressionValue> EvsiFromSummaries(
        IReadOnlyList<string> names,
        IReadOnlyList<double[]> summaries,
        IReadOnlyList<double> thresholds,
        Execution? execution = null)
    {
        var simulated = new PsaSample(names, summaries, Outcomes);
        string subject = $"the EVSI of {Few(names)}";
        execution ??= Execution.Default;
        return new ValueRegression(Increments, simulated.columns, names, subject, execution).At(thresholds);
    }

    internal ValueRegression Regress(IReadOnlyList<string> parameters, Execution? execution)
    {
        double[][] inputs = [.. parameters.Select(Column)];
        string subject = $"the partial EVPI of {Few(parameters)}";
        return new(Increments, inputs, parameters, subject, execution ?? Execution.Default);
    }

    internal double[] Column(string name)
    {
        int index = Array.IndexOf(names, name);
        if (index < 0)
            throw new InputException($"The sample has no parameter \"{name}\". It has {Few(names)}.");
        return columns[index];
    }

    private static string Few(IReadOnlyList<string> names)
    {
        const int Named = 6;
        bool isLong = names.Count > Named + 2;
        return Words.List(isLong ? [.. names.Take(Named), $"{names.Count - Named} others"] : names);
    }
}
