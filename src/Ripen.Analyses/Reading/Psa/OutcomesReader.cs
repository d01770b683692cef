using Ripen.Analyses.Reports;
using Ripen.Economics;

namespace Ripen.Analyses.Reading;

/// <summary>What the user's own model gave.</summary>
/// <param name="Outcomes">The draws.</param>
/// <param name="Thresholds">Those of <c>psa.wtp</c>; for net benefit alone, a single 0, which nothing uses.</param>
/// <param name="Unit">The unit of effect, or of net benefit, in the singular.</param>
/// <param name="Table">One of the files, for others to match.</param>
internal sealed record PsaOutcomes(Outcomes Outcomes, double[] Thresholds, string Unit, NumericTable Table);

/// <summary>Reads <c>psa.costs</c>, <c>psa.effects</c> and <c>psa.wtp</c>, or <c>psa.net-benefit</c>.</summary>
internal static class OutcomesReader
{
    /// <summary>Reads the outcomes, and matches their columns to options by name where it can.</summary>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes.</param>
    /// <param name="matching">Another file of the same sample, whose order of draws is kept.</param>
    /// <param name="arms">The options' names and order, where they are already known.</param>
    public static PsaOutcomes Read(
        AnalysisFile analysis, Report report, NumericTable? matching = null, IReadOnlyList<string>? arms = null)
    {
        Setting psa = analysis.Settings["psa"];
        if (psa["net-benefit"].Exists)
            return ReadNetBenefit(analysis, report, matching, arms);
        if (!psa["costs"].Exists || !psa["effects"].Exists)
        {
            throw psa[psa["costs"].Exists ? "effects" : "costs"].Error(
                "Name the model's files of costs and of effects, which may be the same file; or give net-benefit.");
        }

        Setting shared = analysis.Settings["economics"]["wtp"];
        double[] thresholds = ResearchReader.Thresholds(psa["wtp"].Exists || !shared.Exists ? psa["wtp"] : shared);
        var costs = new OutcomeFile(PsaMeasure.Costs, analysis, report, matching, arms);
        var effects = new OutcomeFile(PsaMeasure.Effects, analysis, report, costs.Draws, arms);
        CheckPair(costs, effects, thresholds, psa, report);
        string[] options = [.. arms ?? costs.Draws.Names];
        double[][] optionCosts = InOrder(costs, options, arms is not null, report);
        double[][] optionEffects = InOrder(effects, options, arms is not null, report);
        return new(Outcomes.Of(options, optionCosts, optionEffects), thresholds, Unit(effects, psa), effects.Draws);
    }

    private static PsaOutcomes ReadNetBenefit(
        AnalysisFile analysis, Report report, NumericTable? matching, IReadOnlyList<string>? arms)
    {
        Setting psa = analysis.Settings["psa"];
        if (psa["costs"].Exists || psa["effects"].Exists)
            throw psa["net-benefit"].Error("Give either this, or costs and effects; not both.");
        if (psa["wtp"].Exists)
        {
            report.Add(Note.Warning("The threshold given is not used, because the net benefits already hold one.")
                .Advising("Remove psa.wtp, or give costs and effects to vary it."));
        }
        var benefits = new OutcomeFile(PsaMeasure.NetBenefit, analysis, report, matching, arms);
        string[] options = [.. arms ?? benefits.Draws.Names];
        Outcomes outcomes = Outcomes.OfNetBenefit(options, InOrder(benefits, options, arms is not null, report));
        return new(outcomes, [0], "unit of net benefit", benefits.Draws);
    }

    private static string Unit(OutcomeFile effects, Setting psa)
    {
        string said = $"{effects.Headers} {effects.Draws.File}";
        bool Says(string word) => said.Contains(word, StringComparison.OrdinalIgnoreCase);
        if (psa["effect-unit"].Exists)
        {
            string unit = psa["effect-unit"].Text();
            return effects.IsTurned && !Spelling.Mentions(unit, "averted avoided") ? $"{unit} averted" : unit;
        }
        if (Says("qaly"))
            return "QALY";
        return Says("daly") ? "DALY averted" : "unit of effect";
    }

