using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Tests.Reference;

/// <summary>The two synthetic trials of Vervaart et al. 2021, against the paper's tables.</summary>
public class VervaartTests
{
    private const double Horizon = 240;

    private static readonly Model[] Models = [Model.Weibull, Model.Gamma, Model.LogNormal, Model.LogLogistic];
    private static readonly double[] FollowUps = [12, 24, 36, 48];

    // The paper's data carry its own simulation noise, which moves an AIC by up to 0.12.
    [Theory]
    [InlineData("increasing", "new", new[] { 277.58, 277.57, 277.97, 277.58 }, new[] { 0.26, 0.26, 0.22, 0.26 })]
    [InlineData("increasing", "standard", new[] { 329.26, 329.29, 330.18, 329.33 }, new[] { 0.28, 0.28, 0.18, 0.27 })]
    [InlineData("decreasing", "new", new[] { 437.06, 437.08, 438.45, 437.14 }, new[] { 0.29, 0.29, 0.14, 0.28 })]
    [InlineData("decreasing", "standard", new[] { 470.37, 470.40, 472.01, 470.47 }, new[] { 0.30, 0.29, 0.13, 0.28 })]
    public void Table_3_has_these_criteria_and_weights(string hazards, string arm, double[] aics, double[] weights)
    {
        ModelFit[] fits = [.. Fit(hazards, draws: 100).Fits.Where(fit => fit.Arm == arm)];
        for (int i = 0; i < Models.Length; i++)
        {
            Assert.Equal(aics[i], fits[i].Aic, 0.15);
            Assert.Equal(weights[i], fits[i].Weight, 0.012);
        }
    }

    [Theory]
    [InlineData("increasing", 72.93, 62.36)]
    [InlineData("decreasing", 93.31, 85.85)]
    public void Table_3_has_these_averaged_mean_survivals(string hazards, double treated, double standard)
    {
        IReadOnlyList<Prediction> predictions = Fit(hazards, draws: 100).Average().Predict(Horizon);
        double Mean(string arm) =>
            predictions.Single(each => each.Quantity == Quantity.Rmst && each.Arm == arm && each.Versus is null).Estimate.Value;
        Close.Relative(treated, Mean("new"), 0.01);
        Close.Relative(standard, Mean("standard"), 0.01);
    }

    // The paper's nested Monte Carlo values, whose own standard errors are about 2%.
    [Theory]
    [InlineData("increasing", EvsiMethod.Regression, 10.32, new[] { 7.50, 8.75, 9.43, 9.77 })]
    [InlineData("decreasing", EvsiMethod.Regression, 9.97, new[] { 6.69, 8.09, 8.71, 8.96 })]
    [InlineData("increasing", EvsiMethod.Nested, 10.32, new[] { 7.50, 8.75, 9.43, 9.77 })]
    public void Table_5_has_these_values_of_information(string hazards, EvsiMethod method, double evpi, double[] evsi) =>
        Check(Fit(hazards, draws: 10_000).Average(), method, evpi, evsi);

    // The printed Table 4 is too low: its script gave the two arms the same random numbers. These are independent recomputations.
    [Theory]
    [InlineData("increasing", 5.83, new[] { 4.77, 5.37, 5.55, 5.60 })]
    [InlineData("decreasing", 7.25, new[] { 4.79, 5.72, 6.11, 6.33 })]
    public void Table_4_should_have_these_values_for_the_Weibull_alone(string hazards, double evpi, double[] evsi) =>
        Check(Fit(hazards, draws: 10_000).Only("weibull"), EvsiMethod.Regression, evpi, evsi);

    private static Extrapolation Fit(string hazards, int draws)
    {
        Trial trial = ReferenceFiles.Trial($"examples/vervaart-{hazards}.csv", TimeUnit.Months);
        return Extrapolation.Fit(trial, Models, options: new() { Draws = draws, Horizon = Horizon });
    }

    private static void Check(CurveDraws draws, EvsiMethod method, double evpi, double[] evsi)
    {
        const double Tolerance = 0.03;
        FollowUpValue value = FollowUp.Value(draws, NetBenefit.LifeTime(Horizon), FollowUps, new() { Method = method });
        Close.Relative(evpi, value.Evpi.Value, Tolerance);
        for (int i = 0; i < FollowUps.Length; i++)
            Close.Relative(evsi[i], value.Evsi[i].Value.Value, Tolerance);
    }
}
