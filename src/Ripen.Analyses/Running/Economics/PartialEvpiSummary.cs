using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>Which uncertainty matters to the decision, and whether follow-up could settle it.</summary>
internal static class PartialEvpiSummary
{
    private const int MostBars = 15;

    // A bar shorter than this share of the longest could not be seen.
    private const double FaintestShare = 0.001;

    public static void Add(EconomicResults results, double[] thresholds, Report report)
    {
        EndpointDraws curves = results.Occupancy.Curves;
        bool hasParts = curves.All.Length > 1 || curves.Inputs.Count > 0 || !results.Inputs.AreFixed;
        if (!hasParts || results.Options.Count < 2)
            return;

        string[] columns = ["wtp", "parameters", "followUpInforms", "value", "se"];
        var table = new Table("partialEvpi", "The value of knowing each part of the model, per patient", columns)
        {
            InTerminal = row => Table.Number(row[0]) == thresholds[0],
            Remark = "These partial expected values of perfect information (EVPI) do not add up to the whole.",
        };
        table.Describe("parameters", "Part of the model").Describe("followUpInforms", "Follow-up informs it");
        table.Describe("value", "Partial EVPI", Measure.Money).Describe("se", "Simulation error", Measure.Money);
        PartialEvpi[][] byThreshold = Array.ConvertAll(thresholds, wtp => Ranked(PartialEvpi.Of(results, wtp)));
        foreach ((double wtp, PartialEvpi[] parts) in thresholds.Zip(byThreshold))
        {
            foreach (PartialEvpi part in parts)
            {
                report.InputMeanings.TryAdd(part.Name, new($"{part.Name}", Measure.Plain));
                string informed = IsInformed(part) ? "yes" : "no";
                table.AddRow(wtp, part.Name, informed, part.Value.Value, part.Value.StandardError);
            }
        }
        report.Tables.Add(table);
        report.Charts.Add(() => Charts([.. byThreshold[0].Take(MostBars)], thresholds[0], report.Show));
        report.Methods.Add("The partial EVPI of a utility, cost or share is an integral over that input alone, since "
            + "net benefit is linear in it. That of an endpoint's curves, a ratio or a time of waning is by "
            + "regression.");
    }

    private static PartialEvpi[] Ranked(IEnumerable<PartialEvpi> parts) =>
        [.. parts.OrderByDescending(part => part.Value.Value)];

    private static bool IsInformed(PartialEvpi part) => part.Source == UncertaintySource.Curves;

    private static IEnumerable<Chart> Charts(PartialEvpi[] parts, double wtp, Display show)
    {
        if (parts[0].Value.Value == 0)
            yield break;
        double faintest = FaintestShare * parts[0].Value.Value;
        int omitted = parts.Count(part => part.Value.Value < faintest);
        parts = parts[..^omitted];
        Series Bars(string label, bool informed)
        {
            int[] places = [.. Enumerable.Range(0, parts.Length).Where(place => IsInformed(parts[place]) == informed)];
            double[] values = Array.ConvertAll(places, place => parts[place].Value.Value);
            double[] heights = Array.ConvertAll(places, place => (double)place);
            return new(label, SeriesKind.Spans, heights, values) { Lower = new double[places.Length] };
        }

        Series[] series = [Bars("Follow-up can inform it", informed: true), Bars("Follow-up cannot", informed: false)];
        series = Array.FindAll(series, bars => bars.X.Length > 0);
        string threshold = show.Of(Measure.MoneyPer(Measure.Qalys), wtp);
        yield return new("partial-evpi", "Which uncertainty matters", "Partial EVPI per patient", "", series)
        {
            Caption = $"What it would be worth to know each part for certain, at {threshold}."
                + (omitted > 0 ? " Parts that are worth next to nothing are left out." : ""),
            Categories = [.. parts.Select(part => show.InputHeading(part.Name))],
            XMeasure = Measure.Money,
        };
    }
}
