using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>The steps of a Kaplan-Meier curve as a table, in which formulas look up its cumulative hazard.</summary>
internal static class KaplanMeierTable
{
    /// <summary>Adds the table, and gives the formula for a time.</summary>
    public static Func<string, string> Add(string arm, KaplanMeierHead head, SheetDraft sheet)
    {
        KaplanMeier estimate = head.Estimate;
        double[] times = [0, .. head.DeathTimes];
        string title = $"{arm}: the Kaplan-Meier curve, which holds from each time until the next, up to "
            + $"{Words.Exact(head.Until)}.";
        var grid = new TimeGrid(sheet, title, "Step", times);
        grid.Add("At risk", row => estimate.AtRisk(times[row]));
        int survival = grid.Add("Survival", row => new InputCell(estimate.SurvivalAt(times[row])));
        int cumulative = grid.Add("Cumulative hazard", row =>
            new FormulaCell($"-LN({grid.Cell(row, survival)})", -Math.Log(estimate.SurvivalAt(times[row]))));
        return time => $"LOOKUP({time},{grid.Range(TimeGrid.TimeColumn)},{grid.Range(cumulative)})";
    }
}
