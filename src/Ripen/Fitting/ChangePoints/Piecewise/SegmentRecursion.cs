using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// For one β, the sum of prior times marginal likelihood over every way to cut the deaths into segments, by Fearnhead's (2006) recursion.
/// It takes time in the square of the number of stops.
/// </summary>
internal sealed class SegmentRecursion
{
    private readonly EventSteps steps;
    private readonly Stops stops;

    // [n][s]: the log of the sum over all ways for n segments to end at stop s.
    private readonly double[][] forward;

    public SegmentRecursion(EventSteps steps, Stops stops, double priorExposure, int mostChanges)
    {
        (this.steps, this.stops, PriorExposure) = (steps, stops, priorExposure);
        int length = Padded(stops.Count), layers = mostChanges + 2;
        forward = new double[layers][];

        // The same sums as shares of each stop's largest, so that one exponential serves every number of segments.
        var shares = new double[layers][];
        double[] largest = Impossible(length), segment = new double[length], terms = new double[length];
        for (int n = 0; n < layers; n++)
            (forward[n], shares[n]) = (Impossible(length), new double[length]);
        (forward[0][0], shares[0][0], largest[0]) = (0, 1, 0);
        for (int stop = 1; stop < stops.Count; stop++)
        {
            Span<double> logs = Segments(stop, segment), weights = terms.AsSpan(0, logs.Length);
            double scale = Exponentiate(logs, largest, weights);
            for (int n = 1; n < layers; n++)
            {
                double sum = Dot(weights, shares[n - 1]);
                forward[n][stop] = stops.LogSizes[stop] + (n == 1 ? logs[0] : sum > 1e-250 ? scale + Math.Log(sum) : double.NaN);
            }
            for (int n = 1; n < layers; n++)
            {
                // A number of segments that fits very much worse than the best needs its own scale.
                if (double.IsNaN(forward[n][stop]))
                    forward[n][stop] = stops.LogSizes[stop] + Exponentiate(logs, forward[n - 1], weights) + Math.Log(Statistics.Sum(weights));
                largest[stop] = Math.Max(largest[stop], forward[n][stop]);
            }
            for (int n = 1; n < layers && double.IsFinite(largest[stop]); n++)
                shares[n][stop] = Math.Exp(forward[n][stop] - largest[stop]);
        }
    }

    public double PriorExposure { get; }

    /// <summary>The log marginal likelihood of this many changes, given β.</summary>
    public double LogMarginal(int changes) => forward[changes + 1][stops.Count - 1] - steps.LogPlacings(changes);

    /// <summary>Draws the stops of as many changes as the span holds, last first. The scratch space has the padded number of stops.</summary>
    public void Draw(Span<int> changes, RandomSource random, double[] scratch)
    {
        for (int n = changes.Length, stop = stops.Count - 1; n > 0; n--)
        {
            Span<double> weights = Segments(stop, scratch);
            Exponentiate(weights, forward[n], weights);
            changes[n - 1] = stop = random.Choose(weights);
        }
    }

    private static double[] Impossible(int length)
    {
        var logs = new double[length];
        for (int i = 0; i < length; i++)
            logs[i] = double.NegativeInfinity;
        return logs;
    }

    // result = exp(a + b − scale), the scale being the largest sum; it is returned.
    private static double Exponentiate(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        ReadOnlySpan<Lanes> first = ReadLanes(a), second = ReadLanes(b);
        Span<Lanes> sums = AsLanes(result);
        Lanes top = All(double.MinValue);
        for (int i = 0; i < sums.Length; i++)
            top = Max(sums[i] = first[i] + second[i], top);
        double scale = Math.Max(Math.Max(top[0], top[1]), Math.Max(top[2], top[3]));
        for (int i = 0; i < sums.Length; i++)
            sums[i] = Exp(sums[i] - All(scale));
        return scale;
    }

    // EventSteps.LogMarginal from every earlier stop to this one, padded with −∞.
    private Span<double> Segments(int stop, double[] space)
    {
        Span<double> logs = space.AsSpan(0, Padded(stop));
        int[] places = stops.Places;
        double[] deathsBy = stops.Deaths;
        for (int from = 0; from < stop; from++)
            logs[from] = steps.LogGap(places[from], places[stop]) + steps.LogFactorial(deathsBy[stop] - deathsBy[from]);
        Span<Lanes> lanes = AsLanes(logs);
        ReadOnlySpan<Lanes> deaths = ReadLanes(deathsBy), exposure = ReadLanes(stops.Exposure);
        Lanes logPrior = All(Math.Log(PriorExposure)), shape = All(deathsBy[stop] + 1), end = All(stops.Exposure[stop]);
        for (int i = 0; i < lanes.Length; i++)
            lanes[i] += MulAdd(deaths[i] - shape, Log(end - exposure[i] + All(PriorExposure)), logPrior);
        for (int from = stop; from < logs.Length; from++)
            logs[from] = double.NegativeInfinity;
        return logs;
    }
}
