using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>
/// Least squares, by projecting on an orthonormal basis of a constant and some regressors, which Gram and Schmidt's
/// method builds. What it gives lasts until it is disposed of.
/// </summary>
internal sealed class Projection : IDisposable
{
    // A regressor of which less than this share is new adds nothing but rounding.
    private const double LeastNew = 1e-7;

    private readonly SpareArrays spare = new();
    private readonly List<double[]> basis = [];

    public Projection(int rows)
    {
        basis.Add(spare.Take(rows));
        Array.Fill(basis[0], 1 / Math.Sqrt(rows));
    }

    public void Add(double[] regressor)
    {
        double[] rest = spare.CopyOf(regressor);
        foreach (double[] unit in basis)
            Simd.AddScaled(rest, -Simd.Dot(unit, rest), unit);
        double length = Math.Sqrt(Simd.Dot(rest, rest));
        if (length <= LeastNew * Math.Sqrt(Simd.Dot(regressor, regressor)))
            return;
        foreach (ref double value in rest.AsSpan())
            value /= length;
        basis.Add(rest);
    }

    /// <summary>Adds x, x², and so on up to a degree.</summary>
    public void AddPowers(double[] x, int degree)
    {
        using var own = new SpareArrays();
        double[] power = own.CopyOf(x);
        for (int exponent = 1; exponent <= degree; exponent++)
        {
            Add(power);
            Simd.Multiply(power, x);
        }
    }

    /// <summary>The fitted values of a response.</summary>
    public double[] Of(double[] response)
    {
        double[] fitted = spare.Zeros(response.Length);
        foreach (double[] unit in basis)
            Simd.AddScaled(fitted, Simd.Dot(unit, response), unit);
        return fitted;
    }

    public void Dispose() => spare.Dispose();
}
