using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Tests.Samples;

/// <summary>The three methods of Strong et al. (2015) on the model of Ades et al. (2004), through the public API alone. Exact values are by quadrature.</summary>
public class AdesSamples
{
    [Fact]
    public void Three_methods_give_the_exact_value_of_a_study_of_side_effects()
    {
        #region AdesThreeWays
        // A draw of the model: the risks of the event without and with treatment, the risk of side effects, and quality of life after the event.
        Distribution risk = Distribution.Beta(15, 85), logOdds = Distribution.Normal(-1.5, Math.Sqrt(1 / 3.0));
        Distribution sideEffects = Distribution.Beta(3, 9), logitQuality = Distribution.Normal(0.6, Math.Sqrt(1 / 6.0));
        double[] Prior(RandomSource random)
        {
            double control = risk.Sample(random), odds = control / (1 - control) * Math.Exp(logOdds.Sample(random));
            return [control, odds / (1 + odds), sideEffects.Sample(random), 1 / (1 + Math.Exp(-logitQuality.Sample(random)))];
        }
        double[] NetBenefit(double[] p)
        {
            double loss = 75_000 * 30 * (1 - p[3]) / 2 + 200_000;
            return [-p[0] * loss, -p[1] * loss - 15_000 - p[2] * 175_000];
        }

        // The study counts side effects in 60 patients.
        int Count(double[] p, RandomSource random) => random.Binomial(60, p[2]);
        IEnumerable<double[]> Posterior(int count, RandomSource random)
        {
            for (var updated = Distribution.Beta(3 + count, 69 - count); ;)
            {
                double[] p = Prior(random);
                yield return [p[0], p[1], updated.Sample(random), p[3]];
            }
        }
        InformationValue twoLevel = MonteCarloValue.TwoLevel(Prior, Count, Posterior, NetBenefit, outer: 4000, inner: 500);
        InformationValue singleLoop = MonteCarloValue.SingleLoop(Prior, Count, count => [0.15, 0.04406, (3 + count) / 72.0, 0.6405], NetBenefit, draws: 100_000);

        var stream = new RandomSource(1);
        double[][] draws = [.. Enumerable.Range(0, 100_000).Select(_ => Prior(stream))];
        var outcomes = Outcomes.OfNetBenefit(["standard", "new"], [[.. draws.Select(p => NetBenefit(p)[0])], [.. draws.Select(p => NetBenefit(p)[1])]]);
        var sample = new PsaSample(["P_SE"], [[.. draws.Select(p => p[2])]], outcomes);
        InformationValue regression = sample.Evsi(StudyDesign.Binomial("P_SE"), patients: 60, wtp: 75_000);
        #endregion

        foreach (InformationValue value in new[] { twoLevel, singleLoop, regression })
            Exact(5582, value);
    }

    [Fact]
    public void Three_methods_give_the_exact_value_of_a_study_of_quality_of_life()
    {
        // 100 observations of variance 2 on the logit scale, against a prior precision of 6.
        static double Observe(Ades truth, RandomSource random) => Math.Log(truth.Quality / (1 - truth.Quality)) + random.Normal() / Math.Sqrt(50);
        static double Centre(double mean) => (0.6 * 6 + mean * 50) / 56;
        static IEnumerable<Ades> Posterior(double mean, RandomSource random)
        {
            while (true)
                yield return Ades.Draw(random) with { Quality = Ades.Logistic(Centre(mean) + random.Normal() / Math.Sqrt(56)) };
        }
        static Ades Means(double mean) =>
            new(0.15, 0.04406, 0.25, (Ades.Logistic(Centre(mean) - 1 / Math.Sqrt(56)) + Ades.Logistic(Centre(mean) + 1 / Math.Sqrt(56))) / 2);

        Exact(1888, MonteCarloValue.TwoLevel(Ades.Draw, Observe, Posterior, Ades.NetBenefit, outer: 2000, inner: 2000));
        Exact(1888, MonteCarloValue.SingleLoop(Ades.Draw, Observe, Means, Ades.NetBenefit, draws: 100_000));
        Exact(1888, Ades.Sample.Evsi(StudyDesign.Normal("Q_E", Math.Sqrt(2), StudyLink.Logit), 100, Ades.Wtp));
    }

    [Fact]
    public void Regression_gives_the_exact_partial_values_and_those_of_the_trial()
    {
        PsaSample sample = Ades.Sample;
        Exact(10_190, sample.Evpi(Ades.Wtp));
        Exact(6296, sample.PartialEvpi(["P_SE"], Ades.Wtp));
        Exact(2096, sample.PartialEvpi(["Q_E"], Ades.Wtp));
        Exact(3938, sample.PartialEvpi(["OR"], Ades.Wtp));
        Exact(3140, sample.Evsi(StudyDesign.BinaryTrial("P_C", "P_T", TrialReport.LogRatio), 400, Ades.Wtp));
        Exact(4094, sample.Evsi(StudyDesign.BinaryTrial("P_C", "OR", treatedIs: TreatedParameter.Ratio), 400, Ades.Wtp));
    }

    private static void Exact(double expected, InformationValue value)
    {
        Assert.Equal(expected, value.Value, 3 * value.StandardError);
        Assert.InRange(value.StandardError, 1, 150);
        Assert.Empty(value.Notes);
    }

    private sealed record Ades(double Control, double Treated, double SideEffects, double Quality)
    {
        public const double Wtp = 75_000;

        private static readonly Distribution Risk = Distribution.Beta(15, 85), Harm = Distribution.Beta(3, 9);

        public static PsaSample Sample { get; } = Simulate(100_000);

        private double[] Costs => [200_000 * Control, 200_000 * Treated + 15_000 + 100_000 * SideEffects];

        private double[] Effects => [30 - 15 * Control * (1 - Quality), 30 - 15 * Treated * (1 - Quality) - SideEffects];

        public static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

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

        private static PsaSample Simulate(int count)
        {
            var random = new RandomSource(2);
            Ades[] draws = [.. Enumerable.Range(0, count).Select(_ => Draw(random))];
            double[] Column(Func<Ades, double> value) => [.. draws.Select(value)];
            return new(["P_C", "P_T", "OR", "P_SE", "Q_E"],
                [Column(p => p.Control), Column(p => p.Treated), Column(p => p.Treated / (1 - p.Treated) * (1 - p.Control) / p.Control), Column(p => p.SideEffects), Column(p => p.Quality)],
                Outcomes.Of(["standard", "new"], [Column(p => p.Costs[0]), Column(p => p.Costs[1])], [Column(p => p.Effects[0]), Column(p => p.Effects[1])]));
        }
    }
}
