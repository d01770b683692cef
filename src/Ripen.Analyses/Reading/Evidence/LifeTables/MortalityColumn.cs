using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>What a life table's column holds, from the most useful to the least.</summary>
internal enum Figures
{
    /// <summary>qx, the probability of death.</summary>
    Probability,

    /// <summary>mx, deaths for each person-year.</summary>
    Rate,

    /// <summary>lx, the number still alive out of a birth cohort.</summary>
    Survivors,

    /// <summary>px = 1 − qx.</summary>
    Surviving,
    Unstated,

    /// <summary>Life expectancy, person-years, counts of deaths and the like.</summary>
    Other,
}

/// <summary>The column that gives one sex's mortality, and what the file says about its figures.</summary>
internal sealed class MortalityColumn
{
    private const string ProbabilityWords = "qx nqx 1qx 5qx 1000qx q probability probabilities prob chance risk";
    private const string RateWords = "mx nmx 1mx 5mx rate rates hazard asmr";
    private const string OtherWords = "dx ndx nlx tx ex ax nax sx expectancy expectation lived population exposure "
        + "number count se ci lower upper error margin ratio";

    private MortalityColumn(LifeTableRows rows, Column column, Setting background)
    {
        Rows = rows;
        Column = column;
        Label = $"{column.Label} {rows.Measure}";
        Setting key = background["figures"];
        Figures = key.Exists ? Given(key) : StatedFigures();
    }

    public LifeTableRows Rows { get; }

    public InputTable Table => Rows.Table;

    public Column Column { get; }

    /// <summary>All that the header says of it.</summary>
    public string Label { get; }

    public Figures Figures { get; }

    public string Place => $"column {Column.Index + 1} (\"{Column.Name}\")";

    /// <summary>
    /// qx before mx before lx, with the sex in or over the header; or else under a header with no sex.
    /// </summary>
    public static MortalityColumn? Find(LifeTableRows rows, Setting background)
    {
        if (rows.LacksSex)
            return null;
        Setting key = background["columns"][Words.Key(rows.Sex)];
        if (!key.Exists && background["columns"]["value"].Exists)
            key = background["columns"]["value"];
        if (key.Exists)
            return new(rows, rows.Table.Named(key), background);

        List<Column> pool = Pool(rows);
        Figures best = pool.Count == 0 ? Figures.Other : pool.Min(column => FiguresIn(column.Label));
        if (background["figures"].Exists)
        {
            var wanted = Given(background["figures"]);
            best = pool.Exists(column => FiguresIn(column.Label) == wanted) ? wanted : best;
        }
        List<Column> fitting = pool.FindAll(column => FiguresIn(column.Label) == best);
        if (best == Figures.Unstated && pool.Count > 1)
            fitting.RemoveAll(column => SexOf(column) is null && !Spelling.Mentions(column.Label, "value mortality"));
        if (best == Figures.Other)
            return null;
        return rows.Table.Only(fitting, $"{Words.Key(rows.Sex)}s' mortality", key) is { } found
            ? new(rows, found, background)
            : null;
    }

    public static InputException Lacking(LifeTableRows rows, Setting background)
    {
        string sex = Words.Key(rows.Sex);
        string oneSex = $"If no patient is {sex}, set {background["male"].Path} to {(rows.Sex == Sex.Male ? 0 : 1)}.";
        if (rows.LacksSex)
            return new($"{rows.Table.Name} has no rows for {sex}s. Add them. {oneSex}");
        return rows.Table.Lacks($"{sex}s' probability of death", $"Name it in {background["columns"][sex].Path}. "
            + $"{oneSex}");
    }

