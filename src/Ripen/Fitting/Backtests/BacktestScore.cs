using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>One model's prediction for one arm, against what the later cut showed.</summary>
public sealed class BacktestScore
{
    /// <summary>The score, from each patient's weighted log predictive density under this model and the best.</summary>
    internal BacktestScore(
        string model, string arm, double time, Estimate predicted, KaplanMeier observed, double[] logs, double[] best)
    {
        Model = model;
        Arm = arm;
        Time = time;
        Predicted = predicted;
        Observed = observed.RestrictedMean(time);
        ObservedStandardError = observed.RestrictedMeanStandardError(time);
        if (logs.Length == 0)
            return;

        // A sum of n patients' gaps has the standard error √(n × their variance).
        double[] gaps = [.. best];
        Simd.AddScaled(gaps, -1, logs);
        LogScore = Statistics.Sum(logs);
        LogScoreGap = Statistics.Sum(gaps);
        LogScoreGapStandardError = Math.Sqrt(gaps.Length * Statistics.Variance(gaps));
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

    /// <summary>
    /// The size of <see cref="Error"/>, averaged over the normal uncertainty of <see cref="Observed"/>.
    /// </summary>
    public double ExpectedAbsoluteError
    {
        get
        {
            // The mean of a folded normal: error·(2Φ(z) − 1) + 2·se·φ(z), with z = error/se.
            double z = Error / ObservedStandardError;
            if (!double.IsFinite(z))
                return Math.Abs(Error);
            double density = Math.Exp(-z * z / 2 - Special.LogSqrt2Pi);
            return Error * (2 * Special.NormalCdf(z) - 1) + 2 * ObservedStandardError * density;
        }
    }

    /// <summary>
    /// The sum of the log predictive densities of the patients followed beyond the arm's last time in the early cut,
    /// given that they were alive then, each times its case weight. Higher is better; NaN if there are none.
    /// </summary>
    public double LogScore { get; } = double.NaN;

    /// <summary>How far <see cref="LogScore"/> is below the arm's best.</summary>
    public double LogScoreGap { get; } = double.NaN;

    /// <summary>The standard error of <see cref="LogScoreGap"/>, from its scatter between patients.</summary>
    public double LogScoreGapStandardError { get; } = double.NaN;
}
