using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>One fit with draws of its point, as a spreadsheet model takes it.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Points">A row for each draw.</param>
internal sealed record FitSample(ModelFit Fit, Matrix Points)
{
    /// <summary>What a point describes, one after another.</summary>
    public IReadOnlyList<Structure> Structures => Fit.Structures;

    /// <summary>The fits behind one model's draws, in the order of the arms.</summary>
    public static IEnumerable<FitSample> Of(CurveDraws draws, Model model)
    {
        foreach (ModelBlock block in draws.Posteriors.Where(block => block.Candidates[0].Name == model.Name))
        {
            int start = 0;
            foreach (ModelFit fit in block.Candidates[0].Fits)
            {
                int dimension = fit.Posterior!.Dimension;
                yield return new(fit, Matrix.Of(block.Count, dimension, (draw, i) => block.Points[draw, start + i]));
                start += dimension;
            }
        }
    }

    /// <summary>The parameters that fix a structure's curves.</summary>
    public static IReadOnlyList<ReportedParameter> ParametersOf(Structure structure, Expr[] point) =>
        structure is PiecewiseStructure piecewise
            ? ChangePointFormulas.Segments(piecewise, point)
            : structure.Parameters(point);

    public List<ReportedParameter> Parameters(Expr[] point)
    {
        List<ReportedParameter> all = [];
        foreach (Structure structure in Structures)
        {
            all.AddRange(ParametersOf(structure, point[..structure.Dimension]));
            point = point[structure.Dimension..];
        }
        return all;
    }

    /// <summary>
    /// The maximum; or, where there is none, the draw whose survival at these times is nearest the mean.
    /// </summary>
    public double[] Centre(double[] times)
    {
        if (Fit.Posterior!.Mode is { } mode)
            return mode;

        Curve[] curves = Fit.Curves(Expr.Parameters(Points.Columns));
        Expr SurvivalAt(int arm, double time) => Expr.Exp(-curves[arm].CumulativeAt([time]));
        Matrix survival = Evaluated([.. Fit.Arms.SelectMany(arm => times.Select(time => SurvivalAt(arm, time)))]);
        double[] mean = survival.ColumnMeans();
        double Distance(int draw) => mean.Select((value, i) => Math.Pow(survival[draw, i] - value, 2)).Sum();
        return Points.Row(Enumerable.Range(0, Points.Rows).MinBy(Distance)).ToArray();
    }

    /// <summary>The parameters' natural values, with a row for each draw.</summary>
    public Matrix NaturalDraws() =>
        Evaluated([.. Parameters(Expr.Parameters(Points.Columns)).Select(of => of.Parameter.Natural(of.Working))]);

    /// <summary>
    /// A matrix, with a row for each parameter, whose product with its own transpose is their covariance on the working
    /// scale.
    /// </summary>
    public Matrix Scatter()
    {
        Expr[] working = [.. Parameters(Expr.Parameters(Points.Columns)).Select(each => each.Working)];
        if (Fit.Posterior is not NormalPosterior normal)
        {
            Matrix draws = Evaluated(working);
            double[] means = draws.ColumnMeans();
            double root = Math.Sqrt(draws.Rows - 1);
            return Matrix.Of(working.Length, draws.Rows, (i, draw) => (draws[draw, i] - means[i]) / root);
        }

        // By the chain rule, which at a maximum gives the inverse of the information in these parameters, as flexsurv
        // reports it.
        Evaluator evaluator = new Formula(working).NewEvaluator();
        evaluator.Evaluate(normal.Mode);
        var slopes = new Matrix(working.Length, Points.Columns);
        Matrix oneEach = Matrix.Identity(working.Length);
        for (int i = 0; i < working.Length; i++)
            evaluator.Gradient(oneEach.Row(i), slopes.Row(i));
        return slopes.Times(normal.Spread);
    }

    private Matrix Evaluated(Expr[] scalars)
    {
        Evaluator evaluator = new Formula(scalars).NewEvaluator();
        var values = new Matrix(Points.Rows, scalars.Length);
        for (int draw = 0; draw < Points.Rows; draw++)
        {
            evaluator.Evaluate(Points.Row(draw));
            evaluator.CopyTo(values.Row(draw));
        }
        return values;
    }
}
