using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Tests.Fitting;

public class SharedDrawsTests
{
    [Fact]
    public void Draws_in_use_serve_again_only_for_the_same_models_and_number()
    {
        Trial trial = Simulated.Trial(200, 3, seed: 1, Simulated.Weibull(1.2, 3), Simulated.Weibull(1.2, 4));
        Extrapolation fits = Extrapolation.Fit(trial, [Model.Weibull, Model.Gamma], options: new() { Draws = 200 });
        ModelBlock average = fits.Average().Posteriors[0];

        Assert.Same(average, fits.Average().Posteriors[0]);
        Assert.NotSame(average, fits.Average().Posteriors[1]);
        Assert.Equal("weibull", Assert.Single(fits.Only("weibull").Posteriors[0].Candidates).Name);
        Assert.Equal(100, fits.Draw(null, 100)!.Count);
    }
}
