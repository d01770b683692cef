using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Fitting;
using Ripen.Trials;

namespace Ripen.Tests.Trials;

// Reference values are from R's survival package with `robust = TRUE`, on its `aml` data (Miller 1981).
public class CaseWeightTests
{
    private static readonly double[] Weeks =
        [9, 13, -13, 18, 23, -28, 31, 34, -45, 48, -161, 5, 5, 8, 8, 12, -16, 23, 27, 30, 33, 43, 45];

    private static readonly Trial Plain = Simulated.Trial(240, 3, 5, Simulated.Weibull(1.3, 2), Simulated.Weibull(1.3, 3));
    private static readonly Trial Weighted = Reweighted(Plain, (patient, _) => Math.Exp((patient.Age!.Value - 55) / 10));

    [Theory]
    [InlineData(false, 0.6185074626866, 0.3569432490085, 0.4410782421770, 29.399761194030, 3.345121870576)]
    [InlineData(true, 0.5751226551227, 0.3055145044806, 0.5018398268398, 28.494287157287, 3.596606969523)]
    public void Kaplan_Meier_matches_R(bool late, double survival, double lower, double hazard, double mean, double error)
    {
        var curve = KaplanMeier.Of(Leukaemia(late).Arms[1]);
        Close.Relative(survival, curve.Survival[3], 1e-11);
        Close.Relative(lower, curve.Lower[3], 1e-10);
        Close.Relative(hazard, curve.CumulativeHazard[3], 1e-11);
        Close.Relative(mean, curve.RestrictedMean(40), 1e-11);
        Close.Relative(error, curve.RestrictedMeanStandardError(40), 1e-8);
    }

    [Theory]
    [InlineData(false, 0.40460518717443, 0.15907082423982, 0.04306760359959)]
    [InlineData(true, 0.37907020092833, 0.15570108772595, 0.02853154434437)]
    public void Cox_matches_R(bool late, double ratio, double lower, double scoreP)
    {
        Trial trial = Leukaemia(late);
        var contrast = ArmContrast.Of(trial.Arms[1], trial.Control);
        Close.Relative(ratio, contrast.HazardRatio, 1e-8);
        Close.Relative(lower, contrast.Lower, 1e-8);
        Close.Relative(scoreP, contrast.LogRankP, 1e-8);
    }

