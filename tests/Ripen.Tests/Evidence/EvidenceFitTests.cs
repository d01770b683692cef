using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Evidence;

/// <summary>Evidence and Bayesian inference in survival models, against closed forms and by calibration.</summary>
public class EvidenceFitTests
{
    // Each arm has 20 deaths; the control has 930 months at risk, and the other twice that.
    private static readonly Trial TwoArms = Trial.Of(
        Enumerable.Range(1, 30).SelectMany(i => new Patient[] { new(2 * i, i % 3 > 0, "control"), new(4 * i, i % 3 > 0, "treated") }), TimeUnit.Months);

    private static readonly Trial OneArm = TwoArms.Only("control");

    public static TheoryData<OpinionQuantity> Quantities => [.. Enum.GetValues<OpinionQuantity>()];

    [Theory]
    [MemberData(nameof(Quantities))]
    public void An_opinion_adds_its_log_density_at_the_curves_value(OpinionQuantity quantity)
    {
        static double Rmst(double rate) => (1 - Math.Exp(-100 * rate)) / rate;
        double Value(double control, double treated) => quantity switch
        {
            OpinionQuantity.Survival => Math.Exp(-100 * treated),
            OpinionQuantity.ConditionalSurvival => Math.Exp(-12 * treated),
            OpinionQuantity.Median => Math.Log(2) / treated,
            OpinionQuantity.Mean => 1 / treated,
            OpinionQuantity.Rmst => Rmst(treated),
            OpinionQuantity.HazardRatio => treated / control,
            OpinionQuantity.RmstDifference => Rmst(treated) - Rmst(control),
            _ => 1 / treated - 1 / control,
        };
        double centre = Value(0.02, 0.013);
        var belief = Distribution.Normal(centre, centre / 50);
        var opinion = new Opinion(quantity, Expert.Of(belief)) { Arm = "treated", At = Opinion.NeedsTime(quantity) ? [100] : [] };
        Extrapolation fits = Extrapolation.Fit(TwoArms, [Model.Exponential], [opinion], new() { Draws = 100 });

        double[] rates = [.. fits.Fits.SelectMany(fit => fit.Parameters).Select(parameter => parameter.Estimate.Value)];
        double Penalised(double a, double b) => 20 * Math.Log(a * b) - 930 * a - 1860 * b + belief.LogDensity(Value(a, b));
        Assert.Equal(Penalised(rates[0], rates[1]), fits.Fits.Sum(fit => fit.LogLikelihood), 1e-4);
        foreach (double nudge in new[] { 0.998, 1.002 })
            Assert.True(Math.Max(Penalised(rates[0] * nudge, rates[1]), Penalised(rates[0], rates[1] * nudge)) < Penalised(rates[0], rates[1]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(8)]
    public void Counts_add_a_binomial_likelihood_even_when_all_or_none_survive(int survived)
    {
        ModelFit fit = Extrapolation.Fit(OneArm, [Model.Exponential], [new SurvivorCounts(new SurvivorCount(60, 100, 8, survived))], new() { Draws = 100 }).Fits[0];
        double share = Math.Exp(-40 * fit.Parameters[0].Estimate.Value);
        Assert.Equal(Special.LogChoose(8, survived) + survived * Math.Log(share) + (8 - survived) * Math.Log(1 - share), fit.Sources[1].LogLikelihood, 1e-9);
    }

    [Theory]
    [InlineData(420, false)]
    [InlineData(900, true)]
    [InlineData(1000, true)]
    [InlineData(0, true)]
    public void Counts_far_from_the_trial_are_said_to_conflict(int survived, bool conflict)
    {
        Extrapolation fits = Extrapolation.Fit(OneArm, [Model.Exponential], [new SurvivorCounts(new SurvivorCount(60, 100, 1000, survived))], new() { Draws = 100 });
        Assert.Equal(conflict, fits.Notes.Any(note => note.Text.Contains("conflicts with the trial")));
    }

    [Fact]
    public void An_upper_bound_with_no_survivors_is_a_power_of_the_chance_of_death()
    {
        // Pr[Beta(1, n + 1) > S] = (1 − S)^(n + 1).
        var bound = new SurvivorCounts(new SurvivorCount(0, 100, 9, 0)) { UpperBound = true };
        ModelFit fit = Extrapolation.Fit(OneArm, [Model.Exponential], [bound], new() { Draws = 100 }).Fits[0];
        Assert.Equal(10 * Math.Log(1 - Math.Exp(-100 * fit.Parameters[0].Estimate.Value)), fit.Sources[1].LogLikelihood, 1e-9);
    }

    [Fact]
    public void A_gamma_prior_on_an_exponential_rate_gives_the_conjugate_posterior_and_its_criteria()
    {
        const double Shape = 3 + 20, Rate = 100 + 930;
        Model model = Model.Exponential with { Priors = new Dictionary<string, Distribution> { ["rate"] = Distribution.Gamma(3, 100) } };
        ModelFit fit = Extrapolation.Fit(OneArm, [model], options: new() { Inference = InferenceMethod.Bayes }).Fits[0];
        Estimate rate = fit.Parameters[0].Estimate;
        Close.Relative(Shape / Rate, rate.Mean, 0.01);
        Close.Relative(Distribution.Gamma(Shape, Rate).Quantile(0.025), rate.Lower, 0.025);
        Assert.InRange(fit.Ess, 4000, 20_000);

        double meanLog = Special.Digamma(Shape) - Math.Log(Rate), meanDeviance = -2 * (20 * meanLog - 930 * Shape / Rate);
        Assert.Equal(meanDeviance, fit.MeanDeviance, 0.1);
        Assert.Equal(2 * meanDeviance + 2 * (20 * meanLog - 930 * Math.Exp(meanLog)), fit.Dic, 0.2);
        // Without one patient the posterior is still gamma, so the prediction of that patient is Lomax.
        double leftOut = OneArm.Patients.Sum(patient => patient.Event
            ? Math.Log((Shape - 1) / Rate) + (Shape - 1) * Math.Log(1 - patient.Time / Rate)
            : Shape * Math.Log(1 - patient.Time / Rate));
        Assert.All([fit.Looic, fit.Pml, fit.Waic], criterion => Assert.Equal(-2 * leftOut, criterion, 0.15));
    }

    [Fact]
    public void A_Weibull_posterior_with_priors_and_counts_is_calibrated()
    {
        // Simulation-based calibration: with the truth drawn from the priors, its rank among the posterior's draws is uniform.
        const int Runs = 200, Bins = 5;
        Distribution shapes = Distribution.Gamma(6, 5), scales = Distribution.LogNormal(3.5, 0.6);
        Model model = Model.Weibull with { Priors = new Dictionary<string, Distribution> { ["shape"] = shapes, ["scale"] = scales } };
        double[] times = [3, 30, 120];
        var counts = new int[times.Length, Bins];
        var random = new RandomSource(11);
        for (int run = 0; run < Runs; run++)
        {
            double shape = shapes.Sample(random), scale = scales.Sample(random);
            double Survival(double time) => Math.Exp(-Math.Pow(time / scale, shape));
            var trial = Trial.Of(Enumerable.Range(0, 8).Select(_ => scale * Math.Pow(random.Exponential(), 1 / shape)).Select(time => new Patient(Math.Min(time, 24), time < 24)), TimeUnit.Months);
            var registry = new SurvivorCounts(new SurvivorCount(36, 48, 5, random.Binomial(5, Survival(48) / Survival(36))));
            FitOptions options = new() { Inference = InferenceMethod.Bayes, Draws = 100, Seed = run };
            double[][] draws = Extrapolation.Fit(trial, [model], [registry], options, new() { Threads = 1 }).Average().Survival("all", times);
            for (int k = 0; k < times.Length; k++)
                counts[k, draws[..99].Count(curve => curve[k] < Survival(times[k])) * Bins / 100]++;
        }
        for (int k = 0; k < times.Length; k++)
            Assert.InRange(Enumerable.Range(0, Bins).Sum(bin => Math.Pow(counts[k, bin] - Runs / Bins, 2) * Bins / Runs), 0, 18.5);
    }
}
