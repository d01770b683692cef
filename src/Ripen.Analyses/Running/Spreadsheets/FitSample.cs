using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>One fit with draws of its point, as a spreadsheet model takes it.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Points">A row a draw.</param>
internal sealed record FitSample(ModelFit Fit, Matrix Points)
{
    /// <summary>The fits behind one model's draws, in the order of the arms.</summary>
    public static IEnumerable<FitSample> Of(CurveDraws draws, Model model)
    {
        foreach (ModelBlock block in draws.Posteriors.Where(block => block.Candidates[0].Name == model.Name))
        {
            int start = 0;
            foreach (ModelFit fit in block.Candidates[0].Fits)
            {
                yield return new(fit, Matrix.Of(block.Count, fit.Composition!.Dimension, (row, column) => block.Points[row, start + column]));
                start += fit.Composition.Dimension;
            }
        }
    }

    public Composition Composition => Fit.Composition!;

    /// <summary>The parameters that fix a structure's curves.</summary>
    public static IReadOnlyList<ReportedParameter> ParametersOf(Structure structure, Expr[] point) =>
        structure is PiecewiseStructure piecewise ? ChangePointFormulas.Segments(piecewise, point) : structure.Parameters(point);

    public List<ReportedParameter> Parameters(Expr[] point) => [.. Composition.Each(point, ParametersOf).SelectMany(list => list)];

    /// <summary>The maximum; or, where there is none, the draw whose survival at these times is nearest the mean.</summary>
    public double[] Centre(double[] times)
    {
        if (Fit.Posterior!.Mode is { } mode)
            return mode;
        Curves.Curve[] curves = Composition.Curves(Expr.Parameters(Points.Columns));
        Matrix survival = Evaluated([.. Composition.Arms.SelectMany(arm => times.Select(time => Expr.Exp(-curves[arm].CumulativeAt([time]))))]);
        double[] mean = survival.ColumnMeans();
        return Points.Row(Enumerable.Range(0, Points.Rows).MinBy(row => mean.Select((value, i) => Math.Pow(survival[row, i] - value, 2)).Sum())).ToArray();
    }

    /// <summary>The parameters' natural values, a row a draw.</summary>
    public Matrix NaturalDraws() => Evaluated([.. Parameters(Expr.Parameters(Points.Columns)).Select(each => each.Parameter.Natural(each.Working))]);

    /// <summary>A matrix, with a row a parameter, whose product with its own transpose is their covariance on the working scale.</summary>
    public Matrix Scatter()
    {
        Expr[] working = [.. Parameters(Expr.Parameters(Points.Columns)).Select(each => each.Working)];
        if (Fit.Posterior is not NormalPosterior normal)
        {
            Matrix draws = Evaluated(working);
            double[] means = draws.ColumnMeans();
            return Matrix.Of(working.Length, draws.Rows, (i, row) => (draws[row, i] - means[i]) / Math.Sqrt(draws.Rows - 1));
        }

        // By the chain rule, which at a maximum gives the inverse of the information in these parameters, as flexsurv reports it.
        Evaluator evaluator = new Formula(working).NewEvaluator();
        evaluator.Evaluate(normal.Mode);
        Matrix slopes = new(working.Length, Points.Columns), each = Matrix.Identity(working.Length);
        for (int i = 0; i < working.Length; i++)
            evaluator.Gradient(each.Row(i), slopes.Row(i));
        return slopes.Times(normal.Spread);
    }

    private Matrix Evaluated(Expr[] scalars)
    {
        Evaluator evaluator = new Formula(scalars).NewEvaluator();
        var values = new Matrix(Points.Rows, scalars.Length);
        for (int row = 0; row < Points.Rows; row++)
        {
            evaluator.Evaluate(Points.Row(row));
            for (int i = 0; i < scalars.Length; i++)
                values[row, i] = evaluator[i][0];
        }
        return values;
    }
}
