using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>The <c>economicInputs</c> table. A distribution given in another program's terms shows itself by its mean.</summary>
internal static class InputsTable
{
    private const double Tail = 0.025;

    public static Table Of(Ledger ledger, Display show)
    {
        string[] columns = ["arm", "input", "distribution", "mean", "lower", "upper", "applies"];
        var table = new Table("economicInputs", "Utilities and costs, as understood", columns);
        foreach (IGrouping<EconomicItem, Term> terms in ledger.Terms.GroupBy(term => term.Item))
        {
            EconomicItem item = terms.Key;
            string arms = item.Arms is null ? "all" : string.Join(", ", terms.First().Arms.Select(arm => ledger.Trial.Arms[arm].Name));
            foreach (Term term in terms)
            {
                string input = item.Key is null ? term.Amount.Name : $"{Words.Key(term.Kind)}: {item.Name}";
                Add(table, arms, input, term.Amount.Quantity, Applies(term, ledger.Trial.Unit, show));
            }
            if (!item.Share.IsFixed || item.Share.Mean != 1)
                Add(table, arms, terms.First().Share.Name, item.Share, "multiplies the item");
            if (item.Rebate > 0)
                Add(table, arms, $"{item.Name}.rebate", item.Rebate, "taken off its cost");
        }
        return table;
    }

    /// <summary>When a term falls due, in words, as in "each of 35 doses, every 0.69 months, while on treatment".</summary>
    public static string Applies(Term term, TimeUnit unit, Display show)
    {
        EconomicItem item = term.Item;
        string state = item.Last is { } last ? $"in the last {show.Time(last)} of life" : $"while {Spoken(item.While)}";
        string when = item.At switch
        {
            Occasion.Start => item.From > 0 ? "once, if alive" : "once, at the start",
            Occasion.Progression => "once, on progression or death before it",
            Occasion.Death => "once, at death",
            _ when term.Kind == TermKind.Utility => state,
            _ when item.Every is { } every => $"each of {Words.Count(term.Accrued.DoseTimes().Length, "dose")}, {show.Time(every)} apart, {state}",
            _ => $"each {unit.Singular()} {state}",
        };
        string from = item.From > 0 ? $", {(item.At == Occasion.Start ? "at" : "from")} {show.Time(item.From)}" : "";
        string until = item.Until is { } end ? $", until {show.Time(end)}" : "";
        return when + from + until;
    }

    private static string Spoken(HealthState state) => state == HealthState.OnTreatment ? "on treatment" : Words.Key(state);

    private static void Add(Table table, string arms, string input, Distribution value, string applies)
    {
        if (value.IsFixed)
            table.AddRow(arms, input, "fixed", value.Mean, null, null, applies);
        else
            table.AddRow(arms, input, $"{value}", value.Mean, value.Quantile(Tail), value.Quantile(1 - Tail), applies);
    }
}
