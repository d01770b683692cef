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
[MemoryDiagnoser]
public class Growth
{
    private const double Horizon = 240;

    private static readonly Model[] FourFamilies = [Model.Weibull, Model.Gamma, Model.LogNormal, Model.LogLogistic];
    private static readonly double[] FollowUps = [12, 24, 36, 48];

    private readonly Dictionary<int, Trial> trials = [];

    [Benchmark]
    [Arguments(10_000)]
    [Arguments(100_000)]
    public object FitEveryFamily(int patients)
    {
        static Model SplineOn(SplineScale scale) => Model.Spline(2, scale) with { Name = $"{scale}" };
        IEnumerable<Model> splines = Enum.GetValues<SplineScale>().Select(SplineOn);
        return Extrapolation.Fit(TrialOf(patients), [.. Model.Standard, Model.GeneralizedF, .. splines]);
    }

    [Benchmark]
    [Arguments(400, 100_000)]
    [Arguments(400, 1_000_000)]
    [Arguments(4000, 100_000)]
    public object ValueFollowUp(int patients, int draws) =>
        FollowUp.Value(Draw(FourFamilies, patients, draws), NetBenefit.LifeTime(Horizon), FollowUps);

    [Benchmark]
    [Arguments(400, 10_000)]
    [Arguments(400, 100_000)]
    [Arguments(4000, 10_000)]
    public object ValueFollowUpUnderDrift(int patients, int draws) =>
        FollowUp.Value(Draw([Model.Drift], patients, draws), NetBenefit.LifeTime(Horizon), FollowUps);

    [Benchmark]
    [Arguments(400, 10_000)]
    [Arguments(400, 100_000)]
    public object ValuePlan(int patients, int draws)
    {
        var research = new Research { Population = new(100, 120, TimeUnit.Months), Looks = FollowUps };
        return FollowUp.Value(Draw(FourFamilies, patients, draws), NetBenefit.LifeTime(Horizon), FollowUps, research);
    }

    private CurveDraws Draw(Model[] models, int patients, int draws) =>
        Extrapolation.Fit(TrialOf(patients), models, options: new() { Draws = draws }).Average();

    private Trial TrialOf(int patients)
    {
        if (!trials.ContainsKey(patients))
            trials[patients] = SampleTrial.Of(patients);
        return trials[patients];
    }
}
