using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>
/// Steadies importance weights by replacing the largest with quantiles of a generalized Pareto distribution (Vehtari
/// and others 2024).
/// </summary>
internal static class ParetoSmoothing
{
    /// <summary>Above this shape k, estimates from the weights cannot be trusted.</summary>
    public const double WorstShape = 0.7;

    private const int LeastTail = 5;
    private const double LevelTail = 1e-12;

    // The fitted shape is drawn towards this one by the weight of so many values.
    private const double PriorShape = 0.5;
    private const int PriorCount = 10;

    /// <summary>How many of the largest weights are smoothed.</summary>
    public static int TailLength(int draws) => (int)Math.Ceiling(Math.Min(0.2 * draws, 3 * Math.Sqrt(draws)));

    /// <summary>Smooths log weights in place, without normalising them, and returns the tail's shape k.</summary>
    public static double Smooth(Span<double> logWeights)
    {
        int[] order = Sorting.Order(logWeights);
        var tail = new double[TailLength(order.Length)];
        int start = order.Length - tail.Length;
        if (start < 1)
            return double.PositiveInfinity;
        for (int i = 0; i < tail.Length; i++)
            tail[i] = logWeights[order[start + i]];
        double shape = SmoothTail(tail, logWeights[order[start - 1]]);
        for (int i = 0; i < tail.Length; i++)
            logWeights[order[start + i]] = tail[i];
        return shape;
    }

    /// <summary>
    /// The same for the largest log weights alone, in rising order, given the next largest. Too short a tail has
    /// infinite k, and a level one has 0.
    /// </summary>
    public static double SmoothTail(Span<double> tail, double cutoff)
    {
        int count = tail.Length;
        if (count < LeastTail || double.IsNegativeInfinity(cutoff))
            return double.PositiveInfinity;
        double largest = tail[^1];
        double floor = Simd.Exp(Simd.All(cutoff - largest)).ToScalar();
        if (largest - cutoff < LevelTail)
            return 0;
        var excess = new double[4 * Simd.Padded((count + 3) / 4)];
        tail.CopyTo(excess);
        Span<Lanes> lanes = Simd.AsLanes(excess);
        foreach (ref Lanes value in lanes)
            value = Simd.Exp(value - Simd.All(largest)) - Simd.All(floor);
        excess.AsSpan(count).Clear();

        (double shape, double scale) = Fit(excess, count);
        if (!double.IsFinite(shape))
            return double.PositiveInfinity;

        // The value of rank z, from 1, becomes the quantile σ·((1 − p)⁻ᵏ − 1)/k at p = (z − ½)/count. None may pass
        // the largest raw weight.
        Lanes rank = Vector256.Create(0.5, 1.5, 2.5, 3.5);
        foreach (ref Lanes value in lanes)
        {
            Lanes logUpperTail = Simd.Log(Simd.All(1) - rank / Simd.All(count));
            Lanes quantile = Simd.All(scale / shape) * Simd.ExpM1(Simd.All(-shape) * logUpperTail);
            value = Simd.Min(Simd.Log(quantile + Simd.All(floor)), Lanes.Zero) + Simd.All(largest);
            rank += Simd.All(Simd.Width);
        }
        excess.AsSpan(0, count).CopyTo(tail);
        return shape;
    }

    // Zhang and Stephens's (2009) posterior mean of the slope θ = k/σ over a grid. Given θ, the best shape is
    // k = mean of log(1 + θ·x), and the profile log likelihood is n·(log(θ/k) − k − 1).
    // values.
    private static (double Shape, double Scale) Fit(double[] excess, int count)
    {
        int quartile = (int)(count / 4.0 + 0.5) - 1;
        int points = 30 + (int)Math.Sqrt(count);
        // Weights tied with the cutoff would leave the grid without a scale.
        while (excess[quartile] == 0)
            quartile++;
        Span<double> slopes = stackalloc double[points];
        Span<double> logLikelihoods = stackalloc double[points];
        for (int j = 0; j < points; j++)
        {
            slopes[j] = (Math.Sqrt(points / (j + 0.5)) - 1) / (3 * excess[quartile]) - 1 / excess[count - 1];
            double k = ShapeAt(slopes[j], excess, count);
            logLikelihoods[j] = k == 0 ? double.NegativeInfinity : count * (Math.Log(slopes[j] / k) - k - 1);
        }
        double logTotal = Special.LogSumExp(logLikelihoods);
        double slope = 0;
        for (int j = 0; j < points; j++)
            slope += slopes[j] * Math.Exp(logLikelihoods[j] - logTotal);
        double shape = ShapeAt(slope, excess, count);
        return ((count * shape + PriorCount * PriorShape) / (count + PriorCount), shape / slope);
    }

    private static double ShapeAt(double slope, double[] excess, int count)
    {
        // One logarithm serves a product of four terms.
        Lanes sum = Lanes.Zero;
        Lanes one = Simd.All(1);
        Lanes by = Simd.All(slope);
        ReadOnlySpan<Lanes> x = Simd.ReadLanes(excess);
        for (int i = 0; i < x.Length; i += 4)
        {
            Lanes firstPair = Simd.MulAdd(by, x[i], one) * Simd.MulAdd(by, x[i + 1], one);
            Lanes secondPair = Simd.MulAdd(by, x[i + 2], one) * Simd.MulAdd(by, x[i + 3], one);
            sum += Simd.Log(firstPair * secondPair);
        }
        return Vector256.Sum(sum) / count;
    }
}
