using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using Ripen.Curves;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Benchmarks;

/// <summary>Whole jobs at one size and at ten times that, on all cores.</summary>
[SimpleJob(RunStrategy.Monitoring, warmupCount: 1, iterationCount: 2)]
public class Growth
{
    private readonly Dictionary<int, Trial> trials = [];

    [Benchmark]
    [Arguments(10_000)]
    [Arguments(100_000)]
    public object FitEveryFamily(int patients) => Extrapolation.Fit(
        TrialOf(patients), [.. Model.Standard, Model.GeneralizedF, .. Enum.GetValues<SplineScale>().Select(scale => Model.Spline(2, scale) with { Name = $"{scale}" })]);

    [Benchmark]
    [Arguments(400, 100_000)]
    [Arguments(400, 1_000_000)]
    [Arguments(4000, 100_000)]
    public object ValueFollowUp(int patients, int draws) => FollowUp.Value(
        Extrapolation.Fit(TrialOf(patients), [Model.Weibull, Model.Gamma, Model.LogNormal, Model.LogLogistic], options: new() { Draws = draws }).Average(),
        NetBenefit.LifeTime(240),
        [12, 24, 36, 48]);

    /// <summary>The plain run, and the same with the decision at twenty rebates and a plan with four looks.</summary>
    [Benchmark]
    [Arguments(false)]
    [Arguments(true)]
    public object ValueAgreement(bool rebatesAndLooks)
    {
        double[] reviews = [12, 24, 36, 48];
        var drug = new EconomicItem("drug") { Arms = ["new"], Cost = 2000, Every = 1, Priced = rebatesAndLooks };
        var model = new EconomicModel(Horizon: 240) { UtilityAlive = 0.8, Items = [drug] };
        Extrapolation fits = Extrapolation.Fit(TrialOf(400), [Model.Weibull, Model.LogLogistic]);
        EconomicResults results = EconomicResults.Of(model, fits);
        var research = new Research { Population = new(20, 120, TimeUnit.Months), Looks = rebatesAndLooks ? reviews : [] };
        FollowUpValue value = FollowUp.Value(results.Survival, NetBenefit.FromResults(results, 30_000), reviews, research);
        if (value.Pricing is not { } pricing)
            return value;
        return Enumerable.Range(0, 20).Select(step => pricing.VerdictAt(step / 20.0)).ToArray();
    }

    private Trial TrialOf(int patients) => trials.TryGetValue(patients, out Trial? trial) ? trial : trials[patients] = SampleTrial.Of(patients);
}
