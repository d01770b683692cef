using Ripen.Evidence;
using Ripen.Numerics;

namespace Ripen.Tests.Samples;

/// <summary>The three examples of chapter 6 of Cooney's thesis (2024), through the public API alone.</summary>
public class OpinionSamples
{
    [Fact]
    public void An_opinion_on_an_exponential_median_is_reproduced_under_a_flat_prior_on_the_mean()
    {
        #region ExponentialMedian
        var belief = Distribution.LogNormal(2.312, 0.536);
        CustomPosterior posterior = new CustomModel()
            .WithParameter("mean", Distribution.Uniform(0.1, 1000))
            .WithOpinion(p => p["mean"] * Math.Log(2), belief)
            .Sample(seed: 1);
        PosteriorQuantity median = posterior.Of(p => p["mean"] * Math.Log(2));
        #endregion

        Assert.Empty(posterior.Notes);
        Assert.Equal(belief.Mean, median.Mean, 4 * median.StandardError);
        Close.Relative(belief.Quantile(0.025), median.Lower, 0.06);
        Close.Relative(belief.Quantile(0.975), median.Upper, 0.06);
    }

    [Fact]
    public void A_flat_prior_on_the_rate_pulls_the_median_down_unless_it_is_cancelled()
    {
        #region ExponentialRate
        CustomModel model = new CustomModel()
            .WithParameter("rate", Distribution.Uniform(0.001, 10))
            .WithOpinion(p => Math.Log(2) / p["rate"], Distribution.LogNormal(2.312, 0.536));
        CustomModel cancelled = model.WithLogDensity(p => -2 * Math.Log(p["rate"]));
        #endregion

        // The prior's density on the median is 1/median², which moves a log-normal's meanlog down by twice its variance.
        PosteriorQuantity pulled = model.Sample().Of(p => Math.Log(Math.Log(2) / p["rate"])), exact = cancelled.Sample().Of(p => Math.Log(Math.Log(2) / p["rate"]));
        Assert.Equal(2.312 - 2 * 0.536 * 0.536, pulled.Mean, 4 * pulled.StandardError);
        Assert.Equal(2.312, exact.Mean, 4 * exact.StandardError);
    }

    [Theory]
    [InlineData(false, 0.578, 0.306, 0.422)]
    [InlineData(true, 0.598, 0.276, 0.402)]
    public void An_elicited_multivariate_normal_has_the_corrected_concordances(bool withJacobian, double first, double second, double third)
    {
        #region MultivariateNormal
        // The expert's opinion is worth ten observations. Each margin has a median and an upper quartile, and each pair a concordance.
        const double Worth = 10;
        (double Median, double Quartile)[] margins = [(5, 6.35), (2, 2.67), (1, 1.34), (3, 5.02)];
        (string Name, double Concordance)[] pairs = [("r12", 0.6), ("r13", 0.25), ("r23", 0.4), ("r14", 0.5), ("r24", 0.5), ("r34", 0.5)];

        var model = new CustomModel();
        foreach ((string name, double concordance) in pairs)
        {
            // Concordance is ½ + asin(r)/π, and Fisher's z of a correlation has variance 1/(n − 3).
            double correlation = Math.Sin(Math.PI * (concordance - 0.5));
            model = model.WithParameter(name, Distribution.Uniform(-1, 1))
                .WithOpinion(p => Math.Atanh(p[name]), Distribution.Normal(Math.Atanh(correlation), 1 / Math.Sqrt(Worth - 3)));
            if (withJacobian)
                model = model.WithLogDensity(p => -Math.Log(1 - p[name] * p[name]));
        }
        model = model.WithLogDensity(p =>
        {
            // The matrix is positive definite if its partial correlations are all inside (−1, 1).
            static double Given(double xy, double xz, double yz) => (xy - xz * yz) / Math.Sqrt((1 - xz * xz) * (1 - yz * yz));
            double r23 = Given(p["r23"], p["r12"], p["r13"]), r24 = Given(p["r24"], p["r12"], p["r14"]), r34 = Given(p["r34"], p["r13"], p["r14"]);
            return Math.Abs(r23) < 1 && Math.Abs(r24) < 1 && Math.Abs(Given(r34, r23, r24)) < 1 ? 0 : double.NegativeInfinity;
        });
        for (int i = 0; i < margins.Length; i++)
        {
            // A normal-gamma prior predicts Student's t, whose upper quartile fixes the gamma's rate.
            double scale = (margins[i].Quartile - margins[i].Median) / Distribution.StudentT(0, 1, Worth).Quantile(0.75);
            model = model.WithParameter($"precision{i}", Distribution.Gamma(Worth / 2, scale * scale * Worth * Worth / (2 * (Worth + 1))))
                .WithParameter($"shift{i}", Distribution.Normal(0, 1 / Math.Sqrt(Worth)));
        }
        CustomPosterior posterior = model.Sample(seed: 1);
        double Concordance(string pair) => posterior.Of(p => 0.5 + Math.Asin(p[pair]) / Math.PI).Median;
        #endregion

        Assert.Equal(first, Concordance("r12"), 0.007);
        Assert.Equal(second, Concordance("r13"), 0.007);
        Assert.Equal(third, Concordance("r23"), 0.007);
        // The first mean is its median plus shift/√precision, and three quarters of the values predicted lie below the stated quartile.
        PosteriorQuantity below = posterior.Of(p => Distribution.Normal(0, 1).Cdf(1.35 * Math.Sqrt(p["precision0"]) - p["shift0"]));
        Assert.Equal(0.75, below.Mean, 4 * below.StandardError);
    }

