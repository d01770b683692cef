using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>A parameter on a sheet.</summary>
/// <param name="Parameter">Its name and scale.</param>
/// <param name="Arm">Null if the arms share it.</param>
/// <param name="Working">Its estimate on the working scale.</param>
/// <param name="Address">The cell with the natural value that formulas use.</param>
internal sealed record ParameterCell(Parameter Parameter, int? Arm, double Working, string Address);

/// <summary>The block of a model's sheet that holds its parameters, their covariance and its Cholesky factor.</summary>
internal static class ParameterCells
{
    private const int EstimateColumn = 2;
    private const int DeviateColumn = 3;
    private const int InUseColumn = 4;
    private const int CovarianceColumn = 6;

    // A row of the scatter of which less than this share is left, once the earlier rows are taken out, is fixed by
    // them.
    private const double Collinear = 1e-10;

    /// <summary>
    /// Adds the block, given a matrix whose product with its own transpose is the covariance on the working scale.
    /// </summary>
    public static List<ParameterCell> Add(
        IReadOnlyList<ReportedParameter> parameters, Matrix scatter, Func<int, string> armName, SheetDraft sheet)
    {
        Matrix factor = LowerFactor(scatter);
        Matrix covariance = factor.Times(factor.Transposed());
        int first = AddHeadings([.. parameters.Select(parameter => Label(parameter, armName))], sheet);
        var cells = new List<ParameterCell>();
        for (int i = 0; i < parameters.Count; i++)
        {
            (Parameter parameter, int? arm, Expr working, _) = parameters[i];
            double natural = parameter.Natural(working).Values![0];
            string inUse = InUse(parameter.Link, Sheet.Address(first + i, EstimateColumn), Shift(factor, first, i));
            sheet.Add(
            [
                parameter.Name,
                arm is { } own ? armName(own) : "all",
                new InputCell(natural),
                new InputCell(0),
                new FormulaCell(inUse, natural),
                parameter.Link == Link.Identity ? "natural" : Words.Key(parameter.Link),
                .. covariance.Row(i).ToArray().Cast<object>(),
                null,
                .. factor.Row(i).ToArray().Cast<object>(),
            ]);
            cells.Add(new(parameter, arm, working.Values![0], Sheet.FixedAddress(first + i, InUseColumn)));
        }
        return cells;
    }

    public static string Label(ReportedParameter parameter, Trial trial) =>
        Label(parameter, arm => trial.Arms[arm].Name);

    private static string Label(ReportedParameter parameter, Func<int, string> armName) =>
        parameter.Parameter.Name + (parameter.Arm is { } arm ? $" ({armName(arm)})" : "");

    /// <summary>Gives the place of the first row beneath them.</summary>
    private static int AddHeadings(string[] labels, SheetDraft sheet)
    {
        object?[] gap = new object?[labels.Length];
        object?[] overMatrices = [new HeadingCell("Covariance"), .. gap, new HeadingCell("Cholesky")];
        object?[] overValues = SheetDraft.Headings("Parameter", "Arm", "Estimate", "Deviate", "In use", "Scale");
        sheet.Add();
        sheet.Add([.. new object?[CovarianceColumn], .. overMatrices]);
        sheet.Add([.. overValues, .. SheetDraft.Headings(labels), null, .. SheetDraft.Headings(labels)]);
        return sheet.Next;
    }

    // One row of the Cholesky factor times the deviates.
    private static string Shift(Matrix factor, int firstRow, int i)
    {
        int factorColumn = CovarianceColumn + factor.Rows + 1;
        string Deviate(int j) => Sheet.FixedAddress(firstRow + j, DeviateColumn);
        string Term(int j) => $"+{Sheet.Address(firstRow + i, factorColumn + j)}*{Deviate(j)}";
        return string.Concat(Enumerable.Range(0, i + 1).Where(j => factor[i, j] != 0).Select(Term));
    }

    private static string InUse(Link link, string estimate, string shift) => link switch
    {
        Link.Log => $"EXP(LN({estimate}){shift})",
        Link.Logit => $"1/(1+EXP(-(LN({estimate}/(1-{estimate})){shift})))",
        _ => estimate + shift,
    };

    // Gram-Schmidt on the rows. Unlike factoring the covariance, it keeps the digits of a spline's nearly collinear
    // coefficients, and gives a zero column for a parameter that the others fix, as they fix one under a varying
    // effect.
    private static Matrix LowerFactor(Matrix scatter)
    {
        var factor = new Matrix(scatter.Rows, scatter.Rows);
        var basis = new Matrix(scatter.Rows, scatter.Columns);
        for (int i = 0; i < scatter.Rows; i++)
        {
            double[] rest = scatter.Row(i).ToArray();
            double whole = Math.Sqrt(Simd.Dot(rest, rest));
            for (int j = 0; j < i; j++)
            {
                factor[i, j] = Simd.Dot(rest, basis.Row(j));
                Simd.AddScaled(rest, -factor[i, j], basis.Row(j));
            }

            double length = Math.Sqrt(Simd.Dot(rest, rest));
            if (length > Collinear * whole)
            {
                factor[i, i] = length;
                Simd.AddScaled(basis.Row(i), 1 / length, rest);
            }
        }
        return factor;
    }
}
