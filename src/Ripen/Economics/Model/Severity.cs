using Ripen.Curves;
using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>A rule for the weight on QALYs in a severe condition.</summary>
public sealed class Severity
{
    // NICE's manual of health technology evaluations: a band is reached by either shortfall. The highest comes first.
    internal static readonly SeverityBand[] NiceBands = [new(1.7, 18, 0.95), new(1.2, 12, 0.85)];

    private Severity(double? weight) => FixedWeight = weight;

    /// <summary>
    /// NICE's weights: 1.7 from a shortfall of 18 QALYs or 95%, 1.2 from 12 QALYs or 85%, and otherwise 1. It needs
    /// <see cref="EconomicModel.Background"/>.
    /// </summary>
    public static Severity Nice { get; } = new(null);

    /// <summary>Null where the shortfall decides.</summary>
    internal double? FixedWeight { get; }

    /// <summary>This weight, whatever the shortfall.</summary>
    public static Severity Fixed(double weight) => new(Require.Positive(weight, "The severity weight"));

    internal double WeightFor(double absolute, double proportional)
    {
        bool IsReached(SeverityBand band) => absolute >= band.Absolute || proportional >= band.Proportional;
        return FixedWeight ?? Array.Find(NiceBands, IsReached)?.Weight ?? 1;
    }
}

/// <summary>A weight, and the shortfalls from which it applies.</summary>
internal sealed record SeverityBand(double Weight, double Absolute, double Proportional);

/// <summary>The discounted QALYs that patients lose, under the control, against the general population.</summary>
public sealed class Shortfall
{
    internal const double LastAge = 100;

    internal Shortfall(double expected, double withControl, Severity? severity)
    {
        Expected = expected;
        WithControl = withControl;
        Weight = severity?.WeightFor(Absolute, Proportional) ?? 1;
    }

    /// <summary>The QALYs that the general population expects, up to age 100; NaN with no life table.</summary>
    public double Expected { get; }

    /// <summary>The control's mean QALYs.</summary>
    public double WithControl { get; }

    /// <summary>The difference between the two.</summary>
    public double Absolute => Expected - WithControl;

    /// <summary>That difference as a share of <see cref="Expected"/>.</summary>
    public double Proportional => Absolute / Expected;

    /// <summary>The weight on QALYs in every net benefit and ICER.</summary>
    public double Weight { get; }

    /// <summary>∫ e^(−rate·t)·S(t)·U(age + t) dt up to age 100, in years.</summary>
    /// <param name="population">The general population's survival, S.</param>
    /// <param name="cohort">Its age and its utilities, U.</param>
    /// <param name="rate">The continuous rate of discount, for each unit of time.</param>
    internal static double ExpectedQalys(Curve population, AgeAdjustment cohort, double rate)
    {
        if (cohort.Age >= LastAge)
            return 0;

        // A life table's rate steps at each birthday.
        List<double> edges = [0];
        for (double birthday = Math.Floor(cohort.Age) + 1; birthday <= LastAge; birthday++)
            edges.Add((birthday - cohort.Age) * cohort.PerYear);
        double end = edges[^1];
        edges.AddRange(Array.FindAll(cohort.Steps, step => step > 0 && step < end));

        (double[] times, double[] weights) = GaussRule.OnPanels(Sorting.Distinct([.. edges]));
        double[] cumulative = population.CumulativeAt(times).Values!;
        double total = 0;
        for (int i = 0; i < times.Length; i++)
            total += weights[i] * Math.Exp(-rate * times[i] - cumulative[i]) * cohort.Utility(times[i]);
        return total / cohort.PerYear;
    }
}
