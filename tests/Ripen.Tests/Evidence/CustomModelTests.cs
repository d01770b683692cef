using Ripen.Evidence;
using Ripen.Numerics;

namespace Ripen.Tests.Evidence;

public class CustomModelTests
{
    private static readonly CustomModel Vague = new CustomModel().WithParameter("x", Distribution.Normal(0, 1e4));

    [Fact]
    public void A_quarter_weight_doubles_a_normal_opinions_spread()
    {
        PosteriorQuantity x = Vague.WithOpinion(p => p["x"], Distribution.Normal(3, 0.5), weight: 0.25).Sample().Of("x");
        Assert.Equal(3, x.Mean, 4 * x.StandardError);
        Close.Relative(1, x.StandardDeviation, 0.04);
    }

    [Fact]
    public void Experts_far_apart_keep_their_weights_in_a_linear_pool()
    {
        Expert[] experts = [Expert.Of(Distribution.Normal(-5, 0.1)), Expert.Of(Distribution.Normal(40, 0.3), weight: 3)];
        CustomPosterior posterior = Vague.WithParameter("y", Distribution.Normal(0, 1)).WithOpinion(p => p["x"] + p["y"], experts).Sample();
        Assert.Equal(0.75, posterior.Of(p => p["x"] > 10 ? 1 : 0).Mean, 0.025);
        Assert.Contains("conflict", Assert.Single(posterior.Notes).Text);
    }

    [Fact]
    public void Vague_conjugate_priors_give_their_exact_posteriors()
    {
        // 12 deaths in 300,000 days, 3 successes in 20, and 10 residuals whose squares add up to 40.
        CustomPosterior posterior = new CustomModel()
            .WithParameter("rate", Distribution.Gamma(0.001, 0.001))
            .WithParameter("share", Distribution.Beta(0.5, 0.5))
            .WithParameter("variance", Distribution.InverseGamma(0.001, 0.001))
            .WithLogDensity(p => 12 * Math.Log(p[0]) - 3e5 * p[0] + 3 * Math.Log(p[1]) + 17 * Math.Log(1 - p[1]) - 5 * Math.Log(p[2]) - 20 / p[2])
            .Sample();
        foreach ((string name, double mean) in new[] { ("rate", 12.001 / 3e5), ("share", 3.5 / 21), ("variance", 20.001 / 4.001) })
            Assert.Equal(mean, posterior.Of(name).Mean, 4 * posterior.Of(name).StandardError);
        Assert.Empty(posterior.Notes);
    }

    [Fact]
    public void A_posterior_that_the_chains_cannot_cross_is_warned_of()
    {
        // Only thin slices are possible, and there are too few draws to learn where they lie.
        CustomPosterior posterior = new CustomModel().WithParameter("x", Distribution.Normal(0, 3)).WithParameter("y", Distribution.Normal(0, 3))
            .WithOpinion(p => Math.Sin(p["x"] * 3), Distribution.Normal(0, 0.02)).Sample(400);
        Assert.Contains(posterior.Notes, note => note.Level == NoteLevel.Warning);
    }

    [Fact]
    public void Mistakes_are_named()
    {
        Assert.Contains("\"z\"", Assert.Throws<InputException>(() => Vague.WithLogDensity(p => p["z"]).Sample()).Message);
        Assert.Contains("zero or undefined", Assert.Throws<InputException>(() => Vague.WithLogDensity(_ => double.NaN).Sample()).Message);
        Assert.Contains("already", Assert.Throws<InputException>(() => Vague.WithParameter("x", Distribution.Normal(0, 1))).Message);
    }
}
