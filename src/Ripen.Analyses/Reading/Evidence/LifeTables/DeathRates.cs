using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>One sex's death rate a year at each age, from figures of any kind, period and scale.</summary>
internal sealed class DeathRates
{
    // Tables close with a probability of 1, an infinite rate; 20 a year leaves two in a billion alive.
    private const double HighestRate = 20;

    // From this age a table may have nobody left to give a rate.
    private const int SparseAge = 90;
    private const int Centenarian = 100;

    private readonly Setting background;
    private readonly Column column;
    private readonly List<AgeBand> bands;
    private readonly double[] figures;
    private readonly double scale;

    public DeathRates(MortalityColumn source, Setting background)
    {
        this.background = background;
        Source = source;
        column = source.Column;
        bands = AgeBand.Of(source.Table, source.Rows.AgeColumn, background);
        int empty = bands.FindIndex(band => band.Start >= SparseAge && column.IsMissing(band.Row));
        if (empty > 0)
            bands.RemoveRange(empty, bands.Count - empty);
        FirstAge = bands[0].Start;
        figures = [.. bands.Select(band => column.Number(band.Row))];
        scale = Scale();

        if (source.Figures == Figures.Survivors)
        {
            FromSurvivors();
            Description = "numbers of survivors (lx)";
        }
        else
        {
            Description = FromRisks();
        }
        // A rate of 0 among the last few survivors would make them immortal.
        while (ByAge.Count > 1 && ByAge[^1] == 0 && FirstAge + ByAge.Count > SparseAge)
            ByAge.RemoveAt(ByAge.Count - 1);
    }

    public MortalityColumn Source { get; }

    public int FirstAge { get; }

    /// <summary>Deaths for each person-year, at <see cref="FirstAge"/> and each later year of age.</summary>
    public List<double> ByAge { get; } = [];

    /// <summary>What the figures were taken to be.</summary>
    public string Description { get; }

    private bool AreRates => Source.Figures == Figures.Rate;

    // m = log(l(x) / l(x + n)) / n
    private void FromSurvivors()
    {
        for (int i = 0; i + 1 < bands.Count && figures[i] > 0; i++)
        {
            if (figures[i + 1] < 0 || figures[i + 1] > figures[i])
                throw column.Error(bands[i + 1].Row, "The number of survivors cannot rise with age, or be negative.");
            Add(bands[i], Math.Log(figures[i] / figures[i + 1]) / bands[i].Years);
        }
        if (ByAge.Count == 0)
            throw column.Error(bands[0].Row, "Mortality needs the number of survivors at two ages or more.");
    }

    // m = −log(1 − q) / (the years that q covers)
    private string FromRisks()
    {
        CheckDirection();
        double[] hazards = [.. Enumerable.Range(0, bands.Count).Select(Hazard)];
        FigurePeriod? period = Period(hazards);
        for (int i = 0; i < bands.Count; i++)
        {
            bool closes = i > 0 && i + 1 == bands.Count && double.IsInfinity(hazards[i]);
            if (closes && bands[i].Start is >= HumanMortality.OldAge and < Centenarian)
                AddOpenBand(bands[i], bands[i - 1]);
            else
                Add(bands[i], hazards[i] / (period?.Years ?? bands[i].Years));
        }

        string what = AreRates ? "death rates (mx)" : "probabilities of death (qx)";
        if (Source.Figures == Figures.Surviving)
            what = "probabilities of surviving (px)";
        if (scale != 1)
            what += $" per {Words.Number(scale)} people";
        return period?.Describe(what) ?? $"{what} over each whole band";
    }

    private void Add(AgeBand band, double rate) =>
        ByAge.AddRange(Enumerable.Repeat(Math.Min(rate, HighestRate), band.Years));

    /// <summary>The cumulative hazard over the period that a row's figure covers.</summary>
    private double Hazard(int band)
    {
        double figure = figures[band] / scale;
        if (figure < 0 || figure > (AreRates ? HighestRate : 1))
        {
            string expected = AreRates ? "deaths for each person-year" : "a probability between 0 and 1";
            throw column.Error(bands[band].Row, $"It must be {expected}. If the figures are per 100 or 1,000 people, "
                + $"give that number in {background["scale"].Path}; if they are rates (mx) or survivors (lx), say so "
                + $"in {background["figures"].Path}.");
        }
        if (AreRates)
            return figure;
        return -Math.Log(Source.Figures == Figures.Surviving ? figure : 1 - figure);
    }

