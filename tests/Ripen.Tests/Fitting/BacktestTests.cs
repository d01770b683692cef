using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Tests.Fitting;

public class BacktestTests
{
    private static readonly Trial Later = Simulated.Trial(2000, 6, 1, Simulated.Rates(1, 0.5, 0.2));

    [Fact]
    public void An_exponential_is_scored_as_its_gamma_posterior_says()
    {
        Trial early = Later.CutAt(2);
        BacktestScore score = Backtest.Of(Extrapolation.Fit(early, [Model.Piecewise(0)]), Later, horizon: 5).Scores[0];
        double shape = early.Control.Events, rate = early.Patients.Sum(patient => patient.Time), logScore = 0;
        foreach (Patient patient in Later.Patients.Where(patient => patient.Time > 2))
        {
            double exposure = Math.Min(patient.Time, 5) - 2;
            logScore += shape * Math.Log(rate / (rate + exposure)) + (patient.Time <= 5 ? Math.Log(shape / (rate + exposure)) : 0);
        }
        Close.Relative(logScore, score.LogScore, 0.002);
        Close.Relative(rate / (shape - 1) * (1 - Math.Pow(rate / (rate + 5), shape - 1)), score.Predicted.Mean, 0.002);

        // Nobody is censored before the horizon, so the Kaplan-Meier mean is the plain one.
        Close.Relative(Later.Patients.Average(patient => Math.Min(patient.Time, 5)), score.Observed, 1e-10);
        Close.Relative(Math.Abs(score.Error), score.ExpectedAbsoluteError, 1e-6);
    }

    [Fact]
    public void The_true_model_wins_and_the_comparison_ends_with_the_later_cut()
    {
        Backtest test = Backtest.Of(Extrapolation.Fit(Later.CutAt(2), [Model.Exponential, Model.Piecewise(1)], null, new() { Draws = 2000 }), Later);
        Assert.Equal(["exponential", "piecewise", "average"], test.Scores.Select(score => score.Model));
        Assert.All(test.Scores, score => Assert.Equal(6, score.Time));
        (BacktestScore wrong, BacktestScore right) = (test.Scores[0], test.Scores[1]);
        Assert.True(wrong.LogScoreGap > 5 * wrong.LogScoreGapStandardError && right.LogScoreGap < 0.5);
        Assert.InRange(right.Observed, right.Predicted.Lower, right.Predicted.Upper);
        Assert.InRange(right.ExpectedAbsoluteError, 0.79 * right.ObservedStandardError, Math.Abs(right.Error) + 0.8 * right.ObservedStandardError);
    }

    [Fact]
    public void A_later_cut_that_adds_nothing_or_lacks_an_arm_is_refused()
    {
        Extrapolation fits = Extrapolation.Fit(Later.CutAt(2), [Model.Exponential]);
        Assert.Throws<InputException>(() => Backtest.Of(fits, Later.CutAt(2)));
        Assert.Throws<InputException>(() => Backtest.Of(fits, Later, horizon: 1));
        Assert.Throws<InputException>(() => Backtest.Of(fits, Trial.Of([new(3, true, "a"), new(4, true, "b")], TimeUnit.Years)));
    }
}
