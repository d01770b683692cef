using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>The scale on which a normal study observes its parameter.</summary>
public enum StudyLink
{
    /// <summary>The parameter itself.</summary>
    Identity,

    /// <summary>Its logarithm.</summary>
    Log,

    /// <summary>Its log odds.</summary>
    Logit,
}

/// <summary>
/// What the second parameter of a two-arm study is. A ratio is of odds in a binary trial, and of hazards in a survival
/// trial.
/// </summary>
public enum TreatedParameter
{
    /// <summary>The treated arm's own probability or rate.</summary>
    Own,

    /// <summary>The ratio of the treated arm to the control.</summary>
    Ratio,

    /// <summary>The logarithm of that ratio.</summary>
    LogRatio,
}

/// <summary>What a two-arm study reports.</summary>
public enum TrialReport
{
    /// <summary>Each arm's events, and time at risk if it has one. These inform the baseline risk too.</summary>
    Counts,

    /// <summary>The log odds ratio or log hazard ratio alone, with 0.5 added to every count.</summary>
    LogRatio,
}

/// <summary>
/// A study that could be run, described by how its data depend on a PSA sample's parameters. Two arms share the
/// patients evenly.
/// </summary>
public abstract class StudyDesign
{
    // Bounds that keep simulated counts and powers finite.
    private const double LargestRate = 1e12;
    private const double LeastShape = 0.05;
    private const double MostShape = 20;

    private readonly string description;

    private protected StudyDesign(string description) => this.description = description;

    /// <summary>The number of running totals that hold a simulated study's data.</summary>
    internal virtual int Totals => 1;

    internal virtual int Arms => 1;

    /// <summary>The most patients that are simulated, over all draws.</summary>
    internal virtual double MostSimulated => double.PositiveInfinity;

    /// <summary>Each patient has an event with the named probability.</summary>
    public static StudyDesign Binomial(string probability) => new BinomialStudy(probability);

    /// <summary>
    /// Each patient gives a normal measurement, whose mean is the named parameter on the link's scale and whose
    /// standard deviation on that scale is known.
    /// </summary>
    public static StudyDesign Normal(string mean, double sd, StudyLink link = StudyLink.Identity) =>
        new NormalStudy(mean, Require.Positive(sd, "The standard deviation"), link);

    /// <summary>Each patient is watched for the given time, and has events at the named rate.</summary>
    public static StudyDesign Poisson(string rate, double exposure = 1) =>
        new PoissonStudy(rate, Require.Positive(exposure, "The exposure"));

    /// <summary>A two-arm trial with a binary outcome.</summary>
    /// <param name="control">The control arm's probability.</param>
    /// <param name="treated">The treated arm's probability, or its odds ratio.</param>
    /// <param name="report">What the trial reports.</param>
    /// <param name="treatedIs">What <paramref name="treated"/> is.</param>
    public static StudyDesign BinaryTrial(
        string control,
        string treated,
        TrialReport report = TrialReport.Counts,
        TreatedParameter treatedIs = TreatedParameter.Own) =>
        new BinaryTrialStudy(control, treated, report, treatedIs);

    /// <summary>A two-arm trial of a time to an event, with survival exp(−rate·t^shape).</summary>
    /// <param name="control">The control arm's rate.</param>
    /// <param name="treated">The treated arm's rate, or its hazard ratio.</param>
    /// <param name="followUp">How long the last patient to enter is followed.</param>
    /// <param name="accrual">The time over which patients enter evenly.</param>
    /// <param name="dropout">The rate at which patients leave early.</param>
    /// <param name="shape">The known Weibull shape; 1 gives constant hazards.</param>
    /// <param name="report">What the trial reports.</param>
    /// <param name="treatedIs">What <paramref name="treated"/> is.</param>
    public static StudyDesign SurvivalTrial(
        string control,
        string treated,
        double followUp,
        double accrual = 0,
        double dropout = 0,
        double shape = 1,
        TrialReport report = TrialReport.Counts,
        TreatedParameter treatedIs = TreatedParameter.Own)
    {
        // With staggered entry, all but the last patient are followed for a while even if the follow-up is zero.
        if (accrual > 0)
            Require.NotNegative(followUp, "The follow-up");
        else
            Require.Positive(followUp, "The follow-up");
        return new SurvivalTrialStudy(control, treated, report, treatedIs)
        {
            FollowUp = followUp,
            Accrual = Require.NotNegative(accrual, "The accrual time"),
            Dropout = Require.NotNegative(dropout, "The drop-out rate"),
            Shape = Require.Between(shape, LeastShape, MostShape, "The shape"),
        };
    }

    /// <inheritdoc/>
    public override string ToString() => description;

    /// <summary>
    /// For each arm, the true value at every draw, checked and on the scale that <see cref="Add"/> needs.
    /// </summary>
    internal abstract double[][] Truths(PsaSample sample);

    /// <summary>Simulates more patients of one arm, and adds their data to that arm's totals.</summary>
    internal abstract void Add(double truth, int patients, Span<double> totals, RandomSource random);

    /// <summary>
    /// The regression's inputs, from each arm's totals in turn. They must not share memory with the totals, which go on
    /// growing.
    /// </summary>
    internal virtual double[][] Summarise(double[][] totals, int[] patients) =>
        Array.ConvertAll(totals, total => total.AsSpan().ToArray());

    private protected static double[] Within(
        PsaSample sample,
        string name,
        double low,
        double high,
        bool ends,
        string kind)
    {
        double[] values = sample.Column(name);
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            bool isAtEnd = value == low || value == high;
            if (value < low || value > high || (isAtEnd && !ends))
            {
                throw new InputException($"{name} is {Words.Exact(value)} in draw {Words.Number(i + 1)}, "
                    + $"but this study needs {kind}. Name another column, or add one on that scale.");
            }
        }
        return values;
    }

    private protected static double[] Probabilities(PsaSample sample, string name) =>
        Within(sample, name, 0, 1, ends: true, "a probability, from 0 to 1");

    private protected static double[] Rates(PsaSample sample, string name) =>
        Within(sample, name, 0, LargestRate, ends: true, "a rate of zero or more");

    private protected static double[] Logs(PsaSample sample, string name)
    {
        double[] values = Within(sample, name, 0, double.PositiveInfinity, ends: false, "a value above zero");
        return Map(values, (value, _) => Math.Log(value));
    }

    private protected static double[] Logits(PsaSample sample, string name)
    {
        double[] values = Within(sample, name, 0, 1, ends: false, "a value strictly between 0 and 1");
        return Map(values, (value, _) => Special.Logit(value));
    }

    private protected static double[] Map(double[] values, Func<double, int, double> function)
    {
        var mapped = new double[values.Length];
        for (int i = 0; i < mapped.Length; i++)
            mapped[i] = function(values[i], i);
        return mapped;
    }
}
