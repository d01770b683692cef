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

    /// <summary>Adds the block, given a matrix whose product with its own transpose is the covariance on the working scale.</summary>
    public static List<ParameterCell> Add(IReadOnlyList<ReportedParameter> parameters, Matrix scatter, Trial trial, SheetDraft sheet)
    {
        int count = parameters.Count, factorColumn = CovarianceColumn + count + 1;
        Matrix factor = LowerFactor(scatter), covariance = factor.Times(factor.Transposed());
        string[] labels = [.. parameters.Select(parameter => Label(parameter, trial))];
        sheet.Add();
        sheet.Add([.. new object?[CovarianceColumn], new HeadingCell("Covariance"), .. new object?[count], new HeadingCell("Cholesky")]);
        int first = sheet.Add([.. SheetDraft.Headings(["Parameter", "Arm", "Estimate", "Deviate", "In use", "Scale", .. labels]), null, .. SheetDraft.Headings(labels)]) + 1;
        var cells = new List<ParameterCell>();
        foreach ((int i, (Parameter parameter, int? arm, Expr working, _)) in parameters.Index())
        {
            string estimate = Sheet.Address(first + i, EstimateColumn);
            string shift = string.Concat(Enumerable.Range(0, i + 1).Where(j => factor[i, j] != 0)
                .Select(j => $"+{Sheet.Address(first + i, factorColumn + j)}*{Sheet.FixedAddress(first + j, DeviateColumn)}"));
            (string scale, string inUse) = parameter.Link switch
            {
                Link.Log => ("log", $"EXP(LN({estimate}){shift})"),
                Link.Logit => ("logit", $"1/(1+EXP(-(LN({estimate}/(1-{estimate})){shift})))"),
                _ => ("natural", estimate + shift),
            };
            double natural = parameter.Natural(working).Values![0];
            sheet.Add(
            [
                parameter.Name, arm is { } own ? trial.Arms[own].Name : "all", new InputCell(natural), new InputCell(0), new FormulaCell(inUse, natural), scale,
                .. covariance.Row(i).ToArray().Cast<object>(), null, .. factor.Row(i).ToArray().Cast<object>(),
            ]);
            cells.Add(new(parameter, arm, working.Values![0], Sheet.FixedAddress(first + i, InUseColumn)));
        }
        return cells;
    }

    public static string Label(ReportedParameter parameter, Trial trial) => parameter.Parameter.Name + (parameter.Arm is { } arm ? $" ({trial.Arms[arm].Name})" : "");

    // Gram-Schmidt on the rows. Unlike factoring the covariance, it keeps the digits of a spline's nearly collinear coefficients,
    // and gives a zero column for a parameter that the others fix, as they fix one under a varying effect.
    private static Matrix LowerFactor(Matrix scatter)
    {
        var factor = new Matrix(scatter.Rows, scatter.Rows);
        var basis = new Matrix(scatter.Rows, scatter.Columns);
        for (int i = 0; i < scatter.Rows; i++)
        {
            double[] rest = scatter.Row(i).ToArray();
            double whole = Math.Sqrt(Simd.Dot(rest, rest));
            for (int j = 0; j < i; j++)
                Simd.AddScaled(rest, -(factor[i, j] = Simd.Dot(rest, basis.Row(j))), basis.Row(j));
            if (Math.Sqrt(Simd.Dot(rest, rest)) is var length && length > 1e-10 * whole)
                Simd.AddScaled(basis.Row(i), 1 / (factor[i, i] = length), rest);
        }
        return factor;
    }
}
