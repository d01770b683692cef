using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>
/// One measure's draws for every option, turned as its headers ask: increments, thousands, or a burden.
/// </summary>
internal sealed class OutcomeFile
{
    private const string Burdens = "daly dalys yll ylls yld ylds";
    private const string Harms = "deaths cases infections admissions hospitalisations lost loss losses burden";
    private const string Averted = "averted avoided prevented saved gained gain gains reduction reduced";

    private readonly Setting psa;
    private readonly InputTable table;
    private readonly List<OutcomeLabel> labels;

    /// <summary>Reads the file that <c>psa</c> names for a measure.</summary>
    /// <param name="measure">The measure.</param>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes.</param>
    /// <param name="matching">Another file of the same sample, whose order of draws is kept.</param>
    /// <param name="arms">The trial's arms, where they are the options.</param>
    public OutcomeFile(
        PsaMeasure measure, AnalysisFile analysis, Report report, NumericTable? matching, IReadOnlyList<string>? arms)
    {
        psa = analysis.Settings["psa"];
        var sheet = new PsaSheet(psa[Words.Key(measure)], analysis, report, measure);
        var chosen = new OutcomeColumns(sheet, measure, psa);
        table = sheet.Table;
        labels = chosen.Labels;
        IsListed = psa["columns"][Words.Key(measure)].Exists && sheet.Option is null;
        Headers = string.Join(' ', [sheet.RowsMeasure, .. chosen.Columns.Select(column => column.Label)]);
        Cells = $"{table.Name} {sheet.RowsMeasure} {string.Join(' ', chosen.Columns.Select(column => column.Index))}";

        bool isLong = sheet.Option is not null;
        AreIncrements = StatesIncrements(isLong);
        Draws = sheet.Read(chosen.Columns, isLong ? [] : OptionNames(chosen.Columns), matching);
        if (Draws.Names.Length > Limits.Arms)
        {
            throw new InputException($"{table.Name} has {Draws.Names.Length} columns, but the limit is {Limits.Arms} "
                + "options. It needs a row for each draw and a column for each option.");
        }
        if (measure == PsaMeasure.Effects)
            TurnBurden();
        else
            ScaleMoney(measure);
        if (AreIncrements)
            AddComparator(arms);
    }

    /// <summary>A column for each option, under the option's name.</summary>
    public NumericTable Draws { get; private set; }

    /// <summary>All that the headers of its columns say.</summary>
    public string Headers { get; }

    /// <summary>Equal for two measures that were read from the same cells.</summary>
    public string Cells { get; }

    /// <summary>Whether the analysis lists its columns, and so their order.</summary>
    public bool IsListed { get; }

    public bool AreIncrements { get; }

    /// <summary>Whether the figures were of something bad, and have had their sign changed.</summary>
    public bool IsTurned { get; private set; }

    private bool StatesIncrements(bool isLong)
    {
        if (psa["incremental"].Exists)
            return psa["incremental"].Choice("false", "true") == 1 || (labels.Count == 1 && !isLong);
        if (labels.TrueForAll(label => label.IsIncrement) || (labels.Count == 1 && !isLong))
            return true;
        if (Spelling.Mentions($"{table.Title} {table.Name}", "inc incremental increments"))
        {
            table.Report.Add(Note.Warning($"{table.Name} is called incremental, but its columns are taken as each "
                + $"option's totals.")
                .Advising($"Set {psa["incremental"].Path} to true if they are "
                + "differences from a comparator."));
        }
        return false;
    }

    private string[] OptionNames(List<Column> columns)
    {
        string[] names = [.. labels.Select(label => AreIncrements ? label.Compared : label.Option)];
        bool usable = !names.Contains("") && names.Distinct().Count() == names.Length;
        return usable ? names : PsaReader.UniqueNames(columns, table);
    }