    /// <summary>What a label says that its figures are. A symbol outranks words, as the ONS calls qx a rate.</summary>
    public static Figures FiguresIn(string label)
    {
        string plain = WithPlainSymbols(label);
        bool Says(string words) => Spelling.Mentions(plain, words);
        if (Says("se ci lower upper error margin"))
            return Figures.Other;
        if (Says("px npx") || (Says("survival surviving") && Says(ProbabilityWords) && !Says("lx")))
            return Figures.Surviving;
        if (Says("qx nqx"))
            return Figures.Probability;
        if (Says("mx nmx"))
            return Figures.Rate;
        if (Says("lx survivors lives alive") || plain.Contains("number surviving", StringComparison.OrdinalIgnoreCase))
            return Figures.Survivors;
        if (Says(ProbabilityWords))
            return Figures.Probability;
        if (Says(RateWords))
            return Figures.Rate;
        return Says(OtherWords) || (Says("deaths") && !Says("per")) ? Figures.Other : Figures.Unstated;
    }

    public bool IsSameAs(MortalityColumn other) =>
        Table.Name == other.Table.Name && Column.Index == other.Column.Index && !Rows.IsBySex;

    /// <summary>The same sex's column of death rates, if the table has one as well.</summary>
    public Column? RatesBeside() => Pool(Rows).Find(column => FiguresIn(column.Label) == Figures.Rate);

    /// <summary>Whether the label uses the symbol qx, which in an abridged table covers the whole band.</summary>
    public bool HasSymbol() => Spelling.Mentions(WithPlainSymbols(Label), "qx nqx 5qx px npx");

    private static Figures Given(Setting key) => (Figures)key.Choice("probability", "rate", "survivors", "surviving");

    // m(x,n) and nMx are mx, and name no sex. Lx, with a capital, is person-years lived.
    private static string WithPlainSymbols(string label)
    {
        label = label.Replace("nMx", "nmx").Replace("nLx", "nlx").Replace("Lx", "nlx").Replace("L(x", "nlx(");
        label = label.Replace("m.e.", "margin ", StringComparison.Ordinal);
        foreach (char symbol in "qmlpdeaTS")
            label = label.Replace($"{symbol}(x", $"{symbol}x(").Replace($"{symbol}_x", $"{symbol}x");
        return label;
    }

    private static Sex? SexOf(Column column) =>
        LifeTableRows.SexIn(WithPlainSymbols(column.Header), byInitial: true) ?? LifeTableRows.SexIn(column.Label);

    private static List<Column> Pool(LifeTableRows rows)
    {
        List<Column> free =
        [
            .. rows.Table.Columns.Where(column => column.First(column.IsNumber) >= 0)
                .Where(column => !rows.Used.Exists(used => used?.Index == column.Index)),
        ];
        List<Column> own = free.FindAll(column => SexOf(column) == rows.Sex);
        if (own.Count > 0)
            return own;
        // Beside one sex's column, another with no sex is more likely the total than the missing sex.
        bool bySex = free.Exists(column => SexOf(column) is not null);
        return free.FindAll(column => !bySex || (SexOf(column) is null && FiguresIn(column.Label) < Figures.Unstated));
    }

    private Figures StatedFigures()
    {
        Figures own = FiguresIn(Label);
        if (own < Figures.Unstated)
            return own;
        if (own == Figures.Other && Rows.Measure.Length > 0)
            throw new InputException($"{Table.Name} holds {Spelling.Quote(Rows.Measure)}, and no qx, mx or lx. "
                + "Export one.");

        string prose = string.Join(' ', Table.Prose.Lines);
        if (Spelling.Mentions(prose, "qx nqx probability probabilities"))
            return Figures.Probability;
        if (Spelling.Mentions(prose, "mx nmx") || Spelling.Bare(prose).Contains("deathrate", StringComparison.Ordinal))
            return Figures.Rate;

        // The Human Mortality Database's file of death rates has exactly these columns.
        IEnumerable<string> stems = Table.Columns.Select(column => column.Stem).Where(stem => stem is not ("" or "x"));
        bool isDatabase = string.Join(' ', stems) is "year age female male total"
            or "year age female male total openinterval";
        return isDatabase ? Figures.Rate : Figures.Probability;
    }
}