    private void CheckDirection()
    {
        const int EnoughYears = 20;
        bool falls = figures[0] > 0.5 && figures[^1] < figures[0] && figures[figures.Length / 2] <= figures[0]
            && figures[^1] < figures[figures.Length / 2];
        if (falls && Source.Figures != Figures.Surviving && bands[^1].Start - FirstAge >= EnoughYears)
        {
            throw column.Error(bands[0].Row, "The column falls with age, as survival and life expectancy do. It must "
                + $"hold the probability of death, unless {background["figures"].Path} is survivors (lx) or "
                + "surviving (px).");
        }
    }

    // Everyone in "85+" dies in the end, which says nothing of how soon.
    private void AddOpenBand(AgeBand open, AgeBand before)
    {
        string opening = $"{Source.Table.Name}: the probability of 1 from age {open.Start} only closes the table";
        if (Source.RatesBeside() is { } rates && rates.IsNumber(open.Row) && rates.Number(open.Row) is > 0 and < 1)
        {
            Add(open, rates.Number(open.Row));
            Source.Table.Report.Add(Note.Repair($"{opening}, so that row's rate (mx) is used."));
            return;
        }

        double last = ByAge[^1];
        double middle = before.Start + (before.Years - 1) / 2.0;
        for (int age = open.Start; age <= Centenarian; age++)
            ByAge.Add(Math.Min(last * Math.Exp(HumanMortality.Growth * (age - middle)), HighestRate));
        Source.Table.Report.Add(Note.Warning($"{opening}. Mortality is taken to go on rising by about "
            + $"{Words.Percent(HumanMortality.Growth)} a year to age {Centenarian}; "
            + "a table to that age would be better."));
    }

    /// <summary>The number of people to whom each figure refers.</summary>
    private double Scale()
    {
        if (background["scale"].Exists)
            return background["scale"].Number(1);
        if (column.Cell(bands[0].Row) is [.., (byte)'%'])
            return 1;
        // A title's "per 100,000" may be about another column.
        bool tooLarge = figures.Any(figure => figure > (AreRates ? HighestRate : 1));
        return ScaleIn(Source.Label) ?? (tooLarge ? ScaleIn(string.Join(' ', Source.Table.Prose.Lines)) : null) ?? 1;
    }

    private static double? ScaleIn(string text)
    {
        string bare = Spelling.Bare(text);
        bool Says(params string[] phrases) => phrases.Any(phrase => bare.Contains(phrase, StringComparison.Ordinal));
        if (Says("per100000", "per100k"))
            return 100_000;
        if (Says("per10000"))
            return 10_000;
        if (Says("per1000", "perthousand", "1000q", "x1000") || text.Contains('‰'))
            return 1000;
        return Says("per100", "percent") || text.Contains('%') ? 100 : null;
    }

    /// <summary>The period that each figure covers; null for its whole band of ages.</summary>
    private FigurePeriod? Period(double[] hazards)
    {
        Setting per = background["per"];
        if (per.Exists && per.Text().Equals("band", StringComparison.OrdinalIgnoreCase))
            return null;
        if (per.Exists)
        {
            return (per.Text().Contains('.') ? null : FigurePeriod.In($"per {per.Text()}"))
                ?? throw per.Error("It must be day, week, month, year or band, or a whole number of them, "
                    + "as in 3 months.");
        }

        // "5-year" may be about the bands of age, or the calendar years that were pooled, rather than the figures.
        bool banded = bands.Exists(band => band.Years > 1);
        FigurePeriod? stated = FigurePeriod.In(Source.Label);
        bool pooled = AreRates || Spelling.Mentions(Source.Label, "average averaged pooled period moving rolling");
        if (stated is not null && (stated.Years <= 1 || !(banded || pooled)))
            return stated;
        if (InTitle() is { } titled)
            return titled;
        if (AreRates || !banded)
            return FigurePeriod.Year;

        bool saysBand = Source.HasSymbol() || stated is not null || Spelling.Mentions(Source.Label, "between interval");
        bool? coverBands = HumanMortality.CoverWholeBands(bands, hazards, saysBand);
        if (coverBands is not null)
            return coverBands.Value ? null : FigurePeriod.Year;
        var error = new InputException($"{Source.Table.Name}: the probabilities in \"{column.Name}\" could be annual, "
            + $"or cover each whole band of ages, as nqx does. Set {per.Path} to year or band.");
        throw new Question($"What period do the probabilities in {Source.Table.Name} cover?", per, ["year", "band"])
            .With(error);
    }

    private FigurePeriod? InTitle()
    {
        const string Subjects = "probability probabilities rate rates risk mortality";
        IEnumerable<string> lines = Source.Table.Prose.Lines.Where(
            line => Spelling.Mentions(line, Subjects) && Spelling.Mentions(line, "per daily weekly monthly quarterly"));
        return lines.Select(FigurePeriod.In).FirstOrDefault(period => period?.Years < 1);
    }
}