    private void AddComparator(IReadOnlyList<string>? arms)
    {
        List<string> versus = [.. labels.Select(label => label.Versus).OfType<string>().DistinctBy(Spelling.Bare)];
        if (versus.Count > 1)
        {
            throw new InputException($"{table.Name} holds increments over different options, "
                + $"{Spelling.QuoteAll(versus)}. Give each option's totals, or its increments over one comparator.");
        }
        bool isSingle = Draws.Columns.Length == 1;
        if (!isSingle && Array.Exists(Draws.Columns, column => !column.AsSpan().ContainsAnyExcept(0)))
            return;

        string[] names = [versus.FirstOrDefault() ?? "comparator", .. Draws.Names];
        // A lone column's header matters only where it could say that the options are the other way round.
        bool namesArms = arms is not null && new NamePairing(arms, names).IsComplete;
        if (isSingle && !(versus.Count == 1 && (namesArms || NamePairing.IsControl(names[1]))))
            names = ["comparator", "intervention"];
        string taken = isSingle
            ? $"has one column, which is taken as {names[1]} minus {names[0]}"
            : $"holds each option's increments over \"{names[0]}\"";
        table.Report.Add(Note.Assumption($"{table.Name} {taken}; that comparator is an option too, and is set to 0."));
        Draws = Draws with { Names = names, Columns = [new double[Draws.Rows], .. Draws.Columns] };
    }

    private void TurnBurden()
    {
        Setting better = psa["better"];
        if (better.Exists ? better.Choice("more", "fewer") == 0 : !IsBurden(better))
            return;
        Multiply(-1);
        IsTurned = true;
        table.Report.Add(Note.Repair($"{table.Name}: fewer counts as better, so the effects have their sign changed, "
            + $"and a gain is what an option averts.")
            .Advising($"To overrule that, set {better.Path} to more."));
    }

    private bool IsBurden(Setting better)
    {
        string unit = psa["effect-unit"].Value ?? "";
        string around = $"{unit} {table.Title} {Path.GetFileName(table.Name)}";
        bool headed = labels.TrueForAll(label => label.Says(Burdens)) || Spelling.Mentions(Headers, Burdens);
        bool harmful = labels.TrueForAll(label => label.Says(Harms)) || Spelling.Mentions(unit, $"{Harms} death case");
        bool mentioned = headed || harmful || Spelling.Mentions(around, Burdens);
        if (!mentioned || Spelling.Mentions(Headers, Averted) || (!headed && Spelling.Mentions(around, Averted)))
            return false;
        // Totals below zero have been turned already.
        if (!AreIncrements && Array.TrueForAll(Draws.Columns, column => column.Max() <= 0))
            return false;
        if (headed && !AreIncrements && !Spelling.Mentions(around, Averted))
            return true;

        var error = new InputException($"{table.Name} seems to count something bad, such as DALYs or deaths, or else "
            + $"the number averted. Set {better.Path} to fewer if a smaller figure is better, "
            + "or to more if a larger is.");
        throw new Question($"Which is better in {table.Name}?", better, ["fewer", "more"]).With(error);
    }

    private void ScaleMoney(PsaMeasure measure)
    {
        bool AllSay(params string[] marks) => labels.TrueForAll(label => marks.Any(mark =>
            $"{label.Text} {table.Title} ".Replace("'", "").Contains(mark, StringComparison.OrdinalIgnoreCase)));
        double scale = 1;
        if (AllSay("thousands", "£000", "$000", "€000", "(000", "£k", "$k", "€k"))
            scale = 1e3;
        else if (AllSay("millions", "£m)", "$m)", "€m)", "£m ", "$m ", "€m "))
            scale = 1e6;
        if (scale > 1)
        {
            Multiply(scale);
            table.Report.Add(Note.Repair($"{table.Name} gives its money in units of {Words.Number(scale)}, so it is "
                + "multiplied by that. The willingness to pay is in single units."));
        }
        if (measure == PsaMeasure.Costs && labels.TrueForAll(label => label.Says("saving savings saved")))
        {
            Multiply(-1);
            table.Report.Add(Note.Repair($"{table.Name} is headed as savings, so they are read as negative costs."));
        }
    }

    private void Multiply(double factor)
    {
        foreach (double[] column in Draws.Columns)
        {
            for (int row = 0; row < column.Length; row++)
                column[row] *= factor;
        }
    }
}
