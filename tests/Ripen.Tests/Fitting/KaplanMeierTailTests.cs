using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Fitting;

public class KaplanMeierTailTests
{
    private const double Until = 1.5;

    private static readonly Trial OneArm = Simulated.Trial(400, 4, 8, Simulated.Rates(0.4, 1, 0.15));
    private static readonly KaplanMeier Steps = KaplanMeier.Of(OneArm.Control);
    private static readonly Model Tail = Model.Exponential with { KaplanMeierUntil = Until };

    private static double Deaths => OneArm.Patients.Count(patient => patient.Event && patient.Time > Until);

    private static double Rate => Deaths / OneArm.Patients.Sum(patient => Math.Max(0, patient.Time - Until));

    [Fact]
    public void The_estimate_is_the_steps_and_then_the_rate_of_those_who_outlive_them()
    {
        Extrapolation fits = Quick.Fit(OneArm, [Tail]);
        double atEnd = Steps.SurvivalAt(Until);
        Close.Relative(Rate, fits.Fits[0].Value("rate"), 1e-6);
        Close.Relative(2 - 2 * Deaths * (Math.Log(Rate) - 1), fits.Fits[0].Aic, 1e-9);
        Close.Relative(Steps.SurvivalAt(0.7), fits.Predicted(Quantity.Survival, 0.7).Value, 1e-12);
        Close.Relative(atEnd * Math.Exp(-Rate * 4.5), fits.Predicted(Quantity.Survival, 6).Value, 1e-6);
        Close.Relative(Steps.RestrictedMean(Until) + atEnd / Rate, fits.Predicted(Quantity.LifeExpectancy).Value, 1e-4);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.6)]
    [InlineData(Until)]
    public void The_steps_have_Greenwoods_variance_which_with_no_censoring_is_binomial(double time)
    {
        CurveDraws draws = Quick.Fit(OneArm, [Tail], new() { Draws = 4000 }).Average();
        double[] drawn = [.. draws.Survival("control", time).Select(alive => alive[0])];
        double estimate = Steps.SurvivalAt(time);
        Close.Relative(estimate, Statistics.Mean(drawn), 0.003);
        Close.Relative(estimate * (1 - estimate) / OneArm.Patients.Count, Statistics.Variance(drawn), 0.15);
    }

    [Fact]
    public void The_hazard_shown_among_the_steps_adds_up_to_them()
    {
        const int Cells = 300;
        double[] middles = [.. Enumerable.Range(0, Cells).Select(i => Until * (i + 0.5) / Cells)];
        IEnumerable<Prediction> all = Quick.Fit(OneArm, [Tail]).Average().Predict(10, middles);
        double mean = all.Where(each => each.Quantity == Quantity.Hazard).Average(each => each.Estimate.Value);
        Close.Relative(-Math.Log(Steps.SurvivalAt(Until)), mean * Until, 0.02);
    }

    [Fact]
    public void Evidence_is_read_on_the_trials_own_clock()
    {
        Model weibull = Model.Weibull with { KaplanMeierUntil = Until };
        CurveDraws draws = Quick.Fit(OneArm, [weibull], null, new SurvivorCounts(new SurvivorCount(8, 10, 1e5, 5e4))).Average();
        Close.Relative(0.5, draws.Survival("control", 8, 10).Average(alive => alive[1] / alive[0]), 0.01);
    }

    [Fact]
    public void A_tail_with_nobody_in_it_fails_with_a_remedy()
    {
        ModelFit fit = Quick.Fit(OneArm, [Tail with { KaplanMeierUntil = 4 }]).Fits.Single();
        Assert.Contains("Choose an earlier `kaplan-meier-until`", fit.Failure, StringComparison.Ordinal);
    }
}
