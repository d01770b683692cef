using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>The EVSI at any follow-up: a monotone cubic, in the square root of time, through zero and the computed values.</summary>
internal sealed class EvsiCurve
{
    private readonly double[] times;
    private readonly double[] errors;
    private readonly MonotoneCurve curve;

    /// <summary>True values never fall and never pass the ceiling, so estimates that do are pooled and capped.</summary>
    public EvsiCurve(double[] followUps, InformationValue[] estimates, InformationValue ceiling)
    {
        double[] values = Array.ConvertAll(MonotoneCurve.Isotonic(Array.ConvertAll(estimates, static each => each.Value)), value => Math.Min(value, ceiling.Value));
        (times, errors) = ([0, .. followUps], [0, .. Array.ConvertAll(estimates, static each => each.StandardError)]);
        curve = new(Array.ConvertAll(times, Math.Sqrt), [0, .. values]);
        for (int i = 0; i < values.Length; i++)
        {
            double change = Math.Abs(values[i] - estimates[i].Value);
            Adjusted |= change > 0;
            AdjustedBeyondError |= change > 3 * (estimates[i].StandardError + ceiling.StandardError) + 1e-3 * ceiling.Value;
        }
    }

    public bool Adjusted { get; }

    public bool AdjustedBeyondError { get; }

    /// <summary>The longest follow-up computed.</summary>
    public double Longest => times[^1];

    public InformationValue At(double followUp)
    {
        int next = Math.Clamp(Sorting.CountBelow(times, followUp), 1, times.Length - 1);
        // Up to the first computed value it is a straight line, as the cost of waiting is, so that no gain is invented there.
        double value = followUp < times[1] ? curve[Math.Sqrt(times[1])] * followUp / times[1] : curve[Math.Sqrt(followUp)];
        return new(value, double.Lerp(errors[next - 1], errors[next], Math.Min(1, (followUp - times[next - 1]) / (times[next] - times[next - 1]))));
    }
}
