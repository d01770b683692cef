using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>One model's prediction for one arm, against what the later cut showed.</summary>
public sealed class BacktestScore
{
    /// <summary>The score, from each patient's log predictive density under this model and under the best.</summary>
    internal BacktestScore(string model, string arm, double time, Estimate predicted, KaplanMeier observed, double[] logs, double[] best)
    {
        (Model, Arm, Time, Predicted) = (model, arm, time, predicted);
        (Observed, ObservedStandardError) = (observed.RestrictedMean(time), observed.RestrictedMeanStandardError(time));
        double[] gaps = [.. best];
        Simd.AddScaled(gaps, -1, logs);
        if (logs.Length > 0)
            (LogScore, LogScoreGap, LogScoreGapStandardError) = (Statistics.Sum(logs), Statistics.Sum(gaps), Math.Sqrt(gaps.Length * Statistics.Variance(gaps)));
    }

    /// <summary>The model's name, or <c>average</c>.</summary>
    public string Model { get; }

    /// <summary>The arm.</summary>
    public string Arm { get; }

    /// <summary>Where the comparison ends.</summary>
    public double Time { get; }

    /// <summary>The restricted mean up to <see cref="Time"/>, over the model's draws.</summary>
    public Estimate Predicted { get; }

    /// <summary>The restricted mean of the later cut's Kaplan-Meier curve.</summary>
    public double Observed { get; }

    /// <summary>The standard error of <see cref="Observed"/>.</summary>
    public double ObservedStandardError { get; }

    /// <summary>The mean prediction minus <see cref="Observed"/>.</summary>
    public double Error => Predicted.Mean - Observed;

    /// <summary>The size of <see cref="Error"/>, averaged over the normal uncertainty of <see cref="Observed"/>.</summary>
    public double ExpectedAbsoluteError
    {
        get
        {
            double z = Error / ObservedStandardError;
            return double.IsFinite(z) ? Error * (2 * Special.NormalCdf(z) - 1) + 2 * ObservedStandardError * Math.Exp(-z * z / 2 - Special.LogSqrt2Pi) : Math.Abs(Error);
        }
    }

    /// <summary>
    /// The sum of the log predictive densities of the patients followed beyond the arm's last time in the early cut, given that they were
    /// alive then. Higher is better; NaN if there are none.
    /// </summary>
    public double LogScore { get; } = double.NaN;

    /// <summary>How far <see cref="LogScore"/> is below the arm's best.</summary>
    public double LogScoreGap { get; } = double.NaN;

    /// <summary>The standard error of <see cref="LogScoreGap"/>, from its scatter between patients.</summary>
    public double LogScoreGapStandardError { get; } = double.NaN;
}