    [Fact]
    public void The_robust_test_of_proportional_hazards_has_its_level()
    {
        int rejected = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            Trial trial = Simulated.Trial(300, 3, seed, Simulated.Weibull(1, 2), Simulated.Weibull(1, 3));
            trial = Reweighted(trial, (patient, _) => Math.Exp((patient.Age!.Value - 55) / 12));
            rejected += ArmContrast.Of(trial.Arms[1], trial.Control).ProportionalHazardsP < 0.05 ? 1 : 0;
        }
        Assert.InRange(rejected, 9, 35);
    }

    // The score of a log rate is event − rate·time, and its information is the weighted number of events.
    [Fact]
    public void An_exponential_has_the_weighted_rate_and_the_sandwich_variance()
    {
        IReadOnlyList<Patient> patients = Weighted.Control.Patients;
        double events = patients.Sum(patient => patient.Event ? patient.Weight : 0);
        double rate = events / patients.Sum(patient => patient.Weight * patient.Time);
        double Score(Patient patient) => patient.Weight * ((patient.Event ? 1 : 0) - rate * patient.Time);
        double error = Math.Sqrt(patients.Sum(patient => Score(patient) * Score(patient))) / events;
        double total = patients.Sum(patient => patient.Weight);
        double size = total * total / patients.Sum(patient => patient.Weight * patient.Weight);
        double logLikelihood = size / total * events * (Math.Log(rate) - 1);

        ModelFit fit = Quick.Fit(Weighted, [Model.Exponential]).Fits[0];
        Close.Relative(size, Weighted.Control.EffectiveSize, 1e-12);
        Close.Relative(rate, fit.Value("rate"), 1e-7);
        Close.Relative(error, ((NormalPosterior)fit.Posterior!).Spread[0, 0], 1e-5);
        Close.Relative(Math.Log(size) - 2 * logLikelihood, fit.Bic, 1e-9);
    }

    [Fact]
    public void An_exponential_has_the_gamma_posterior_of_its_scaled_weights()
    {
        Arm arm = Weighted.Control;
        double events = arm.Patients.Select((patient, i) => patient.Event ? arm.Weights[i] : 0).Sum();
        double exposure = arm.Patients.Select((patient, i) => arm.Weights[i] * patient.Time).Sum();
        FitOptions options = new() { Inference = InferenceMethod.Bayes, Draws = 8000 };
        Estimate rate = Quick.Fit(Weighted, [Model.Exponential], options).Fits[0].Parameters[0].Estimate;
        Close.Relative(events / exposure, rate.Mean, 0.01);
        Close.Relative(Distribution.Gamma(events, exposure).Quantile(0.975), rate.Upper, 0.02);
    }

    [Fact]
    public void Overwhelming_evidence_keeps_its_own_variance()
    {
        var counts = new SurvivorCounts(new SurvivorCount(0, 1, 1e7, 6e6));
        double Error(Trial trial) => ((NormalPosterior)Quick.Fit(trial, [Model.Exponential], null, counts).Fits[0].Posterior!).Spread[0, 0];
        Close.Relative(Error(Plain), Error(Weighted), 1e-3);
    }

    [Fact]
    public void The_scale_of_the_weights_changes_nothing()
    {
        Assert.Equal(Figures(Plain), Figures(Reweighted(Plain, (_, _) => 0.3)));
        AssertClose(Figures(Weighted), Figures(Reweighted(Weighted, (patient, _) => 1e4 * patient.Weight)));
    }

    [Fact]
    public void A_patient_with_no_weight_changes_no_estimate()
    {
        Trial without = Trial.Of(Weighted.Patients.Where((_, i) => i % 3 > 0), TimeUnit.Years);
        AssertClose(Figures(without), Figures(Reweighted(Weighted, (patient, i) => i % 3 > 0 ? patient.Weight : 0)));
    }

    [Fact]
    public void Impossible_weights_are_named()
    {
        Assert.Contains("Patient 2: weight is -1", Assert.Throws<InputException>(() => Reweighted(Plain, (_, i) => -i)).Message);
        Assert.Contains("\"control\"", Assert.Throws<InputException>(() => Reweighted(Plain, (_, i) => i % 2)).Message);
    }

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.All(expected.Zip(actual), pair => Close.Relative(pair.First, pair.Second, 1e-6));

    private static double[] Figures(Trial trial)
    {
        Model[] models = [Model.Spline(1), Model.Weibull with { Effect = Effect.Constant, Covariates = ["age"] }];
        Extrapolation fits = Quick.Fit(trial, models);
        var curve = KaplanMeier.Of(trial.Control);
        var contrast = ArmContrast.Of(trial.Arms[1], trial.Control);
        double mean = fits.Predicted(Quantity.Rmst).Value;
        return [.. fits.Fits.Select(fit => fit.Bic), mean, curve.Median, curve.Lower[^1], contrast.Lower, contrast.ProportionalHazardsP];
    }

    private static Trial Reweighted(Trial trial, Func<Patient, int, double> weight) =>
        Trial.Of(trial.Patients.Select((patient, i) => patient with { Weight = weight(patient, i) }), trial.Unit);

    private static Trial Leukaemia(bool late)
    {
        Patient Of(double week, int i) => new(Math.Abs(week), week > 0, i < 11 ? "maintained" : "control")
        {
            Entry = late && i % 3 == 0 ? Math.Floor(Math.Abs(week) / 2) : 0,
            Weight = 0.5 + i * 7 % 10 / 4.0,
        };
        return Trial.Of(Weeks.Select(Of), TimeUnit.Weeks);
    }
}
