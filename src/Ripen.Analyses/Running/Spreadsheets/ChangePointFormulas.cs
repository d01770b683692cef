using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>The cumulative hazards of the models with change-points, as spreadsheet formulas.</summary>
internal static class ChangePointFormulas
{
    /// <summary>A piecewise model's rates and then its changes, all of them even where their number varies. A change that a draw lacks is at time 0.</summary>
    public static IReadOnlyList<ReportedParameter> Segments(PiecewiseStructure structure, Expr[] point) =>
    [
        .. point.Select((value, i) => new ReportedParameter(
            i <= structure.Most ? new($"rate{i + 1}", Link.Log) : new($"changePoint{i - structure.Most}", Link.Identity), structure.Arms[0], value, value)),
    ];

    /// <summary>The formula of a piecewise model, from the cells of its <see cref="Segments"/>.</summary>
    public static string Piecewise(IReadOnlyList<ParameterCell> cells, string time)
    {
        int changes = cells.Count / 2;
        string End(int segment) => segment == changes ? time : $"MIN({time},{cells[changes + 1 + segment].Address})";
        return string.Join('+', Enumerable.Range(0, changes + 1).Select(j => $"{cells[j].Address}*" + (j == 0 ? End(0) : $"({End(j)}-{End(j - 1)})")));
    }

    /// <summary>The formula of an arm whose treatment effect changes once, given the time and the covariates' hazard ratio, if there is one.</summary>
    /// <param name="effect">How it changes.</param>
    /// <param name="cell">The arm's cell of a parameter; null if it has none.</param>
    /// <param name="sheet">Takes a quadrature rule, if one is needed.</param>
    public static Func<string, string?, string> OneChange(Effect effect, Func<string, string?> cell, SheetDraft sheet)
    {
        string change = cell("changePoint")!;
        string Shape(string side) => cell("shape" + side) ?? cell("shape") ?? "1";
        string Power(string time, string side) => Shape(side) == "1" ? time : $"{time}^{Shape(side)}";
        // A rejoining arm has a rate of its own, and its hazard ratio is only derived from that.
        string Rate(string side) => (cell("rate" + side) ?? cell("rate")) + (effect != Effect.Rejoin && cell("hazardRatio" + side) is { } ratio ? "*" + ratio : "");

        Func<string, string> faded = _ => "";
        if (cell("fadingRate") is { } fading && cell("hazardRatioBefore") is { } start)
        {
            // The quadrature of FadingIntegral, in log(t/τ) and as far as anything is left to add.
            (string nodes, string weights) = Quadrature(sheet);
            string shape = Shape("After"), speed = $"{fading}*{change}";
            string Length(string time) => $"MIN(LN(MAX({time}/{change},1)),LN(1+(25+2*{shape})/({speed})))";
            faded = time => $"-(1-{start})*{Power(change, "After")}*{shape}*{Length(time)}"
                + $"*SUMPRODUCT({weights},EXP({shape}*{nodes}*{Length(time)}-{speed}*(EXP({nodes}*{Length(time)})-1)))";
        }
        return (time, ratio) =>
        {
            string own = $"{Rate("Before")}*{Power($"MIN({time},{change})", "Before")}"
                + $"+{Rate("After")}*({Power($"MAX({time},{change})", "After")}-{Power(change, "After")}{faded(time)})";
            return ratio is null ? own : $"{ratio}*({own})";
        };
    }

    private static (string Nodes, string Weights) Quadrature(SheetDraft sheet)
    {
        (double[] nodes, double[] weights) = GaussRule.OnPanels([0, 0.5, 1]);
        sheet.Add();
        sheet.Add("The fading effect is integrated by this Gauss rule.");
        int first = sheet.Add(SheetDraft.Headings("Node", "Weight")) + 1;
        foreach ((double node, double weight) in nodes.Zip(weights))
            sheet.Add(node, weight);
        return (Sheet.Range(first, nodes.Length, 0), Sheet.Range(first, nodes.Length, 1));
    }
}