    private static void CheckPair(
        OutcomeFile costs, OutcomeFile effects, double[] thresholds, Setting psa, Report report)
    {
        NumericTable money = costs.Draws;
        NumericTable health = effects.Draws;
        string listing = $"list the options' columns in {psa["columns"]["costs"].Path} and "
            + $"{psa["columns"]["effects"].Path}";
        if (costs.Cells == effects.Cells)
            throw new InputException($"The headers of {money.File} do not tell its costs from its effects, "
                + $"so {listing}.");
        if (money.Names.Length != health.Names.Length)
        {
            throw new InputException($"{money.File} has {Options(costs)}, but {health.File} has {Options(effects)}. "
                + $"Give both a column for each option, or both increments; or {listing}.");
        }
        static bool HasComparator(NumericTable table) => table.Columns.Any(column => column.All(value => value == 0));
        if (costs.AreIncrements != effects.AreIncrements && !(HasComparator(money) && HasComparator(health)))
        {
            (NumericTable increments, NumericTable totals) = costs.AreIncrements ? (money, health) : (health, money);
            throw new InputException($"{increments.File} has {Words.Count(increments.Names.Length - 1, "column")} of "
                + $"increments, but {totals.File} has each option's totals. Give both in the same form.");
        }

        // A unit of effect is worth the threshold, so effects that dwarf the costs are more likely costs themselves.
        const double Dwarfing = 100;
        const double LeastUsualThreshold = 1000;
        static double Size(NumericTable table) => table.Columns.Max(column => column.Average(Math.Abs));
        if (Size(money) > 0 && Size(health) > Dwarfing * Size(money) && thresholds.Max() >= LeastUsualThreshold)
        {
            report.Add(Note.Warning($"The effects in {health.File} are about {Words.Number(Size(health))}, and the "
                + $"costs in {money.File} only {Words.Number(Size(money))}. Check that they are not swapped."));
        }

        static string Options(OutcomeFile file) =>
            $"{Words.Count(file.Draws.Names.Length, "option")} ({Spelling.QuoteAll(file.Draws.Names)})";
    }

    // Columns go to options by name where every name is found, and by place only where no name says otherwise.
    private static double[][] InOrder(OutcomeFile file, string[] options, bool areArms, Report report)
    {
        NumericTable table = file.Draws;
        string columns = Spelling.QuoteAll(table.Names);
        if (table.Names.Length != options.Length)
        {
            throw new InputException($"{table.File} has {table.Names.Length} columns, but the options are "
                + $"{Spelling.QuoteAll(options)}. Give it a column for each.");
        }

        var pairing = new NamePairing(options, table.Names);
        bool isPositional = ArePositional(table.Names);
        bool isOverruled = (file.IsListed || isPositional) && (pairing.IsLoose || !pairing.IsComplete);
        if (pairing.IsComplete && !isOverruled)
        {
            string Pair(string option, int d) => $"\"{table.Names[pairing.Places[d]]}\" is \"{option}\"";
            string pairs = Words.List(options.Select(Pair));
            if (pairing.IsMoved && !pairing.IsLoose)
                report.Add(Note.Repair($"{table.File}: the options stand in another order, and are matched by name."));
            else if (pairing.IsMoved)
                report.Add(Note.Repair($"{table.File}: the options stand in another order, and go by name: {pairs}."));
            else if (pairing.IsLoose)
                report.Add(Note.Assumption($"{table.File}: {pairs}."));
            return Array.ConvertAll(pairing.Places, place => table.Columns[place]);
        }
        if (pairing.IsMoved && !isOverruled)
        {
            throw new InputException($"{table.File} has the columns {columns}, which match the options "
                + $"{Spelling.QuoteAll(options)} neither by name nor by place. Give each option the same header in "
                + "every file, or list the columns in the options' order in psa.columns.");
        }

        string taken = $"{table.File}: the columns {columns} are taken, in that order, "
            + $"as {Spelling.QuoteAll(options)}.";
        bool byElimination = pairing.Places.Count(place => place < 0) == 1 && !areArms;
        string whose = areArms ? "the trial's arms" : "the costs";
        report.Add(isOverruled || byElimination
            ? Note.Assumption(taken)
            : Note.Warning($"{taken} They match {whose} by position only, and the wrong order would reverse the "
                + "decision. Head each with its option's name."));
        return table.Columns;
    }

    // Names that say no more than their place: costs1 and costs2, or those made for an incremental column.
    private static bool ArePositional(string[] names)
    {
        bool IsNumbered(int place) => string.Concat(names[place].Where(char.IsAsciiDigit)) == Words.Exact(place + 1);
        return names is ["comparator", "intervention"] || Enumerable.Range(0, names.Length).All(IsNumbered);
    }
}
