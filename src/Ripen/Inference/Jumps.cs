using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>
/// A mixture of multivariate t distributions. As an independence proposal it carries a chain across valleys and along
/// ridges in one step.
/// </summary>
internal sealed class Jumps
{
    private const double DegreesOfFreedom = 4;

    // The masses can be far out, so every component keeps a part of this share.
    private const double EvenShare = 0.3;

    private readonly IReadOnlyList<Mode> parts;
    private readonly Matrix[] spreads;
    private readonly double[] shares;
    private readonly double[] logHeights;

    public Jumps(IReadOnlyList<Mode> parts, double[] logMasses)
    {
        this.parts = parts;
        spreads = new Matrix[parts.Count];
        shares = new double[parts.Count];
        logHeights = new double[parts.Count];
        double logTotal = Special.LogSumExp(logMasses);
        for (int k = 0; k < parts.Count; k++)
        {
            spreads[k] = parts[k].Spread();
            shares[k] = (1 - EvenShare) * Math.Exp(logMasses[k] - logTotal) + EvenShare / parts.Count;
            logHeights[k] = Math.Log(shares[k]) - spreads[k].LogDiagonal();
        }
    }

    /// <summary>A component a mode, with the mass that Laplace's approximation gives it.</summary>
    public static Jumps Between(IReadOnlyList<Mode> modes, ILogDensity density)
    {
        var logMasses = new double[modes.Count];
        for (int k = 0; k < logMasses.Length; k++)
            logMasses[k] = density.Evaluate(modes[k].Point, []) + modes[k].Spread().LogDiagonal();
        return new(modes, logMasses);
    }

    public void Draw(RandomSource random, Span<double> point, Span<double> scratch)
    {
        int k = 0;
        double rest = random.Uniform() - shares[0];
        while (rest > 0 && k < shares.Length - 1)
        {
            k++;
            rest -= shares[k];
        }

        // A t vector is a normal one times √(ν/χ²), and χ² on ν degrees of freedom is twice a gamma of shape ν/2.
        double stretch = Math.Sqrt(DegreesOfFreedom / (2 * random.Gamma(DegreesOfFreedom / 2)));
        for (int i = 0; i < scratch.Length; i++)
            scratch[i] = stretch * random.Normal();
        spreads[k].Times(scratch, point);
        Simd.AddScaled(point, 1, parts[k].Point);
    }

    /// <summary>The log density, up to a constant.</summary>
    public double LogDensity(ReadOnlySpan<double> point, Span<double> scratch)
    {
        Span<double> logs = stackalloc double[shares.Length];
        for (int k = 0; k < logs.Length; k++)
        {
            // A t density in d dimensions is proportional to (1 + squared distance/ν)^(−(ν + d)/2).
            double distance = spreads[k].SquaredDistance(point, parts[k].Point, scratch);
            double power = (DegreesOfFreedom + point.Length) / 2;
            logs[k] = logHeights[k] - power * Math.Log(1 + distance / DegreesOfFreedom);
        }
        return Special.LogSumExp(logs);
    }
}