    [Fact]
    public void An_opinion_on_change_from_baseline_updates_a_repeated_measures_model()
    {
        #region RepeatedMeasures
        // Simulated strength of 13 people on each of three programmes, at seven visits. Each person has their own level, trend and bend.
        double[][] shapes = [[1, 1, 1, 1, 1, 1, 1], [-3, -2, -1, 0, 1, 2, 3], [5, 0, -3, -4, -3, 0, 5]];
        double[][] truth = [[80, 0, 0], [81, 0.25, -0.04], [82, 0.35, -0.03]];
        double[] between = [3, 0.35, 0.08], lengths = [.. shapes.Select(shape => shape.Sum(x => x * x))];
        var random = new RandomSource(7);
        var people = new List<(int Programme, double[] Coefficients, double Residual)>();
        for (int i = 0; i < 39; i++)
        {
            double[] own = [.. truth[i % 3].Select((mean, k) => mean + between[k] * random.Normal())];
            double[] y = [.. Enumerable.Range(0, 7).Select(t => own.Select((b, k) => b * shapes[k][t]).Sum() + 0.6 * random.Normal())];
            // The shapes are orthogonal, so a person's least-squares coefficients and residual sum of squares are sufficient.
            double[] fitted = [.. shapes.Select((shape, k) => shape.Zip(y, (a, b) => a * b).Sum() / lengths[k])];
            people.Add((i % 3, fitted, y.Sum(x => x * x) - fitted.Select((b, k) => b * b * lengths[k]).Sum()));
        }

        // Places 0 to 8 are the programmes' coefficients, 9 to 11 the sds between people, 12 to 14 their correlations, and 15 the residual sd.
        var model = new CustomModel();
        for (int i = 0; i < 9; i++)
            model = model.WithParameter($"b{i / 3}{i % 3}", Distribution.Normal(i % 3 == 0 ? 80 : 0, 20));
        for (int k = 0; k < 3; k++)
            model = model.WithParameter($"sd{k}", Distribution.LogNormal(-1, 1.5));
        foreach (string pair in new[] { "r01", "r02", "r12|0" })
            model = model.WithParameter(pair, Distribution.Uniform(-1, 1));
        model = model.WithParameter("sigma", Distribution.LogNormal(0, 1)).WithLogDensity(p =>
        {
            // With the people's own effects integrated out, their coefficients are trivariate normal; l is the Cholesky factor.
            double noise = p[15] * p[15], r12 = p[12] * p[13] + p[14] * Math.Sqrt((1 - p[12] * p[12]) * (1 - p[13] * p[13]));
            double l00 = Math.Sqrt(p[9] * p[9] + noise / lengths[0]), l10 = p[12] * p[9] * p[10] / l00, l20 = p[13] * p[9] * p[11] / l00;
            double l11 = Math.Sqrt(p[10] * p[10] + noise / lengths[1] - l10 * l10), l21 = (r12 * p[10] * p[11] - l20 * l10) / l11;
            double l22 = Math.Sqrt(p[11] * p[11] + noise / lengths[2] - l20 * l20 - l21 * l21), squares = 0;
            foreach ((int programme, double[] b, double residual) in people)
            {
                double z0 = (b[0] - p[3 * programme]) / l00, z1 = (b[1] - p[3 * programme + 1] - l10 * z0) / l11;
                double z2 = (b[2] - p[3 * programme + 2] - l20 * z0 - l21 * z1) / l22;
                squares += z0 * z0 + z1 * z1 + z2 * z2 + residual / noise;
            }
            return -people.Count * Math.Log(l00 * l11 * l22 * noise * noise) - squares / 2;
        });

        // The third programme's expected change from the first visit to the last; the bend is the same at both.
        static double Change(ParameterValues p) => 6 * p["b21"];
        PosteriorQuantity alone = model.Sample(4000).Of(Change);
        PosteriorQuantity advised = model.WithOpinion(Change, Distribution.Normal(0.5, 0.5)).Sample(4000).Of(Change);
        #endregion

        // The design is balanced, so the data alone give the programme's mean slope; the opinion then reweights that posterior.
        Assert.Equal(6 * people.Where(person => person.Programme == 2).Average(person => person.Coefficients[1]), alone.Mean, 4 * alone.StandardError);
        double[] weights = [.. alone.Draws.Select(change => Math.Exp(Distribution.Normal(0.5, 0.5).LogDensity(change)))];
        Assert.Equal(alone.Draws.Zip(weights, (change, weight) => change * weight).Sum() / weights.Sum(), advised.Mean, 0.07);
    }
}
