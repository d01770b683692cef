using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Economics;
using Ripen.Fitting;

namespace Ripen.Analyses.Running;

/// <summary>Tells a report what each input is and what it counts, so that no reader meets a key.</summary>
internal static class InputWords
{
    /// <summary>Adds the times of waning, and the ratios of comparators and of mortality.</summary>
    public static void Add(Extrapolation fits, Report report)
    {
        foreach (CurveInput input in fits.Adjustments.StatedInputs)
        {
            bool isTime = fits.Adjustments.Waning?.Inputs.Contains(input) == true;
            report.InputMeanings[input.Name] = new(input.Meaning, isTime ? Measure.Time : Measure.Plain);
        }
    }

    /// <summary>Adds each item's cost, utility, one-off QALYs, share and rebate.</summary>
    public static void Add(Ledger ledger, Report report)
    {
        foreach (Term term in ledger.Terms)
        {
            Mention item = Mention.Name(term.Item.Name);
            var amount = new InputMeaning(Amount(term), MeasureOf(term));
            report.InputMeanings[term.Amount.Name] = amount;
            report.InputMeanings[InputsTable.NameOf(term)] = amount;
            report.InputMeanings[term.Share.Name] = new($"share with {item}", Measure.Share);
            report.InputMeanings[Rebate(term.Item)] = new($"rebate on {item}", Measure.Share);
        }
    }

    /// <summary>The name of an item's rebate among the inputs.</summary>
    public static string Rebate(EconomicItem item) => $"{item.Name}.rebate";

    private static Phrase Amount(Term term)
    {
        EconomicItem item = term.Item;
        Mention name = Mention.Name(item.Name);
        string amount = term.Kind == TermKind.Qalys ? "QALYs" : Words.Key(term.Kind);
        if (item.Key is null)
            return $"{amount} of {name}";

        // The item is a state or an event, and not one that the user named.
        Phrase words = $"{amount} {(item.At is null ? "while" : "at")} {name}";
        return item.Arms is [string arm] ? Phrase.Of($"{words} in {Mention.Name(arm)}") : words;
    }

    private static Measure MeasureOf(Term term) => term.Kind switch
    {
        TermKind.Cost when term.Item is { At: null, Every: null } => Measure.MoneyPer(Measure.Time),
        TermKind.Cost => Measure.Money,
        TermKind.Qalys => Measure.Qalys,
        _ => Measure.Plain,
    };
}
