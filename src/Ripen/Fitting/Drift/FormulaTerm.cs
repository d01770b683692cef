using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>Any log density as a term, with its information from differences of its exact gradient.</summary>
internal sealed class FormulaTerm(ILogDensity density) : ICurvedTerm
{
    private const double Step = 1e-5;

    public double At(ReadOnlySpan<double> point) => density.Evaluate(point, []);

    public void AddDerivatives(ReadOnlySpan<double> point, Span<double> gradient, Matrix information)
    {
        var here = new double[point.Length];
        var there = new double[point.Length];
        double[] moved = point.ToArray();
        if (!double.IsFinite(density.Evaluate(point, here)))
            return;
        Simd.AddScaled(gradient, 1, here);
        for (int i = 0; i < point.Length; i++)
        {
            moved[i] += Step;
            bool isInside = double.IsFinite(density.Evaluate(moved, there));
            moved[i] = point[i];
            if (!isInside)
                continue;
            for (int j = 0; j < point.Length; j++)
            {
                double half = (here[j] - there[j]) / Step / 2;
                information[i, j] += half;
                information[j, i] += half;
            }
        }
    }
}
