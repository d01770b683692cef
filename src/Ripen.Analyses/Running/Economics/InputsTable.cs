using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>
/// The <c>economicInputs</c> table. A distribution given in another program's terms shows itself by its mean.
/// </summary>
internal static class InputsTable
{
    private const double Tail = 0.025;

    public static Table Of(Ledger ledger, Display show)
    {
        string[] columns = ["arm", "input", "distribution", "mean", "lower", "upper", "applies"];
        var table = new Table("economicInputs", "Utilities and costs, as understood", columns)
        {
            Remark = "Distributions are in the analysis's own units.",
        };
        foreach (string column in (string[])["mean", "lower", "upper"])
            table.Measured(column, row => MeasureOf(row, show));
        foreach (IGrouping<EconomicItem, Term> terms in ledger.Terms.GroupBy(term => term.Item))
        {
            EconomicItem item = terms.Key;
            IEnumerable<string> names = terms.First().Arms.Select(arm => ledger.Trial.Arms[arm].Name);
            string arms = item.Arms is null ? "all" : string.Join(", ", names);
            foreach (Term term in terms)
            {
                Add(table, arms, NameOf(term), term.Amount.Quantity, Applies(term, ledger.Trial.Unit, show));
            }
            if (!item.Share.IsFixed || item.Share.Mean != 1)
                Add(table, arms, terms.First().Share.Name, item.Share, "multiplies the item");
            if (item.Rebate > 0)
                Add(table, arms, InputWords.Rebate(item), item.Rebate, "taken off its cost");
        }
        return table;
    }

    /// <summary>What this table calls a term's amount.</summary>
    public static string NameOf(Term term) =>
        term.Item.Key is null ? term.Amount.Name : $"{Words.Key(term.Kind)}: {term.Item.Name}";

    // The last column says how often a cost falls due.
    private static Measure MeasureOf(object?[] row, Display show) =>
        show.MeasureOf((string)row[1]!) with { Per = null };

    /// <summary>When a term falls due, in words with no figures, as in "each time while on treatment".</summary>
    public static string When(Term term, TimeUnit unit)
    {
        EconomicItem item = term.Item;
        string state = item.Last is null ? $"while {Spoken(item.While)}" : "near the end of life";
        return item.At switch
        {
            Occasion.Start => item.From > 0 ? "once" : "once, at the start",
            Occasion.Progression => "once, on progression or death before it",
            Occasion.Death => "once, at death",
            _ when term.Kind == TermKind.Utility => state,
            _ when item.Every is not null => $"each time {state}",
            _ => $"each {unit.Singular()} {state}",
        };
    }

    private static string Applies(Term term, TimeUnit unit, Display show)
    {
        EconomicItem item = term.Item;
        List<string> parts = [When(term, unit)];
        if (item.Last is { } last)
            parts.Add($"the last {show.Time(last)}");
        if (item.From > 0)
            parts.Add($"from {show.Time(item.From)}");
        if (item.Until is { } until)
            parts.Add($"until {show.Time(until)}");
        if (item.Every is { } every && term.Kind != TermKind.Utility)
            parts.Add($"at most {Words.Count(term.Accrued.DoseTimes().Length, "time")}, {show.Interval(every)} apart");
        return string.Join("; ", parts);
    }

    private static string Spoken(HealthState state) =>
        state == HealthState.OnTreatment ? "on treatment" : Words.Key(state);

    private static void Add(Table table, string arms, string input, Distribution value, string applies)
    {
        if (value.IsFixed)
            table.AddRow(arms, input, "fixed", value.Mean, null, null, applies);
        else
            table.AddRow(arms, input, $"{value}", value.Mean, value.Quantile(Tail), value.Quantile(1 - Tail), applies);
    }
}
