using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>A peak of a density, with the covariance of the normal that approximates it there.</summary>
internal sealed record Mode(double[] Point, Matrix Covariance)
{
    /// <summary>The different proper maxima among the ends of several searches, best first, without those too low to hold any weight.</summary>
    public static List<Mode> Distinct(IReadOnlyList<Maximum> maxima)
    {
        const double NegligibleDrop = 30;
        var drops = new double[maxima.Count];
        for (int i = 0; i < drops.Length; i++)
            drops[i] = -maxima[i].Value;
        int[] order = Sorting.Order(drops);
        var modes = new List<Mode>();
        foreach (int i in order)
        {
            if (maxima[i].Covariance is { } covariance && drops[i] < drops[order[0]] + NegligibleDrop && !modes.Exists(mode => mode.IsNear(maxima[i].Point)))
                modes.Add(new(maxima[i].Point, covariance));
        }
        return modes;
    }

    /// <summary>The covariance's Cholesky factor; the identity if there is none, which only costs a sampler a longer warm-up.</summary>
    public Matrix Spread() => Covariance.Cholesky() ?? Matrix.Identity(Point.Length);

    private bool IsNear(double[] point)
    {
        double[] gap = [.. point];
        Simd.AddScaled(gap, -1, Point);
        Spread().SolveLower(gap);
        return Simd.Dot(gap, gap) < 0.1;
    }
}
