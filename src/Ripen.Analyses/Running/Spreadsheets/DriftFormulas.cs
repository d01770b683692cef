using Ripen.Analyses.Reports;
using Ripen.Fitting;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>The drift model's cumulative hazard as a spreadsheet formula.</summary>
internal static class DriftFormulas
{
    // The last interval has no end.
    private const double Never = 1e100;

    /// <summary>
    /// Adds the intervals to the sheet, and gives one arm's formula of the time and the covariates' effect.
    /// </summary>
    public static Func<string, string?, string> Of(DriftStructure drift, Func<string, string?> cell, SheetDraft sheet)
    {
        double[] edges = [.. drift.Cells.Edges, Never];
        sheet.Add();
        sheet.Add(SheetDraft.Headings("Hazard", "From", "To"));
        int first = sheet.Next;
        for (int i = 0; i < DriftCells.Count; i++)
            sheet.Add($"hazard{i + 1}", edges[i], edges[i + 1]);
        string starts = Sheet.Range(first, DriftCells.Count, 1);
        string ends = Sheet.Range(first, DriftCells.Count, 2);
        string hazards = $"{cell("hazard1")}:{cell($"hazard{DriftCells.Count}")}";

        // H(t) = effect·Σ hazardₖ·(time spent in interval k by t) + old age's part.
        return (time, effect) =>
        {
            string spent = $"({time}>{starts})*({time}-{starts})-({time}>{ends})*({time}-{ends})";
            string own = $"SUMPRODUCT({hazards},{spent})";
            return (effect is null ? own : $"{effect}*{own}") + OfAgeing(drift.Ageing, time);
        };
    }

    // The integral of rate·(exp(growth·u) − 1) over u up to t − from.
    private static string OfAgeing(Ageing? ageing, string time)
    {
        if (ageing is null)
            return "";
        string exponent = $"MIN({Words.Exact(ageing.Growth)}*MAX({time}-{Words.Exact(ageing.From)},0),200)";
        return $"+{Words.Exact(ageing.Rate / ageing.Growth)}*(EXP({exponent})-1-{exponent})";
    }
}
