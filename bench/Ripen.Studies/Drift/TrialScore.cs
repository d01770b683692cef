using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Studies;

/// <summary>One prediction from the early data, judged by the later. All figures are in per cent.</summary>
/// <param name="Trial">The trial.</param>
/// <param name="Quantity">What was predicted:
/// an arm's "mean", "tail" or survival "at the cut", or its "gain" or "tail ratio" over the control.</param>
/// <param name="Error">The prediction less what was observed.</param>
/// <param name="Width">The width of its 95% limits.</param>
/// <param name="Miss">How far the observation fell outside the limits, once they allow for its own noise.</param>
/// <param name="IntervalScore">The width of those limits, plus 40 times any miss (Gneiting and Raftery 2007).</param>
internal sealed record TrialScore(
    PastTrial Trial, string Quantity, double Error, double Width, double Miss, double IntervalScore)
{
    private const int Steps = 24;

    /// <summary>Judges draws of the curves that were fitted to the early data.</summary>
    public static List<TrialScore> Of(PastTrial trial, CurveDraws draws)
    {
        double cut = trial.Early.LastTime;
        double[] times = [.. Enumerable.Range(0, 2 * Steps + 1).Select(step => step <= Steps
            ? cut * step / Steps
            : double.Lerp(cut, trial.Until, (step - Steps) / (double)Steps))];
        List<TrialScore> scores = [];
        (double[] Means, double[] Tails, LaterTruth Truth) control = Predict(0);
        for (int arm = 0; arm < trial.Early.Arms.Count; arm++)
        {
            (double[] means, double[] tails, LaterTruth truth) = arm == 0 ? control : Predict(arm);
            scores.Add(Judge("mean", means, truth.Mean, truth.Mean.Value));
            if (truth.Tail is not null)
                scores.Add(Judge("tail", tails, truth.Tail, 1));
            if (arm == 0)
                continue;
            double typical = (truth.Mean.Value + control.Truth.Mean.Value) / 2;
            scores.Add(Judge("gain", Minus(means, control.Means), truth.Mean.Minus(control.Truth.Mean), typical));
            if (truth.Tail is not null && control.Truth.Tail is not null)
                scores.Add(Judge("tail ratio", Minus(tails, control.Tails), truth.Tail.Minus(control.Truth.Tail), 1));
        }
        return scores;

        (double[], double[], LaterTruth) Predict(int arm)
        {
            Arm early = trial.Early.Arms[arm];
            double[][] curves = draws.Survival(early.Name, times);
            double[] means = Array.ConvertAll(curves, curve => Area(times, curve));
            double[] tails = Array.ConvertAll(curves, curve => LogTail(curve[Steps], curve[^1]));
            if (early.Events > 0)
            {
                var observed = KaplanMeier.Of(early);
                double greenwood = 2 * Special.Z95 * observed.Survival[^1] * Math.Sqrt(observed.VarianceOfLog[^1]);
                double[] atCut = Array.ConvertAll(curves, curve => curve[Steps]);
                scores.Add(Judge("at the cut", atCut, new(observed.Survival[^1], 0), greenwood));
            }
            Arm later = trial.Later.Arms[trial.Later.IndexOf(early.Name)];
            return (means, tails, LaterTruth.Of(early, later, cut, trial.Until));
        }

        TrialScore Judge(string quantity, double[] values, Observed observed, double scale) =>
            Of(trial, quantity, values, observed, scale);
    }

    private static TrialScore Of(PastTrial trial, string quantity, double[] values, Observed observed, double scale)
    {
        var estimate = new Estimate(double.NaN, values);
        double noise = Special.Z95 * Math.Sqrt(observed.Variance);
        double lower = estimate.Median - double.Hypot(estimate.Median - estimate.Lower, noise);
        double upper = estimate.Median + double.Hypot(estimate.Upper - estimate.Median, noise);
        double miss = Math.Max(0, Math.Max(lower - observed.Value, observed.Value - upper));
        double unit = 100 / scale;
        double error = estimate.Mean - observed.Value;
        double width = estimate.Upper - estimate.Lower;
        return new(trial, quantity, unit * error, unit * width, unit * miss, unit * (upper - lower + 40 * miss));
    }

    private static double[] Minus(double[] values, double[] others) => [.. values.Zip(others, (a, b) => a - b)];

    private static double Area(double[] times, double[] survival) => Enumerable.Range(1, times.Length - 1)
        .Sum(i => (times[i] - times[i - 1]) * (survival[i] + survival[i - 1]) / 2);

    private static double LogTail(double atCut, double atEnd) =>
        Math.Log(Math.Clamp(Math.Log(Math.Max(atCut, 1e-300) / Math.Max(atEnd, 1e-300)), 1e-3, 1e3));
}
