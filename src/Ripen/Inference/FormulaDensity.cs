using Ripen.Numerics.Formulas;

namespace Ripen.Inference;

/// <summary>A log density given as a scalar expression.</summary>
internal sealed class FormulaDensity : ILogDensity
{
    private readonly Formula formula;
    private readonly Evaluator evaluator;

    public FormulaDensity(Expr logDensity, int dimension) : this(new Formula(logDensity), dimension) { }

    private FormulaDensity(Formula formula, int dimension) => (this.formula, evaluator, Dimension) = (formula, formula.NewEvaluator(), dimension);

    public int Dimension { get; }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        evaluator.Evaluate(point);
        double value = evaluator[0][0], check = value;
        if (!gradient.IsEmpty && double.IsFinite(value))
        {
            evaluator.Gradient([1], gradient);
            foreach (double slope in gradient)
                check += slope;
        }
        return double.IsFinite(check) ? value : double.NegativeInfinity;
    }

    public ILogDensity Copy() => new FormulaDensity(formula, Dimension);
}
