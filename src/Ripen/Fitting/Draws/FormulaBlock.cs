using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>Draws that each hold a choice among some formulas for curves, and a point for it.</summary>
/// <param name="arms">The arms, by their places in the trial.</param>
/// <param name="formulas">For each choice, the curves by the arms' places in the trial.</param>
/// <param name="choices">Each draw's choice.</param>
/// <param name="points">Each draw's point, a row each.</param>
internal class FormulaBlock(int[] arms, IReadOnlyList<Curve[]> formulas, int[] choices, Matrix points)
    : DrawBlock(arms, choices.Length)
{
    public int[] Choices => choices;

    public Matrix Points => points;

    public override IEnumerable<double> Breaks =>
        formulas.SelectMany(curves => Arms.SelectMany(arm => curves[arm].Breaks));

    /// <summary>A block of one draw, for curves that depend on no parameter.</summary>
    public static FormulaBlock Of(int[] arms, Curve[] curves) => new(arms, [curves], [0], new(1, 0));

    /// <summary>The cumulative hazards of these curves, and then their log hazards if wanted.</summary>
    public static Formula Compile(Curve[] curves, double[] times, bool hazards = false)
    {
        if (!hazards)
            return new(Array.ConvertAll(curves, curve => curve.CumulativeAt(times)));
        Hazard[] both = Array.ConvertAll(curves, curve => curve.At(times));
        IEnumerable<Expr> cumulatives = both.Select(each => Expr.Min(each.Cumulative, Hazard.Ceiling));
        return new([.. cumulatives, .. both.Select(each => each.Log)]);
    }

    public override DrawBlock Only(int arm) => new FormulaBlock([arm], formulas, choices, points);

    public override Func<CurveReader> Readers(double[] times, bool hazards = false)
    {
        Formula Compiled(Curve[] curves) => Compile(Array.ConvertAll(Arms, arm => curves[arm]), times, hazards);
        Formula[] compiled = [.. formulas.Select(Compiled)];
        return () => new Reader(this, Array.ConvertAll(compiled, static formula => formula.NewEvaluator()));
    }

    private sealed class Reader(FormulaBlock block, Evaluator[] evaluators) : CurveReader
    {
        private Evaluator current = evaluators[0];

        public override void Read(int draw)
        {
            current = evaluators[block.Choices[draw]];
            current.Evaluate(block.Points.Row(draw));
        }

        public override ReadOnlySpan<double> Cumulative(int place) => current[place];

        public override ReadOnlySpan<double> LogHazard(int place) => current[block.Arms.Length + place];
    }
}
