using Ripen.Numerics.Formulas;

namespace Ripen.Inference;

/// <summary>A log density given as a scalar expression.</summary>
internal sealed class FormulaDensity : ILogDensity
{
    private readonly Formula formula;
    private readonly Evaluator evaluator;
    private readonly double[] weights;

    public FormulaDensity(Expr logDensity, int dimension) : this(new Formula(logDensity), dimension, [1]) { }

    /// <summary>The weighted sum of a formula's outputs, so that one formula serves many data sets.</summary>
    public FormulaDensity(Formula formula, int dimension, double[] weights)
    {
        this.formula = formula;
        evaluator = formula.NewEvaluator();
        Dimension = dimension;
        this.weights = weights;
    }

    public int Dimension { get; }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        evaluator.Evaluate(point);
        double value = 0;
        int used = 0;
        for (int output = 0; used < weights.Length; output++)
        {
            ReadOnlySpan<double> terms = evaluator[output];
            value += Numerics.Simd.Dot(terms, weights.AsSpan(used));
            used += terms.Length;
        }

        // This sum is finite only if the value and every slope are.
        double check = value;
        if (!gradient.IsEmpty && double.IsFinite(value))
        {
            evaluator.Gradient(weights, gradient);
            foreach (double slope in gradient)
                check += slope;
        }
        return double.IsFinite(check) ? value : double.NegativeInfinity;
    }

    public ILogDensity Copy() => new FormulaDensity(formula, Dimension, weights);
}
