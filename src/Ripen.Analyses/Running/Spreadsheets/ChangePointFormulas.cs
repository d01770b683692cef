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
    private const string SharedRate = "finalRate";

    /// <summary>
    /// Each arm's rates and then its changes, all of them even where their number varies. A change that a draw lacks is
    /// at time 0.
    /// </summary>
    public static IReadOnlyList<ReportedParameter> Segments(PiecewiseStructure structure, Expr[] point)
    {
        List<ReportedParameter> all = [];
        void Add(string name, Link link, int? arm, Expr value) => all.Add(new(new(name, link), arm, value, value));

        bool shares = structure.Parts.Length > 1;
        for (int part = 0; part < structure.Parts.Length; part++)
        {
            Expr[] logRates = structure.LogHazardsOf(point, part);
            Expr[] changes = structure.ChangesOf(point, part);
            for (int j = 0; j < (shares ? changes.Length : logRates.Length); j++)
                Add($"rate{j + 1}", Link.Log, structure.Arms[part], logRates[j]);
            for (int j = 0; j < changes.Length; j++)
                Add($"changePoint{j + 1}", Link.Identity, structure.Arms[part], changes[j]);
        }
        if (shares)
            Add(SharedRate, Link.Log, null, structure.LogHazardsOf(point, 0)[^1]);
        return all;
    }

    /// <summary>An arm's formula under a piecewise model, from the cells of its <see cref="Segments"/>.</summary>
    public static string Piecewise(PiecewiseStructure structure, int arm, Func<string, string?> cell, string time)
    {
        // H(t) = Σ rateⱼ·[min(t, τⱼ) − min(t, τⱼ₋₁)].
        int changes = structure.Parts[Array.IndexOf(structure.Arms, arm)].Most;
        return string.Join('+', Enumerable.Range(1, changes + 1).Select(j => $"{Rate(j)}*{Length(j)}"));

        string Rate(int j) => cell($"rate{j}") ?? cell(SharedRate)!;
        string End(int j) => j > changes ? time : $"MIN({time},{cell($"changePoint{j}")})";
        string Length(int j) => j == 1 ? End(1) : $"({End(j)}-{End(j - 1)})";
    }

    /// <summary>
    /// An arm's formula under a treatment effect that changes, given the time and the covariates' hazard ratio, if any.
    /// </summary>
    /// <param name="structure">The model.</param>
    /// <param name="trialArm">The arm.</param>
    /// <param name="cell">The arm's cell of a parameter; null if it has none.</param>
    /// <param name="sheet">Takes a quadrature rule, if one is needed.</param>
    public static Func<string, string?, string> ChangingEffect(
        ChangePointStructure structure, int trialArm, Func<string, string?> cell, SheetDraft sheet)
    {
        SegmentLayout layout = structure.Layout;
        SegmentNames names = structure.Names;
        int arm = Array.IndexOf(structure.Arms, trialArm);
        int last = layout.Changes;
        (string Nodes, string Weights)? rule = layout.Fades(arm, last) ? AddQuadrature(sheet) : null;
        return (time, risk) =>
        {
            string own = string.Join('+', Enumerable.Range(0, last + 1).Select(segment => Part(segment, time)));
            return risk is null ? own : $"{risk}*({own})";
        };

        string Change(int index) => cell(names.ChangePoint(index))!;
        string Shape(int segment) => layout.IsWeibull ? cell(names.Shape(arm, segment))! : "1";
        string Power(string time, int segment) => layout.IsWeibull ? $"{time}^{Shape(segment)}" : time;

        // A segment adds rate·ratio·(t^shape − start^shape), with t held between its start and its end.
        string Part(int segment, string time)
        {
            string rate = cell(names.Rate(arm, segment))!;
            if (layout[arm, segment].Ratio != SegmentLayout.None && !layout.Fades(arm, segment))
                rate += "*" + cell(names.HazardRatio(segment));
            string held = segment == last ? time : $"MIN({time},{Change(segment)})";
            if (segment == 0)
                return $"{rate}*{Power(held, segment)}";

            string start = Change(segment - 1);
            string faded = layout.Fades(arm, segment) ? Faded(time, start) : "";
            return $"{rate}*({Power($"MAX({held},{start})", segment)}-{Power(start, segment)}{faded})";
        }

        // The quadrature of FadingIntegral, in log(t/τ) and as far as anything is left to add.
        string Faded(string time, string tau)
        {
            (string nodes, string weights) = rule!.Value;
            string shape = Shape(last);
            string speed = $"{cell(SegmentNames.FadingRate)}*{tau}";
            string length = $"MIN(LN(MAX({time}/{tau},1)),LN(1+(25+2*{shape})/({speed})))";
            string integrand = $"EXP({shape}*{nodes}*{length}-{speed}*(EXP({nodes}*{length})-1))";
            string benefit = $"(1-{cell(names.HazardRatio(last - 1))})";
            return $"-{benefit}*{Power(tau, last)}*{shape}*{length}*SUMPRODUCT({weights},{integrand})";
        }
    }

    private static (string Nodes, string Weights) AddQuadrature(SheetDraft sheet)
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
