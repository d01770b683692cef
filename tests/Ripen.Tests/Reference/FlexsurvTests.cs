using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Tests.Reference;

/// <summary>Holds fits to real trials to the values in <c>fits.csv</c>.</summary>
public class FlexsurvTests
{
    private const double PbcHorizon = 10957.5;

    private static readonly List<Dictionary<string, string>> Values = ReferenceFiles.Rows("tests/Ripen.Tests/Reference/fits.csv");
    private static readonly Trial Pbc = ReferenceFiles.Trial("examples/pbc.csv", TimeUnit.Days);
    private static readonly Trial Colon = ReferenceFiles.Trial("examples/colon.csv", TimeUnit.Months);

    [Fact]
    public void The_seven_families_match() => Check("pbc", Pbc, Model.Standard, PbcHorizon);

    [Fact]
    public void Splines_match_on_each_scale()
    {
        Model[] splines = [Spline(SplineScale.Hazard, 1), Spline(SplineScale.Odds, 2), Spline(SplineScale.Normal, 2)];
        Check("pbc-splines", Pbc, splines, PbcHorizon);
    }

    [Fact]
    public void Constant_treatment_effects_match()
    {
        IEnumerable<Model> models = Model.Standard.Append(Spline(SplineScale.Hazard, 2));
        Check("pbc-joint", Pbc, models.Select(model => model with { Effect = Effect.Constant }), PbcHorizon);
    }

    [Fact]
    public void Cure_models_match()
    {
        Model mixture = Model.LogNormal with { Name = "mixture", Cure = Cure.Mixture };
        Model nonMixture = Model.LogNormal with { Name = "non-mixture", Cure = Cure.NonMixture };
        Check("cure", Colon.Only("Obs"), [mixture, nonMixture], 240);
    }

    [Fact]
    public void Covariates_match() =>
        Check("covariates", Colon, [Model.Weibull with { Effect = Effect.Constant, Covariates = ["age", "sex"] }], 240);

    [Fact]
    public void Late_entry_matches()
    {
        Trial myeloma = ReferenceFiles.Trial("tests/Ripen.Tests/Reference/myeloma.csv", TimeUnit.Days);
        Check("late-entry", myeloma, [Model.Weibull, Model.LogNormal], 10_000);
    }

    [Theory]
    [InlineData("background-static-after-trial", BackgroundMix.Static, BackgroundUse.AfterTrial)]
    [InlineData("background-dynamic-always", BackgroundMix.Dynamic, BackgroundUse.Always)]
    [InlineData("background-static-floor", BackgroundMix.Static, BackgroundUse.Floor)]
    [InlineData("excess-hazard", BackgroundMix.Individual, BackgroundUse.Likelihood)]
    public void Background_mortality_matches_in_months(string analysis, BackgroundMix mix, BackgroundUse use)
    {
        var background = new Background(ReferenceFiles.UnitedStates1990()) { Mix = mix, Apply = use };
        if (mix != BackgroundMix.Individual)
            background = background with { Age = 60, Male = 0.5 };
        Check(analysis, Colon.Only("Obs"), [Model.Weibull], 480, background);
    }

    [Fact]
    public void Cox_and_its_tests_match_the_survival_package()
    {
        var contrast = ArmContrast.Of(Pbc.Arms[1], Pbc.Control);
        Close.Relative(1.0588927, contrast.HazardRatio, 1e-6);
        Close.Relative(0.7453266, contrast.Lower, 1e-6);
        Close.Relative(1.5043792, contrast.Upper, 1e-6);
        Close.Relative(0.7497925, contrast.LogRankP, 1e-6);
        Close.Relative(0.4339508, contrast.ProportionalHazardsP, 1e-6);
        Assert.Equal(3428, KaplanMeier.Of(Pbc.Control).Median);
    }

    private static Model Spline(SplineScale scale, int knots) =>
        Model.Spline(knots, scale) with { Name = $"spline-{Words.Key(scale)}-{knots}" };

    private static void Check(string analysis, Trial trial, IEnumerable<Model> models, double horizon, Background? background = null)
    {
        var fits = Extrapolation.Fit(trial, models, options: new() { Draws = 100, Horizon = horizon, Background = background });
        List<Dictionary<string, string>> expected = Values.FindAll(row => row["analysis"] == analysis);
        Assert.NotEmpty(expected);
        Assert.All(expected, row => Assert.Equal(row.Number("value"), Figure(fits, row, horizon), row.Number("tolerance")));
    }

    private static double Figure(Extrapolation fits, Dictionary<string, string> row, double horizon)
    {
        bool IsArm(string? arm) => row["arm"].Length == 0 || arm == row["arm"];
        if (row["figure"] is "rmst" or "survival")
        {
            Quantity quantity = row["figure"] == "rmst" ? Quantity.Rmst : Quantity.Survival;
            double[] times = quantity == Quantity.Survival ? [row.Number("time")] : [];
            IReadOnlyList<Prediction> predictions = fits.Only(row["model"]).Predict(horizon, times);
            return predictions.Single(each => each.Quantity == quantity && each.Versus is null && IsArm(each.Arm)).Estimate.Value;
        }

        ModelFit fit = fits.Fits.Single(each => each.Model.Name == row["model"] && IsArm(each.Arm));
        if (row["figure"] == "logLikelihood")
            return fit.LogLikelihood;
        return fit.Parameters.Single(parameter => parameter.Name == row["figure"]).Estimate.Value;
    }
}
