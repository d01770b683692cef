using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Tests.Fitting.ChangePoints;

public class SeveralChangesTests
{
    private static readonly Effect[] Effects =
        [Effect.Step, Effect.Delay, Effect.Loss, Effect.Converging, Effect.Rejoin, Effect.Diverging, Effect.Temporary];

    public static MatrixTheoryData<Effect, Baseline> Kinds { get; } = new(Effects, Enum.GetValues<Baseline>());

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_samplers_likelihood_is_that_of_the_weighted_patients(Effect effect, Baseline baseline)
    {
        // Three arms, tied times, late entry, a covariate, and case weights of which some are 0.
        Trial plain = Simulated.Trial(120, 3, 2, hazard => hazard, hazard => 2 * hazard, Math.Sqrt);
        Patient Awkward(Patient each, int i) => each with
        {
            Time = Math.Ceiling(20 * each.Time) / 20,
            Entry = i % 4 == 0 ? each.Time / 2 : 0,
            Weight = i % 7 * 0.3,
        };
        var trial = Trial.Of(plain.Patients.Select(Awkward), TimeUnit.Years);
        double[] times = [0.25, 0.77, 2.9];
        var random = new RandomSource(3);
        for (int changes = effect == Effect.Temporary ? 2 : 1; changes <= 3; changes++)
        {
            Model model = Model.Weibull with { Effect = effect, Baseline = baseline, Changes = changes };
            var structure = new ChangePointStructure(model with { Covariates = changes == 2 ? ["age"] : [] }, trial, [0, 1, 2]);
            ChangePointDensity density = structure.Density();
            IEnumerable<double> others = Enumerable.Range(0, structure.Layout.FirstChange).Select(_ => 0.7 * random.Normal());
            Assert.True(double.IsFinite(density.At([.. others, .. times[..changes]])));
            Expr[] point = Expr.Constants(density.Parameters);
            Close.Relative(structure.Likelihood(point, null).Total.Values![0], density.LogLikelihood, 1e-9);

            // Every coordinate is reported once, under a name that no other parameter of its arm has.
            IReadOnlyList<ReportedParameter> reported = structure.Parameters(point);
            Assert.Equal(point.Length, reported.Select(each => each.Coordinate).Distinct().Count());
            for (int arm = 0; arm < 3; arm++)
                Assert.Distinct(reported.Where(each => (each.Arm ?? arm) == arm).Select(each => each.Parameter.Name));
        }
    }

    [Theory]
    [InlineData(Effect.Step, Baseline.Constant, "changePoint shape rate hazardRatioBefore hazardRatioAfter")]
    [InlineData(Effect.Step, Baseline.Rate, "changePoint shape rateBefore rateAfter hazardRatioBefore hazardRatioAfter")]
    [InlineData(
        Effect.Diverging, Baseline.Changes,
        "changePoint shapeBefore rateBefore shapeAfter rateAfter shapeAfter rateAfter hazardRatioBefore")]
    [InlineData(Effect.Temporary, Baseline.Constant, "changePoint1 changePoint2 shape rate hazardRatio2")]
    public void Each_variant_frees_the_parameters_that_it_should(Effect effect, Baseline baseline, string names)
    {
        Trial trial = Simulated.Trial(60, 3, 1, hazard => hazard, hazard => hazard);
        var structure = new ChangePointStructure(Model.Weibull with { Effect = effect, Baseline = baseline }, trial, [0, 1]);
        IEnumerable<ReportedParameter> reported = structure.Parameters(Expr.Parameters(structure.Dimension));
        Assert.Equal(names, string.Join(' ', reported.Select(each => each.Parameter.Name)));
    }

    [Fact]
    public void A_curve_of_three_segments_adds_up_their_hazards()
    {
        WeibullSegment Segment(double rate, double shape) => new(Math.Log(rate), Math.Log(shape));
        var curve = new ChangePointCurve([Segment(0.5, 2), Segment(0.2, 1), Segment(0.3, 0.5)], [1.0, 4.0]);
        Hazard hazard = curve.At([0.5, 1, 3, 9]);
        Assert.Equal([0.125, 0.5, 0.9, 1.4], hazard.Cumulative.Values!.Select(value => Math.Round(value, 12)));
        Assert.Equal([0.5, 1, 0.2, 0.05], hazard.Log.Values!.Select(log => Math.Round(Math.Exp(log), 12)));
    }

    [Theory]
    [InlineData(2, 240)]
    [InlineData(3, 120)]
    public void Several_change_points_have_the_posterior_that_a_grid_gives(int changes, int cells)
    {
        // Deaths fall on the grid's edges, so that the posterior is smooth within each of its cells.
        const double End = 4;
        double Time(double hazard) => hazard < 0.5 ? hazard : 0.5 + Simulated.Rates(0.3, 1.5, 0.7)(hazard - 0.5);
        Trial trial = Simulated.Trial(90, End, 4, hazard => Math.Ceiling(Time(hazard) * 10) / 10);
        Model model = Model.Exponential with { Effect = Effect.Step, Changes = changes, ChangeAfter = 0.3 };
        ModelFit fit = Extrapolation.Fit(trial, [model], null, new() { Draws = 6000 }).Fits[0];

        double[][] exact = GridPosterior(trial, changes, cells, earliest: 0.3);
        for (int j = 0; j < changes; j++)
        {
            double mean = exact[j].Select((mass, i) => mass * (i + 0.5) * End / cells).Sum();
            Estimate sampled = ChangePointModelTests.Parameter(fit, $"changePoint{j + 1}");
            Assert.Equal(mean, sampled.Mean, 4 * sampled.StandardError + 0.01);
        }
        foreach (int eighth in (int[])[1, 2, 4, 6])
        {
            double expected = exact.Sum(masses => masses[..(eighth * cells / 8)].Sum());
            Assert.Equal(expected, fit.ChangePoints[0].ExpectedBetween(0, eighth * End / 8), 0.03);
        }
        Assert.True(fit.Ess > 1500, $"{fit.Ess}");
    }

