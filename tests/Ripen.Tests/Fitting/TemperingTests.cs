using Ripen.Fitting;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Fitting;

public sealed class TemperingTests
{
    // The log of a gamma(2, 1) variable has the mean ψ(2) and the variance π²/6 − 1.
    [Theory]
    [InlineData(1)]
    [InlineData(14)]
    public void A_skewed_density_is_reached_from_a_poor_normal(int dimension)
    {
        var poor = new NormalPosterior(new double[dimension], Matrix.Identity(dimension), null);
        var tempering = new Tempering(new([poor], [1]), () => (_, x) => 2 * x[0] - Math.Exp(x[0]) - Simd.Dot(x[1..], x[1..]) / 2);
        Chains alone = tempering.Sample(10_000, new(1), new() { Threads = 1 });
        Assert.Equal(Special.Digamma(2), Statistics.Mean(alone.Draws.Column(0)), 0.03);
        Assert.Equal(Math.PI * Math.PI / 6 - 1, Statistics.Variance(alone.Draws.Column(0)), 0.05);
        Assert.Equal(alone.Draws.Values, tempering.Sample(10_000, new(1), new() { Threads = 4 }).Draws.Values);
    }

    [Fact]
    public void Draws_of_a_barely_identified_family_agree_with_its_data()
    {
        int corrected = 0;
        for (int seed = 1; seed <= 8; seed++)
        {
            Trial trial = Simulated.Trial(250, 2, seed, Simulated.Weibull(1.4, 6));
            Extrapolation fits = Quick.Fit(trial, [Model.GeneralizedGamma], new() { Draws = 1000 });
            if (fits.Fits[0].Posterior is not ParticlePosterior)
                continue;
            corrected++;
            var observed = KaplanMeier.Of(trial.Control);
            Estimate drawn = fits.Predicted(Quantity.Survival, 2);
            Assert.Equal(observed.Lower[^1], drawn.Lower, 0.025);
            Assert.Equal(observed.Upper[^1], drawn.Upper, 0.025);
            Assert.Contains("corrected", fits.Notes.Said(), StringComparison.Ordinal);
        }
        Assert.True(corrected >= 2);
    }

    [Fact]
    public void A_good_approximation_is_left_alone()
    {
        Trial trial = Simulated.Trial(200, 2, 1, Simulated.Weibull(1.2, 6));
        Model[] models = [Model.Exponential, Model.Weibull, Model.Gamma, Model.LogNormal, Model.LogLogistic];
        Assert.All(Quick.Fit(trial, models).Fits, fit => Assert.IsType<NormalPosterior>(fit.Posterior));
    }
}
