using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>A mixture of multivariate t distributions, one a mode. As an independence proposal it carries a chain across valleys that no trajectory crosses.</summary>
internal sealed class ModeJumps
{
    private const double Freedom = 4;

    // Laplace's weights can be far out, so every mode keeps a part of this share.
    private const double EvenShare = 0.3;

    private readonly IReadOnlyList<Mode> modes;
    private readonly Matrix[] spreads;
    private readonly double[] shares, logHeights;

    public ModeJumps(ILogDensity density, IReadOnlyList<Mode> modes)
    {
        this.modes = modes;
        (spreads, shares, logHeights) = (new Matrix[modes.Count], new double[modes.Count], new double[modes.Count]);
        var logMasses = new double[modes.Count];
        for (int k = 0; k < modes.Count; k++)
        {
            spreads[k] = modes[k].Spread();
            logMasses[k] = density.Evaluate(modes[k].Point, []) + spreads[k].LogDiagonal();
        }
        double logTotal = Special.LogSumExp(logMasses);
        for (int k = 0; k < modes.Count; k++)
        {
            shares[k] = (1 - EvenShare) * Math.Exp(logMasses[k] - logTotal) + EvenShare / modes.Count;
            logHeights[k] = Math.Log(shares[k]) - spreads[k].LogDiagonal();
        }
    }

    public void Draw(RandomSource random, Span<double> point, Span<double> scratch)
    {
        int k = 0;
        for (double rest = random.Uniform() - shares[0]; rest > 0 && k < shares.Length - 1; rest -= shares[k])
            k++;
        double stretch = Math.Sqrt(Freedom / (2 * random.Gamma(Freedom / 2)));
        for (int i = 0; i < scratch.Length; i++)
            scratch[i] = stretch * random.Normal();
        spreads[k].Times(scratch, point);
        Simd.AddScaled(point, 1, modes[k].Point);
    }

    /// <summary>The log density, up to a constant.</summary>
    public double LogDensity(ReadOnlySpan<double> point, Span<double> scratch)
    {
        double total = double.NegativeInfinity;
        for (int k = 0; k < shares.Length; k++)
        {
            point.CopyTo(scratch);
            Simd.AddScaled(scratch, -1, modes[k].Point);
            spreads[k].SolveLower(scratch);
            total = Special.LogSumExp(total, logHeights[k] - (Freedom + point.Length) / 2 * Math.Log(1 + Simd.Dot(scratch, scratch) / Freedom));
        }
        return total;
    }
}