    [Fact]
    public void A_temporary_effect_is_found_where_it_was_put_and_takes_counts()
    {
        double Treated(double hazard) => hazard < 0.3 ? hazard / 0.5 : 0.6 + Simulated.Rates(0.1, 1.4, 0.5)(hazard - 0.3);
        Trial trial = Simulated.Trial(700, 4, 1, hazard => hazard / 0.5, Treated);
        Model model = Model.Exponential with { Effect = Effect.Temporary, Baseline = Baseline.Constant };
        var registry = new SurvivorCounts(new SurvivorCount(8, 10, 100_000, 36_788));
        ModelFit fit = Extrapolation.Fit(trial, [model], [registry], new() { Draws = 1000 }).Fits[0];
        Assert.Equal(0.6, ChangePointModelTests.Parameter(fit, "changePoint1").Median, 0.15);
        Assert.Equal(2, ChangePointModelTests.Parameter(fit, "changePoint2").Median, 0.15);
        Assert.Equal(0.2, ChangePointModelTests.Parameter(fit, "hazardRatio2").Median, 0.07);
        Assert.Equal(0.5, ChangePointModelTests.Parameter(fit, "rate").Median, 0.002);
    }

    [Fact]
    public void Priors_on_every_change_point_replace_the_joint_one()
    {
        Trial trial = Simulated.Trial(100, 4, 1, hazard => 2 * hazard, hazard => 2 * hazard);
        Dictionary<string, Distribution> priors = new() { ["changePoint1"] = Distribution.Normal(1, 0.001) };
        Model model = Model.Exponential with { Effect = Effect.Temporary, Priors = priors };
        Assert.Contains("only some", Assert.Throws<InputException>(() => Extrapolation.Fit(trial, [model])).Message);

        priors["changePoint2"] = Distribution.Uniform(3, 3.001);
        ModelFit fit = Extrapolation.Fit(trial, [model], null, new() { Draws = 1000 }).Fits[0];
        Assert.Equal(1, ChangePointModelTests.Parameter(fit, "changePoint1").Mean, 0.001);
        Assert.Equal(3.0005, ChangePointModelTests.Parameter(fit, "changePoint2").Mean, 1e-4);
    }

    [Fact]
    public void Numbers_of_changes_that_cannot_be_fitted_are_refused()
    {
        Trial trial = Simulated.Trial(8, 4, 1, hazard => hazard, hazard => hazard);
        Model[] refused =
        [
            Model.Weibull with { Changes = 2 },
            Model.Weibull with { Effect = Effect.Step, Changes = 0 },
            Model.Weibull with { Effect = Effect.Step, Changes = 4 },
            Model.Weibull with { Effect = Effect.Temporary, Changes = 1 },
            Model.Piecewise() with { Effect = Effect.Delay },
        ];
        Assert.All(refused, model => Assert.Throws<InputException>(() => Extrapolation.Fit(trial, [model])));
        ModelFit crowded = Extrapolation.Fit(trial, [Model.Weibull with { Effect = Effect.Step, Changes = 3 }]).Fits[0];
        Assert.Contains("times of death between neighbours", crowded.Failure);
    }

    // By change-point, the mass of each cell, from every ordered choice of cells' middles.
    private static double[][] GridPosterior(Trial trial, int changes, int cells, double earliest)
    {
        double[] times = [0, .. Enumerable.Range(0, cells).Select(i => (i + 0.5) * trial.LastTime / cells), trial.LastTime];
        Patient[] died = [.. trial.Patients.Where(each => each.Event)];
        int[] deaths = [.. times.Select(time => died.Count(each => each.Time <= time))];
        int[] distinct = [.. times.Select(time => died.Select(each => each.Time).Distinct().Count(death => death <= time))];
        double[] exposure = [.. times.Select(time => trial.Patients.Sum(each => Math.Min(each.Time, time)))];

        // A segment's length × its likelihood, integrated over the normal prior of its log rate.
        var factors = new double[times.Length][];
        for (int from = 0; from < times.Length; from++)
        {
            factors[from] = new double[times.Length];
            for (int to = from + 1; to < times.Length; to++)
            {
                bool isInner = from > 0 && to <= cells;
                if (times[to] < earliest || (isInner && distinct[to] - distinct[from] < 5))
                    continue;
                for (double log = -22; log < 5; log += log < -4 ? 0.25 : 0.1)
                {
                    double logLikelihood = (deaths[to] - deaths[from]) * log - (exposure[to] - exposure[from]) * Math.Exp(log);
                    double width = log < -4 ? 0.25 : 0.1;
                    factors[from][to] += width * (times[to] - times[from]) * Math.Exp(logLikelihood - log * log / 50);
                }
            }
        }

        double[][] masses = [.. Enumerable.Range(0, changes).Select(_ => new double[cells])];
        double Visit(int change, int from, double before)
        {
            if (change == changes)
                return before * factors[from][^1];
            double total = 0;
            for (int to = from + 1; to <= cells; to++)
            {
                double mass = Visit(change + 1, to, before * factors[from][to]);
                masses[change][to - 1] += mass;
                total += mass;
            }
            return total;
        }
        double all = Visit(0, 0, 1);
        return [.. masses.Select(each => each.Select(mass => mass / all).ToArray())];
    }
}
