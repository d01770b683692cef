using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Trials;

// Reference values are from R's survival package, on its `aml` data (Miller 1981).
public class TrialStatisticsTests
{
    private static readonly double[] Weeks = [9, 13, -13, 18, 23, -28, 31, 34, -45, 48, -161, 5, 5, 8, 8, 12, -16, 23, 27, 30, 33, 43, 45];

    [Fact]
    public void Kaplan_Meier_matches_R()
    {
        var curve = KaplanMeier.Of(Leukaemia(late: false).Arms[1]);
        Close.Relative(0.4909090909091, curve.SurvivalAt(31), 1e-11);
        Close.Relative(0.25485995119932, curve.Lower[4], 1e-11);
        Close.Relative(0.9455849552004, curve.Upper[4], 1e-11);
        Close.Relative(0.65876623376623, curve.CumulativeHazard[4], 1e-11);
        Close.Relative(28.897727272727, curve.RestrictedMean(40), 1e-11);
        Close.Relative(3.467577678892, curve.RestrictedMeanStandardError(40), 1e-11);
        Close.Relative(0.75, curve.ConditionalSurvival(18, 23) * curve.ConditionalSurvival(13, 18), 1e-12);
        Assert.Equal((31.0, 11, 10), (curve.Median, curve.AtRisk(0), curve.AtRisk(13)));
    }

    [Fact]
    public void A_step_at_exactly_a_half_gives_its_middle_as_the_median() =>
        Assert.Equal(3, KaplanMeier.Of(Single([1, 2, 4, 8])).Median);

    [Fact]
    public void A_median_that_is_not_reached_is_missing() => Assert.Equal(double.NaN, KaplanMeier.Of(Single([1, -2, -4])).Median);

    [Fact]
    public void Cox_and_its_tests_match_R()
    {
        Trial trial = Leukaemia(late: false);
        var contrast = ArmContrast.Of(trial.Arms[1], trial.Control);
        Close.Relative(0.4003033777332, contrast.HazardRatio, 1e-9);
        Close.Relative(0.1467675381822, contrast.Lower, 1e-9);
        Close.Relative(1.091813599992, contrast.Upper, 1e-9);
        Close.Relative(0.06533932204051, contrast.LogRankP, 1e-9);
        Close.Relative(0.9292872433646, contrast.ProportionalHazardsP, 1e-9);
        Close.Relative(-2.411512774967, contrast.SchoenfeldResiduals[2], 1e-9);
        Close.Relative(2.127119949060, contrast.SchoenfeldResiduals[4], 1e-9);
    }

    [Fact]
    public void Late_entry_matches_R()
    {
        Trial trial = Leukaemia(late: true);
        var contrast = ArmContrast.Of(trial.Arms[1], trial.Control);
        Close.Relative(0.4638758396972, contrast.HazardRatio, 1e-9);
        Close.Relative(0.7207604732198, contrast.ProportionalHazardsP, 1e-9);
        Close.Relative(0.3571428571429, KaplanMeier.Of(trial.Arms[1]).SurvivalAt(31), 1e-11);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_arm_with_no_events_while_the_other_is_at_risk_has_no_hazard_ratio(bool diesLater)
    {
        var trial = Trial.Of([new(1, true, "control"), new(2, true, "control"), new(3, false, "quiet"), new(4, diesLater, "quiet")], TimeUnit.Years);
        var contrast = ArmContrast.Of(trial.Arms[1], trial.Control);
        Assert.Equal(double.NaN, contrast.HazardRatio);
        Assert.Contains("\"quiet\" has no events", Assert.Single(contrast.Notes).Text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_smoothed_hazard_follows_a_Gompertz_hazard_from_time_zero()
    {
        var random = new RandomSource(1);
        var smooth = SmoothedHazard.Of(Single([.. Enumerable.Range(0, 40000).Select(_ => Math.Log(1 + random.Exponential()))]));
        for (int i = 0; i < 50; i++)
            Close.Relative(Math.Exp(smooth.Times[i]), smooth.Hazard[i], 0.07);
    }

    private static Arm Single(double[] times) => Trial.Of(times.Select(time => new Patient(Math.Abs(time), time > 0)), TimeUnit.Years).Control;

    private static Trial Leukaemia(bool late) => Trial.Of(
        Weeks.Select((time, i) => new Patient(Math.Abs(time), time > 0, i < 11 ? "maintained" : "control") { Entry = late ? (i + 1) % 4 * Math.Abs(time) / 5 : 0 }),
        TimeUnit.Weeks);
}
