using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>
/// All that the criteria need of one observation's losses (minus its log likelihoods, which are also the log weights
/// that leave it out), gathered a block of draws at a time: moments, sums of exponentials, and the few largest.
/// </summary>
internal sealed class PointwiseTally(int tailLength, double origin)
{
    private const double HighVariance = 0.4;

    // The losses above the cutoff, which is the next largest after a full tail.
    private readonly double[] tail = new double[tailLength];
    private int held;
    private int draws;
    private double cutoff = double.NegativeInfinity;
    private double least = double.PositiveInfinity;
    private double sum;
    private double sumOfSquares;

    // Σ exp(least − loss) over all draws, and Σ exp(loss − cutoff) over those outside the tail.
    private double likelihood;
    private double body;

    /// <summary>Takes in more draws. The scratch space must be longer than they and the tail together.</summary>
    public void Add(ReadOnlySpan<double> losses, Span<double> scratch)
    {
        double limit = cutoff;
        double lowest = Math.Min(least, AddMoments(losses));
        tail.AsSpan(0, held).CopyTo(scratch);
        int candidates = held + CopyAbove(limit, losses, scratch[held..]);
        likelihood = likelihood * Math.Exp(lowest - least) + SumOfExponentials(losses, -1, lowest);
        least = lowest;

        if (candidates > tail.Length)
        {
            cutoff = Sorting.Select(scratch[..candidates], candidates - tail.Length - 1);
            body = body * Math.Exp(limit - cutoff) + SumOfExponentials(tail.AsSpan(0, held), 1, cutoff);
        }
        body += SumOfExponentials(losses, 1, cutoff);
        held = CopyAbove(cutoff, scratch[Math.Max(0, candidates - tail.Length)..candidates], tail);
    }

    /// <summary>This observation's terms.</summary>
    public PointwiseCriteria Criteria()
    {
        // Losses tied with the cutoff fill the tail.
        tail.AsSpan(held).Fill(cutoff);
        double[] raw = Sorting.Sorted(tail);
        raw.AsSpan().CopyTo(tail);
        double shape = ParetoSmoothing.SmoothTail(tail, cutoff);
        double largest = raw[^1];
        double rest = (body - (tail.Length - held)) * Math.Exp(cutoff - largest);
        double logWeight = largest + Math.Log(rest + SumOfExponentials(raw, 1, largest));
        double logSmoothedWeight = largest + Math.Log(rest + SumOfExponentials(tail, 1, largest));

        // A raw weight times its likelihood is 1, so Σ weight·likelihood is the count of draws outside the tail plus
        // Σ smoothed/raw inside it.
        Simd.AddScaled(tail, -1, raw);
        double raise = 0;
        foreach (double change in tail)
            raise = change > raise ? change : raise;
        double weightedLikelihood = draws - tail.Length + Math.Exp(raise) * SumOfExponentials(tail, 1, raise);

        double variance = (sumOfSquares - sum * sum / draws) / (draws - 1);

        // Vehtari, Gelman and Gabry (2017), each times −2:
        //   WAIC = log(mean likelihood) − variance of the log likelihood,
        //   LOO = log(Σ weight·likelihood / Σ weight), with smoothed weights,
        //   PML = −log(mean of 1/likelihood).
        return new(
            Waic: 2 * (variance + least - Math.Log(likelihood / draws)),
            Looic: 2 * (logSmoothedWeight - Math.Log(weightedLikelihood)),
            Pml: 2 * (logWeight - Math.Log(draws)),
            BadParetoCount: shape > ParetoSmoothing.WorstShape ? 1 : 0,
            HighVarianceCount: variance > HighVariance ? 1 : 0);
    }

    private static int CopyAbove(double limit, ReadOnlySpan<double> values, Span<double> target)
    {
        int count = 0;
        foreach (double value in values)
        {
            target[count] = value;
            count += value > limit ? 1 : 0;
        }
        return count;
    }

    // Returns the least of the losses.
    private double AddMoments(ReadOnlySpan<double> losses)
    {
        Lanes centre = Simd.All(origin);
        Lanes first = Lanes.Zero;
        Lanes second = Lanes.Zero;
        Lanes lowest = centre;
        foreach (Lanes loss in Simd.ReadLanes(losses))
        {
            first = first + (loss - centre);
            second = Simd.MulAdd(loss - centre, loss - centre, second);
            lowest = Simd.Min(lowest, loss);
        }
        draws = draws + losses.Length;
        sum = sum + Vector256.Sum(first);
        sumOfSquares = sumOfSquares + Vector256.Sum(second);
        double smallest = Math.Min(Math.Min(lowest[0], lowest[1]), Math.Min(lowest[2], lowest[3]));
        foreach (double loss in losses[(losses.Length & -Simd.Width)..])
        {
            sum = sum + loss - origin;
            sumOfSquares = sumOfSquares + (loss - origin) * (loss - origin);
            smallest = Math.Min(smallest, loss);
        }
        return smallest;
    }

    // Σ exp(sign·(value − reference)) over the terms that are at most 1.
    private static double SumOfExponentials(ReadOnlySpan<double> values, double sign, double reference)
    {
        Lanes sums = Lanes.Zero;
        foreach (Lanes value in Simd.ReadLanes(values))
        {
            Lanes power = (value - Simd.All(reference)) * Simd.All(sign);
            sums += Simd.Exp(power) & Vector256.LessThanOrEqual(power, Lanes.Zero);
        }
        double total = Vector256.Sum(sums);
        foreach (double value in values[(values.Length & -Simd.Width)..])
            total += sign * (value - reference) <= 0 ? Math.Exp(sign * (value - reference)) : 0;
        return total;
    }
}
