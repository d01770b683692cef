using Ripen.Numerics;
using Ripen.Tests.Samples;
using Ripen.Value;

namespace Ripen.Studies;

/// <summary>The case study of Strong et al. (2015): one large run of each method, and the spread of the regression over samples of the usual size.</summary>
internal static class AdesStudy
{
    private static readonly (string Name, Func<PsaSample, long, InformationValue> Estimate)[] Quantities =
    [
        ("EVPI", (sample, _) => sample.Evpi(Ades.Wtp)),
        ("Partial EVPI, P_SE", (sample, _) => sample.PartialEvpi(["P_SE"], Ades.Wtp)),
        ("Partial EVPI, Q_E", (sample, _) => sample.PartialEvpi(["Q_E"], Ades.Wtp)),
        ("Partial EVPI, odds ratio", (sample, _) => sample.PartialEvpi(["OR"], Ades.Wtp)),
        ("EVSI, side effects", (sample, seed) => sample.Evsi(StudyDesign.Binomial("P_SE"), 60, Ades.Wtp, seed)),
        ("EVSI, quality of life", (sample, seed) => sample.Evsi(StudyDesign.Normal("Q_E", Math.Sqrt(2), StudyLink.Logit), 100, Ades.Wtp, seed)),
        ("EVSI, trial, log odds ratio", (sample, seed) => sample.Evsi(StudyDesign.BinaryTrial("P_C", "P_T", TrialReport.LogRatio), 400, Ades.Wtp, seed)),
        ("EVSI, trial, both counts", (sample, seed) => sample.Evsi(StudyDesign.BinaryTrial("P_C", "P_T"), 400, Ades.Wtp, seed)),
    ];

    public static void Run(int replicates)
    {
        PsaSample large = Ades.Simulate(1_000_000, new(1));
        InformationValue[][] small = Study.Replicate("ades", replicates, random =>
        {
            PsaSample sample = Ades.Simulate(10_000, random);
            return Quantities.Select(quantity => quantity.Estimate(sample, random.Index(int.MaxValue))).ToArray();
        });
        Study.Header("Quantity", "1,000,000 draws", "10,000 draws: mean", "Spread", "Mean standard error");
        foreach ((int k, var quantity) in Quantities.Index())
        {
            double[] values = [.. small.Select(run => run[k].Value)];
            Study.Row(quantity.Name, quantity.Estimate(large, 1), Words.Number(values.Average()), Words.Number(Math.Sqrt(Statistics.Variance(values))),
                Words.Number(small.Average(run => run[k].StandardError)));
        }
        Study.Header("Study", "Single loop, 1,000,000 draws", "Two levels, 10,000 by 2,000 draws");
        Compare("Side effects", (truth, random) => random.Binomial(60, truth.SideEffects), GivenSideEffects, count => Ades.Means with { SideEffects = (3 + count) / 72 });
        Compare("Quality of life", Ades.ObserveQuality, Ades.GivenQuality, Ades.MeansGivenQuality);
    }

    private static void Compare(string name, Func<Ades, RandomSource, double> study, Func<double, RandomSource, IEnumerable<Ades>> posterior, Func<double, Ades> means) =>
        Study.Row(name, MonteCarloValue.SingleLoop(Ades.Draw, study, means, Ades.NetBenefit, 1_000_000), MonteCarloValue.TwoLevel(Ades.Draw, study, posterior, Ades.NetBenefit, 10_000, 2000));

    private static IEnumerable<Ades> GivenSideEffects(double count, RandomSource random)
    {
        while (true)
            yield return Ades.Draw(random) with { SideEffects = random.Beta(3 + count, 69 - count) };
    }
}
