using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Tests.Samples;

/// <summary>A draw of the decision tree of Ades et al. (2004), as Strong et al. (2015) give it.</summary>
internal sealed record Ades(double Control, double Treated, double SideEffects, double Quality)
{
    public const double Wtp = 75_000;

    private static readonly Distribution Risk = Distribution.Beta(15, 85), Harm = Distribution.Beta(3, 9);

    public static Ades Means { get; } = new(0.15, 0.04406, 0.25, 0.6405);

    private double[] Costs => [200_000 * Control, 200_000 * Treated + 15_000 + 100_000 * SideEffects];

    private double[] Effects => [30 - 15 * Control * (1 - Quality), 30 - 15 * Treated * (1 - Quality) - SideEffects];

    private static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

    public static double[] NetBenefit(Ades p)
    {
        double[] effects = p.Effects, costs = p.Costs;
        return [Wtp * effects[0] - costs[0], Wtp * effects[1] - costs[1]];
    }

    public static Ades Draw(RandomSource random)
    {
        double control = Risk.Sample(random), treated = Logistic(Math.Log(control / (1 - control)) - 1.5 + random.Normal() / Math.Sqrt(3));
        return new(control, treated, Harm.Sample(random), Logistic(0.6 + random.Normal() / Math.Sqrt(6)));
    }

    /// <summary>The mean of 100 observations of variance 2 on the logit scale.</summary>
    public static double ObserveQuality(Ades truth, RandomSource random) => Math.Log(truth.Quality / (1 - truth.Quality)) + random.Normal() / Math.Sqrt(50);

    public static IEnumerable<Ades> GivenQuality(double mean, RandomSource random)
    {
        while (true)
            yield return Draw(random) with { Quality = QualityAt(mean, random.Normal()) };
    }

    /// <summary>The mean of quality is by two-point Gauss-Hermite quadrature.</summary>
    public static Ades MeansGivenQuality(double mean) => Means with { Quality = (QualityAt(mean, -1) + QualityAt(mean, 1)) / 2 };

    // The posterior at a standard normal deviate; the prior's precision is 6 and the data's 50.
    private static double QualityAt(double mean, double z) => Logistic((0.6 * 6 + mean * 50) / 56 + z / Math.Sqrt(56));

    public static PsaSample Simulate(int count, RandomSource random)
    {
        Ades[] draws = [.. Enumerable.Range(0, count).Select(_ => Draw(random))];
        double[] Column(Func<Ades, double> value) => [.. draws.Select(value)];
        return new(["P_C", "P_T", "OR", "P_SE", "Q_E"],
            [Column(p => p.Control), Column(p => p.Treated), Column(p => p.Treated / (1 - p.Treated) * (1 - p.Control) / p.Control), Column(p => p.SideEffects), Column(p => p.Quality)],
            Outcomes.Of(["standard", "new"], [Column(p => p.Costs[0]), Column(p => p.Costs[1])], [Column(p => p.Effects[0]), Column(p => p.Effects[1])]));
    }
}
