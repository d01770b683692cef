using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Evidence;

public class OpinionAloneTests
{
    private static readonly Trial TwoArms = Simulated.Trial(80, 3, 1, hazard => 2 * hazard, hazard => 3 * hazard);
    private static readonly Distribution Stated = Distribution.Beta(6, 3);
    private static readonly Opinion OnSurvival = new(OpinionQuantity.Survival, Expert.Of(Stated)) { At = [5] };

    [Theory]
    [InlineData("default")]
    [InlineData("gamma")]
    [InlineData("piecewise")]
    public void A_constant_hazard_multiplies_the_opinion_by_the_density_that_its_prior_implies(string prior)
    {
        Dictionary<string, Distribution> gamma = new() { ["rate"] = Distribution.Gamma(3, 10) };
        Model model = prior == "piecewise" ? Model.Piecewise(0) : Model.Exponential with { Priors = prior == "gamma" ? gamma : [] };
        double PriorOf(double rate) => prior switch
        {
            "default" => Math.Exp(-Math.Pow(Math.Log(rate * TwoArms.MeanTime), 2) / 200) / rate,
            "gamma" => rate * rate * Math.Exp(-10 * rate),
            _ => 1 / Math.Pow(1 + rate, 2),
        };

        // S = exp(−5·rate), so d rate/dS is in proportion to 1/S.
        double[] grid = [.. Enumerable.Range(0, 4000).Select(i => (i + 0.5) / 4000)];
        double[] masses = [.. grid.Select(s => Stated.LogDensity(s) + Math.Log(PriorOf(-Math.Log(s) / 5) / s))];
        Special.Normalise(masses);
        double Below(double limit) => masses[..Sorting.CountBelow(grid, limit)].Sum();

        OpinionAlone alone = OpinionAlone.Of(OnSurvival, model, TwoArms).Single();
        Assert.Equal(Simd.Dot(grid, masses), alone.Mean, 3.5 * alone.StandardError);
        Assert.InRange(alone.StandardError, 0.001, 0.005);
        Assert.Equal(0.5, Below(alone.Median), 0.035);
        Assert.Equal(0.025, Below(alone.Lower), 0.01);
        Assert.Equal(0.975, Below(alone.Upper), 0.01);
    }

    [Fact]
    public void A_vague_prior_on_a_log_hazard_ratio_leaves_a_log_normal_opinion_shifted_by_its_variance()
    {
        // With no Jacobian, the density of the log ratio is the normal's times 1/ratio.
        var opinion = new Opinion(OpinionQuantity.HazardRatio, Expert.Of(Distribution.LogNormal(0, 0.5))) { At = [20, 30] };
        Model model = Model.Exponential with { Effect = Effect.Temporary };
        Assert.All(OpinionAlone.Of(opinion, model, TwoArms), alone => Assert.Equal(1, alone.Upper, 1e-9));

        opinion = new Opinion(OpinionQuantity.HazardRatio, Expert.Of(Distribution.LogNormal(0, 0.5))) { At = [20] };
        OpinionAlone delayed = OpinionAlone.Of(opinion, model with { Effect = Effect.Delay }, TwoArms).Single();
        Assert.Equal(-0.25, Math.Log(delayed.Median), 0.04);
    }

    [Fact]
    public void Drift_follows_a_sure_opinion_on_any_number_of_threads()
    {
        var opinion = new Opinion(OpinionQuantity.Survival, Expert.Of(Distribution.Normal(0.2, 0.02))) { At = [5] };
        OpinionAlone With(int threads) => OpinionAlone.Of(opinion, Model.Drift, TwoArms, null, new() { Threads = threads })[0];
        OpinionAlone alone = With(1);
        Assert.Equal(0.2, alone.Median, 0.005);
        Assert.Equal(alone.Mean, With(2).Mean);
    }

    [Fact]
    public void A_model_that_cannot_be_tried_says_why()
    {
        var ratio = new Opinion(OpinionQuantity.HazardRatio, Expert.Of(Distribution.Uniform(0.5, 0.6))) { At = [20] };
        Assert.Contains("too few agree", OpinionAlone.Of(ratio, Model.Exponential with { Effect = Effect.Loss }, TwoArms)[0].Failure);
        Assert.Contains("every arm", OpinionAlone.Of(ratio, Model.Weibull with { Arms = ["control"] }, TwoArms)[0].Failure);
        Assert.Contains("Kaplan-Meier", OpinionAlone.Of(ratio, Model.Weibull with { KaplanMeierUntil = 1 }, TwoArms)[0].Failure);
    }

    [Fact]
    public void Draws_of_two_change_points_have_the_means_of_even_order_statistics()
    {
        double[] deaths = [.. Enumerable.Range(1, 9999).Select(i => i / 1000.0)];
        var prior = new ChangePointPrior(new([0, 0], [10, 10], deaths), 10, IsReplaced: false);
        var random = new RandomSource(1);
        var changes = new double[2];
        var means = new double[2];
        for (int draw = 0; draw < 10_000; draw++)
        {
            prior.Draw(changes, random);
            Simd.AddScaled(means, 1e-4, changes);
        }
        Assert.Equal(10 / 3.0, means[0], 0.06);
        Assert.Equal(20 / 3.0, means[1], 0.06);
    }

    [Theory]
    [InlineData(ExpertFit.Best)]
    [InlineData(ExpertFit.T)]
    public void A_fit_that_is_cut_off_at_zero_keeps_the_experts_median(ExpertFit fit)
    {
        Expert expert = Expert.FromQuantiles([(0.5, 24), (0.6, 48), (0.8, 72)], fit: fit);
        Assert.InRange(Elicitation.Of(new(OpinionQuantity.Median, expert)).Pooled.Quantile(0.5), 22, fit == ExpertFit.Best ? 31 : 36);
    }

    [Fact]
    public void The_quartiles_of_a_truncated_normal_give_back_that_normal()
    {
        Distribution truth = Distribution.Normal(0.1, 0.2);
        double inside = truth.Cdf(1) - truth.Cdf(0);
        (double, double) Quantile(double probability) => (probability, truth.Quantile(truth.Cdf(0) + probability * inside));
        Expert expert = Expert.FromQuantiles([Quantile(0.25), Quantile(0.5), Quantile(0.75)], fit: ExpertFit.Normal);
        Distribution fitted = Elicitation.Of(new(OpinionQuantity.Survival, expert) { At = [1] }).Experts[0].Distribution;
        Assert.Equal(0.1, fitted.Mean, 1e-6);
        Assert.Equal(0.2, fitted.StandardDeviation, 1e-6);
    }
}
