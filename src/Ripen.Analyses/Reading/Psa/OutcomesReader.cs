using Ripen.Analyses.Reports;
using Ripen.Economics;

namespace Ripen.Analyses.Reading;

/// <summary>What the user's own model gave.</summary>
/// <param name="Outcomes">The draws.</param>
/// <param name="Thresholds">Those of <c>psa.wtp</c>; a single 0, which nothing uses, where there is net benefit alone.</param>
/// <param name="Unit">The unit of effect, or of net benefit, in the singular.</param>
/// <param name="Table">One of the files, for others to match.</param>
internal sealed record PsaOutcomes(Outcomes Outcomes, double[] Thresholds, string Unit, NumericTable Table);

/// <summary>Reads <c>psa.costs</c>, <c>psa.effects</c> and <c>psa.wtp</c>, or <c>psa.net-benefit</c>.</summary>
internal static class OutcomesReader
{
    // Words that say what a column measures, not whose it is.
    private const string Measures = "cost costs effect effects effectiveness eff qaly qalys ly lys utility total discounted nb nmb net benefit benefits";

    /// <summary>Reads the outcomes, and matches their columns to options by name where it can.</summary>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes.</param>
    /// <param name="matching">Another file of the same sample, which must be as long.</param>
    /// <param name="arms">The options' names and order, where they are already known.</param>
    public static PsaOutcomes Read(AnalysisFile analysis, Report report, NumericTable? matching = null, IReadOnlyList<string>? arms = null)
    {
        Setting psa = analysis.Settings["psa"];
        if (psa["net-benefit"].Exists)
        {
            if (psa["costs"].Exists || psa["effects"].Exists)
                throw psa["net-benefit"].Error("Give either this, or costs and effects; not both.");
            if (psa["wtp"].Exists)
                report.Add(Note.Warning("psa.wtp is not used, because the net benefits already hold a threshold. Give costs and effects to vary it."));
            NumericTable benefits = WithComparator(PsaReader.Read(psa["net-benefit"], analysis, report, matching), report);
            string[] names = [.. arms ?? OptionNames(benefits)];
            return new(Outcomes.OfNetBenefit(names, InOrder(benefits, names, arms is not null, report)), [0], "unit of net benefit", benefits);
        }
        if (!psa["costs"].Exists || !psa["effects"].Exists)
            throw psa[psa["costs"].Exists ? "effects" : "costs"].Error("Name the model's files of costs and of effects, each with a column an option; or give net-benefit.");
        double[] thresholds = ResearchReader.Thresholds(psa["wtp"].Exists || !analysis.Settings["economics"]["wtp"].Exists ? psa["wtp"] : analysis.Settings["economics"]["wtp"]);
        NumericTable costs = PsaReader.Read(psa["costs"], analysis, report, matching), effects = PsaReader.Read(psa["effects"], analysis, report, costs);
        if (costs.Names.Length != effects.Names.Length)
        {
            throw new InputException($"{costs.File} has {Words.Count(costs.Names.Length, "column")} ({Spelling.QuoteAll(costs.Names)}), but {effects.File} has "
                + $"{effects.Names.Length} ({Spelling.QuoteAll(effects.Names)}). Give each a column an option, or each one incremental column.");
        }
        string unit = psa["effect-unit"].Exists ? psa["effect-unit"].Text()
            : string.Join(' ', [effects.File, .. effects.Names]).Contains("qaly", StringComparison.OrdinalIgnoreCase) ? "QALY" : "unit of effect";
        (costs, effects) = (WithComparator(costs, report), WithComparator(effects, report));
        string[] options = [.. arms ?? OptionNames(costs)];
        bool areArms = arms is not null;
        return new(Outcomes.Of(options, InOrder(costs, options, areArms, report), InOrder(effects, options, areArms, report)), thresholds, unit, costs);
    }

    private static NumericTable WithComparator(NumericTable table, Report report)
    {
        if (table.Names.Length > Limits.Arms)
            throw new InputException($"{table.File} has {table.Names.Length} columns, but the limit is {Limits.Arms} options. It needs a row a draw and a column an option.");
        if (table.Names.Length > 1)
            return table;
        report.Add(Note.Assumption($"{table.File} has one column, which is taken as the intervention minus the comparator; the comparator is set to 0."));
        return new(table.File, ["comparator", "intervention"], [new double[table.Rows], table.Columns[0]]);
    }

    // "cost_new" is the option "new", and "costs2" is "option 2".
    private static string[] OptionNames(NumericTable table)
    {
        string[] names = Array.ConvertAll(table.Names, name => WithoutMeasure(name) is var rest && rest.Length > 0 && char.IsAsciiDigit(rest[0]) && rest.Length < 3 ? $"option {rest}" : rest);
        return Array.IndexOf(names, "") < 0 && new HashSet<string>(names).Count == names.Length ? names : table.Names;
    }

    private static string WithoutMeasure(string name)
    {
        for (int start = 0, end; start < name.Length; start = Math.Max(end, start + 1))
        {
            for (end = start; end < name.Length && char.IsLetter(name[end]);)
                end++;
            if (Spelling.IsAmong(name[start..end].ToLowerInvariant(), Measures))
                return WithoutMeasure(name.Remove(start, end - start).Replace("()", "", StringComparison.Ordinal).Trim(' ', '_', '.', '-', ':'));
        }
        return name;
    }

    // Columns go to options by name where every name is found, and otherwise by place.
    private static double[][] InOrder(NumericTable table, string[] options, bool areArms, Report report)
    {
        if (table.Names.Length != options.Length)
            throw new InputException($"{table.File} has {table.Names.Length} columns, but the options are {Spelling.QuoteAll(options)}. Give it a column for each.");
        string[] bare = Array.ConvertAll(OptionNames(table), Spelling.Bare);
        var columns = new double[options.Length][];
        bool found = true, moved = false;
        for (int d = 0; d < options.Length; d++)
        {
            int at = Array.IndexOf(table.Names, options[d]) is >= 0 and int exact ? exact : Array.IndexOf(bare, Spelling.Bare(options[d]));
            if (bare[d] == Spelling.Bare(options[d]) && table.Names[at] != options[d])
                at = d;
            (found, moved) = (found && at >= 0 && Array.IndexOf(columns, table.Columns[at]) < 0, moved || (at >= 0 && at != d));
            columns[d] = table.Columns[Math.Max(at, 0)];
        }
        if (found && moved)
            report.Add(Note.Repair($"{table.File}: the columns are matched to the options by name, because they stand in another order."));
        if (found)
            return columns;
        if (moved)
        {
            throw new InputException($"{table.File} has the columns {Spelling.QuoteAll(table.Names)}, which match the options {Spelling.QuoteAll(options)} "
                + "neither by name nor by place. Give each option the same header in every file.");
        }
        string taken = $"{table.File}: the columns {Spelling.QuoteAll(table.Names)} are taken, in that order, as {Spelling.QuoteAll(options)}.";
        report.Add(areArms && !ArePositional(table.Names)
            ? Note.Warning($"{taken} They match the trial's arms by position only, and the wrong order would reverse the decision. Head each with its arm's name.")
            : Note.Assumption(taken));
        return table.Columns;
    }

    // Names that say no more than their place: costs1 and costs2, or those made for an incremental column.
    private static bool ArePositional(string[] names) => names is ["comparator", "intervention"]
        || names.Select((name, place) => string.Concat(name.Where(char.IsAsciiDigit)) == Words.Exact(place + 1)).All(numbered => numbered);
}
