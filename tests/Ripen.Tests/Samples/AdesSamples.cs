using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Tests.Samples;

/// <summary>The three methods of Strong et al. (2015) on the model of Ades et al. (2004), through the public API alone. Exact values are by quadrature.</summary>
public class AdesSamples
{
    private static readonly PsaSample Sample = Ades.Simulate(100_000, new(2));

    [Fact]
    public void Three_methods_give_the_exact_value_of_a_study_of_side_effects()
    {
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

        foreach (InformationValue value in new[] { twoLevel, singleLoop, regression })
            Exact(5582, value);
    }

    [Fact]
    public void Three_methods_give_the_exact_value_of_a_study_of_quality_of_life()
    {
        Exact(1888, MonteCarloValue.TwoLevel(Ades.Draw, Ades.ObserveQuality, Ades.GivenQuality, Ades.NetBenefit, outer: 2000, inner: 2000));
        Exact(1888, MonteCarloValue.SingleLoop(Ades.Draw, Ades.ObserveQuality, Ades.MeansGivenQuality, Ades.NetBenefit, draws: 100_000));
        Exact(1888, Sample.Evsi(StudyDesign.Normal("Q_E", Math.Sqrt(2), StudyLink.Logit), 100, Ades.Wtp));
    }

    [Fact]
    public void Regression_gives_the_exact_partial_values_and_those_of_the_trial()
    {
        Exact(10_190, Sample.Evpi(Ades.Wtp));
        Exact(6296, Sample.PartialEvpi(["P_SE"], Ades.Wtp));
        Exact(2096, Sample.PartialEvpi(["Q_E"], Ades.Wtp));
        Exact(3938, Sample.PartialEvpi(["OR"], Ades.Wtp));
        Exact(3140, Sample.Evsi(StudyDesign.BinaryTrial("P_C", "P_T", TrialReport.LogRatio), 400, Ades.Wtp));
        Exact(4094, Sample.Evsi(StudyDesign.BinaryTrial("P_C", "OR", treatedIs: TreatedParameter.Ratio), 400, Ades.Wtp));
    }

    private static void Exact(double expected, InformationValue value)
    {
        Assert.Equal(expected, value.Value, 3 * value.StandardError);
        Assert.InRange(value.StandardError, 1, 200);
        Assert.Empty(value.Notes);
    }
}
