using Ripen.Evidence;
using Ripen.Numerics;

namespace Ripen.Tests.Samples;

public class ElicitationSamples
{
    [Fact]
    public void Two_limits_give_the_four_effective_sample_sizes()
    {
        #region Elicitation
        var opinion = new Opinion(OpinionQuantity.Survival,
            Expert.FromQuantiles([(0.005, 0.43), (0.995, 0.78)], fit: ExpertFit.Beta, name: "E1"),
            Expert.Of(Distribution.Beta(40, 60), name: "E2", weight: 2))
        {
            At = [48],
        };
        Elicitation elicited = Elicitation.Of(opinion);
        double pooledMean = elicited.Pooled.Mean;
        EffectiveSampleSize size = elicited.Experts[0].EffectiveSampleSize;
        #endregion

        // Computed apart from Ripen, by least squares; the thesis's Table 7.3 has 53, 49, 19 and 20.
        Close.Relative(0.605 * 0.395 * Math.Pow(2.5758293035 / 0.175, 2), size.Normal, 1e-6);
        Close.Relative(48.462, size.Beta, 1e-4);
        Close.Relative(18.385, size.Exponential, 1e-4);
        Close.Relative(19.044, size.Weibull, 1e-3);
        Assert.Equal((0.6136 + 2 * 0.4) / 3, pooledMean, 1e-4);
    }

    [Fact]
    public void An_opinion_of_the_median_is_worth_the_deaths_that_would_give_it()
    {
        // After 5 deaths an exponential rate is gamma, and so the median is inverse gamma.
        Elicitation elicited = Elicitation.Of(new Opinion(OpinionQuantity.Median, Expert.Of(Distribution.InverseGamma(5, 46.6))));
        Assert.Equal(5, elicited.Experts[0].EffectiveSampleSize.Exponential, 1e-6);
        Assert.Equal(double.NaN, elicited.Experts[0].EffectiveSampleSize.Beta);
    }
}
