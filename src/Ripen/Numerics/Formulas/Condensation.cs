namespace Ripen.Numerics.Formulas;

/// <summary>
/// Replaces many weighted values by the few nodes and weights of their own Gauss rule, which averages any polynomial of
/// degree below twice the number of nodes exactly. An average of curves over thousands of patients then costs a dozen
/// curves.
/// </summary>
internal sealed class Condensation(double[] shares) : Operation
{
    public const int Nodes = 12;

    // Values closer than this act as one.
    private const double LeastSpread = 1e-5;

    [ThreadStatic]
    private static double[]? scratch;

    /// <summary>The nodes, then their weights, for values whose shares add up to 1.</summary>
    public static Expr Of(Expr values, double[] shares) => Expr.Apply(new Condensation(shares), 2 * Nodes, values);

    public override void Forward(Slot result, Slot[] inputs, double[] values)
    {
        Span<double> nodes = result.In(values)[..Nodes];
        Span<double> weights = result.In(values)[Nodes..];
        Span<double> links = stackalloc double[Nodes];
        int count = Recurrence(inputs[0].In(values), nodes, links);
        weights.Clear();
        GaussRule.FromRecurrence(nodes[..count], links[..count], weights[..count]);
        for (int j = count; j < Nodes; j++)
            nodes[j] = nodes[0];
    }

    // The rule is a function of the first moments, and its derivative in a value is the slope of the Hermite
    // interpolant there.
    public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
    {
        Span<double> rule = result.In(values);
        Span<double> adjoint = result.In(adjoints);
        Span<double> at = stackalloc double[2 * Nodes];
        Span<double> terms = stackalloc double[2 * Nodes];

        // Newton's divided differences, with each node taken twice: for its value, and for its slope.
        int size = 0;
        while (size < 2 * Nodes && rule[Nodes + size / 2] > 0)
        {
            at[size] = rule[size / 2];
            terms[size] = adjoint[Nodes + size / 2];
            size++;
        }
        for (int order = 1; order < size; order++)
        {
            for (int j = size - 1; j >= order; j--)
            {
                bool isRepeatedNode = order == 1 && j % 2 == 1;
                terms[j] = isRepeatedNode
                    ? adjoint[j / 2] / rule[Nodes + j / 2]
                    : (terms[j] - terms[j - 1]) / (at[j] - at[j - order]);
            }
        }
        for (int i = 0; i < shares.Length; i++)
        {
            double x = values[inputs[0].Start + i];
            double value = 0;
            double slope = 0;
            for (int j = size - 1; j >= 0; j--)
            {
                slope = slope * (x - at[j]) + value;
                value = value * (x - at[j]) + terms[j];
            }
            adjoints[inputs[0].Start + i] += shares[i] * slope;
        }
    }

    // Lanczos's three-term recurrence of the polynomials that are orthonormal over the values.
    private int Recurrence(ReadOnlySpan<double> x, Span<double> centres, Span<double> links)
    {
        int n = x.Length;
        if (scratch is null || scratch.Length < 3 * n)
            scratch = new double[3 * n];
        Span<double> previous = scratch.AsSpan(0, n);
        Span<double> current = scratch.AsSpan(n, n);
        Span<double> next = scratch.AsSpan(2 * n, n);
        for (int i = 0; i < n; i++)
        {
            previous[i] = 0;
            current[i] = Math.Sqrt(shares[i]);
        }
        for (int k = 0; ; k++)
        {
            for (int i = 0; i < n; i++)
                next[i] = x[i] * current[i];
            centres[k] = Simd.Dot(next, current);
            Simd.AddScaled(next, -centres[k], current);
            Simd.AddScaled(next, k == 0 ? 0 : -links[k - 1], previous);
            links[k] = Math.Sqrt(Simd.Dot(next, next));
            if (k == Nodes - 1 || !(links[k] > LeastSpread * Math.Max(1, 100 * links[0])))
                return k + 1;
            current.CopyTo(previous);
            current.Clear();
            Simd.AddScaled(current, 1 / links[k], next);
        }
    }
}
