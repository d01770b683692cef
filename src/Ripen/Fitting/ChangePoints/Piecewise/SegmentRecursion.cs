using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// For one β, the sum of prior × marginal likelihood over every way to cut the deaths into segments, by Fearnhead's
/// (2006) recursion: Fₙ(c) = Σ over earlier candidates b of Fₙ₋₁(b)·M(b, c), where F₀ is 1 at time 0 and M is
/// <see cref="EventSteps.LogMarginal"/>. It takes time in the square of the number of candidates.
/// </summary>
internal sealed class SegmentRecursion
{
    // A scaled sum below this may have lost terms to underflow.
    private const double SmallestSafeSum = 1e-250;

    private readonly EventSteps steps;
    private readonly CandidateChangePoints candidates;

    // [n][c] = log Fₙ(c).
    private readonly double[][] forward;

    public SegmentRecursion(EventSteps steps, CandidateChangePoints candidates, double beta, int mostChanges)
    {
        this.steps = steps;
        this.candidates = candidates;
        Beta = beta;
        int length = Padded(candidates.Count);
        int layers = mostChanges + 2;

        // The same sums as shares of each candidate's largest, so that one exponential serves every n.
        var shares = new double[layers][];
        double[] logLargest = LogSums.Zeros(length);
        forward = new double[layers][];
        for (int n = 0; n < layers; n++)
        {
            forward[n] = LogSums.Zeros(length);
            shares[n] = new double[length];
        }
        forward[0][0] = 0;
        shares[0][0] = 1;
        logLargest[0] = 0;

        var marginalSpace = new double[length];
        var termSpace = new double[length];
        for (int end = 1; end < candidates.Count; end++)
        {
            Span<double> logMarginals = LogMarginalsTo(end, marginalSpace);
            Span<double> terms = termSpace.AsSpan(0, logMarginals.Length);
            double scale = LogSums.ScaledProducts(logMarginals, logLargest, terms);
            forward[1][end] = logMarginals[0];
            for (int n = 2; n < layers; n++)
            {
                double sum = Dot(terms, shares[n - 1]);
                forward[n][end] = sum > SmallestSafeSum ? scale + Math.Log(sum) : double.NaN;
            }
            for (int n = 1; n < layers; n++)
            {
                // A number of segments that fits very much worse than the best needs its own scale.
                if (double.IsNaN(forward[n][end]))
                    forward[n][end] = LogSums.OfProducts(logMarginals, forward[n - 1], terms);
                forward[n][end] += candidates.LogSizes[end];
                logLargest[end] = Math.Max(logLargest[end], forward[n][end]);
            }
            if (!double.IsFinite(logLargest[end]))
                continue;
            for (int n = 1; n < layers; n++)
                shares[n][end] = Math.Exp(forward[n][end] - logLargest[end]);
        }
    }

    /// <summary>β, the rate of the hazards' prior.</summary>
    public double Beta { get; }

    /// <summary>log Fₙ at every candidate, padded with −∞.</summary>
    public double[] LogForward(int segments) => forward[segments];

    /// <summary>The log marginal likelihood of this many changes, given β.</summary>
    public double LogMarginal(int changes) => forward[changes + 1][candidates.Count - 1] - steps.LogPlacings(changes);

    /// <summary>Draws the candidates of as many changes as the span holds, last first.</summary>
    /// <param name="changes">Takes the candidates, in order.</param>
    /// <param name="end">The candidate at which the segment after the last of them ends.</param>
    /// <param name="random">The source of the draw.</param>
    /// <param name="scratch">Space for the padded number of candidates.</param>
    public void Draw(Span<int> changes, int end, RandomSource random, double[] scratch)
    {
        for (int n = changes.Length; n > 0; n--)
        {
            Span<double> weights = LogMarginalsTo(end, scratch);
            LogSums.ScaledProducts(weights, forward[n], weights);
            end = random.Choose(weights);
            changes[n - 1] = end;
        }
    }

    // EventSteps.LogMarginal from every earlier candidate to this one, in vectors, padded with −∞.
    private Span<double> LogMarginalsTo(int end, double[] space)
    {
        Span<double> logs = space.AsSpan(0, Padded(end));
        int[] places = candidates.Places;
        double[] deathsBy = candidates.Deaths;
        for (int from = 0; from < end; from++)
            logs[from] = steps.LogGap(places[from], places[end]) + steps.LogFactorial(deathsBy[end] - deathsBy[from]);

        Span<Lanes> lanes = AsLanes(logs);
        ReadOnlySpan<Lanes> deathsByStart = ReadLanes(deathsBy);
        ReadOnlySpan<Lanes> exposureByStart = ReadLanes(candidates.Exposure);
        Lanes logBeta = All(Math.Log(Beta));
        Lanes shapeByEnd = All(deathsBy[end] + 1);
        Lanes exposureByEnd = All(candidates.Exposure[end]);
        for (int i = 0; i < lanes.Length; i++)
        {
            Lanes logRate = Log(exposureByEnd - exposureByStart[i] + All(Beta));
            lanes[i] += MulAdd(deathsByStart[i] - shapeByEnd, logRate, logBeta);
        }
        for (int from = end; from < logs.Length; from++)
            logs[from] = double.NegativeInfinity;
        return logs;
    }
}
