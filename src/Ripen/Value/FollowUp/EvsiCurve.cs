using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>The EVSI at any follow-up: a monotone cubic, in the square root of time, through the computed values.</summary>
internal sealed class EvsiCurve
{
    // A change within three standard errors, and this share of the ceiling, is simulation error.
    private const double Slack = 1e-3;

    private readonly double[] times;
    private readonly double[] errors;
    private readonly MonotoneCurve curve;

    /// <summary>True values never fall and never pass the ceiling, so estimates that do are pooled and capped.</summary>
    /// <param name="followUps">The lengths at which the EVSI was computed, rising.</param>
    /// <param name="estimates">Its estimate at each.</param>
    /// <param name="ceiling">The value of knowing the curves exactly.</param>
    /// <param name="listed">Those of the lengths that were asked for.</param>
    public EvsiCurve(double[] followUps, InformationValue[] estimates, InformationValue ceiling, double[] listed)
    {
        Listed = listed;
        double[] pooled = MonotoneCurve.Isotonic(Array.ConvertAll(estimates, static each => each.Value));
        double[] values = Array.ConvertAll(pooled, value => Math.Min(value, ceiling.Value));
        times = [0, .. followUps];
        errors = [0, .. PooledErrors(estimates, pooled)];
        curve = new(Array.ConvertAll(times, Math.Sqrt), [0, .. values]);
        for (int i = 0; i < values.Length; i++)
        {
            double change = Math.Abs(values[i] - estimates[i].Value);
            double error = estimates[i].StandardError + ceiling.StandardError;
            Adjusted |= change > 0;
            AdjustedBeyondError |= change > 3 * error + Slack * ceiling.Value;
        }
    }

    /// <summary>The follow-ups that were asked for.</summary>
    public double[] Listed { get; }

    public bool Adjusted { get; }

    public bool AdjustedBeyondError { get; }

    /// <summary>The longest follow-up computed.</summary>
    public double Longest => times[^1];

    public InformationValue At(double followUp)
    {
        int next = Math.Clamp(Sorting.CountBelow(times, followUp), 1, times.Length - 1);
        double share = Math.Min(1, (followUp - times[next - 1]) / (times[next] - times[next - 1]));
        double error = double.Lerp(errors[next - 1], errors[next], share);

        // Up to the first computed value it is a straight line, as the cost of waiting is, so no gain is invented there.
        double value = followUp < times[1] ? share * curve[Math.Sqrt(times[1])] : curve[Math.Sqrt(followUp)];
        return new(value, error);
    }

    // Estimates that were pooled share their mean. They come from the same futures, so it has their mean error. An
    // estimate of 0 has no error of its own, and would otherwise pass off its neighbour's noise as a certain gain.
    private static double[] PooledErrors(InformationValue[] estimates, double[] pooled)
    {
        var errors = new double[estimates.Length];
        int start = 0;
        while (start < errors.Length)
        {
            int end = start + 1;
            double sum = estimates[start].StandardError;
            while (end < errors.Length && pooled[end] == pooled[start])
                sum += estimates[end++].StandardError;
            errors.AsSpan(start..end).Fill(sum / (end - start));
            start = end;
        }
        return errors;
    }
}
