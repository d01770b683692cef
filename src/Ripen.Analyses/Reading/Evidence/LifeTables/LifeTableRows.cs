using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Narrows a life table's file to one row for each age: one sheet, population, period, sex and measure.
/// </summary>
internal sealed class LifeTableRows
{
    private const string Males = "male males men man m mle";
    private const string Females = "female females women woman f fmle";
    private const string Ages = "age agex exactage agegroup agegrp ageband ageinterval agerange agegrpstart agestart "
        + "startage attainedage agelastbirthday";
    private const string Stems = $"{Ages} x {Males} {Females} qx nqx mx nmx lx year sex indicator";

    private readonly Setting background;
    private readonly Setting columns;

    public LifeTableRows(Setting file, Sex sex, Setting background, AnalysisFile analysis, Report report)
    {
        this.background = background;
        columns = background["columns"];
        Sex = sex;
        string stems = Stems + TableKeys.Stems(columns);
        List<Grid> grids = TableReader.Grids(file, analysis, report, stems);
        Table = TableReader.Table(OneSheet(grids, file), stems, analysis, report);
        TitledSex = SexIn(Table.Title) ?? SexIn(Table.Sheet ?? "") ?? SexInFileName(file.Text());

        List<Setting> conditions = [.. background["where"].Entries];
        Table = RowFilter.Apply(Table, conditions);
        Used.AddRange(conditions.Select(condition => Table.TryNamed(condition.Key)));
        KeepOnePeriod(choseSheet: grids.Count > 1);
        KeepOneMeasure();
        KeepOneSex();
        AgeColumn = FindAges();
        Used.AddRange(Table.Columns.Where(column => column.Header == AgeColumn.Header));

        bool ownFile = background["table"].IsMap;
        if (ownFile && !IsBySex && TitledSex is { } titled && titled != sex && !columns[Words.Key(sex)].Exists)
            throw file.Error($"That file is titled as a table for {Words.Key(titled)}s. Swap the two files.");
    }

    public Sex Sex { get; }

    public InputTable Table { get; private set; }

    public Column AgeColumn { get; }

    /// <summary>The one sex that the file's title, sheet or name gives, if any.</summary>
    public Sex? TitledSex { get; }

    /// <summary>Whether a column of sexes picked these rows.</summary>
    public bool IsBySex { get; private set; }

    /// <summary>Whether a column of sexes has no rows of this one.</summary>
    public bool LacksSex { get; private set; }

    /// <summary>What the rows measure, in a file with a row for each age and measure; otherwise empty.</summary>
    public string Measure { get; private set; } = "";

    /// <summary>The columns that gave the ages or chose the rows.</summary>
    public List<Column?> Used { get; } = [];

    /// <summary>The sex that a text names, if it names just one.</summary>
    public static Sex? SexIn(string text, bool byInitial = false)
    {
        List<string> words = Spelling.WordsOf(text).FindAll(word => byInitial || word.Length > 1);
        bool male = words.Exists(word => Spelling.IsAmong(word, Males));
        bool female = words.Exists(word => Spelling.IsAmong(word, Females));
        if (male == female)
            return null;
        return male ? Sex.Male : Sex.Female;
    }

    // The Human Mortality Database's own names.
    private static Sex? SexInFileName(string path) => Spelling.WordsOf(Path.GetFileName(path)) switch
    {
        var words when words.Contains("mltper") => Sex.Male,
        var words when words.Contains("fltper") => Sex.Female,
        _ => SexIn(Path.GetFileName(path)),
    };

    private Grid OneSheet(List<Grid> grids, Setting file)
    {
        List<Grid> ofSex = grids.FindAll(grid => SexIn(grid.Sheet ?? "") == Sex);
        if (ofSex.Count > 0)
            grids = ofSex;
        return grids.Count == 1 ? grids[0] : grids[ChoosePeriod(grids.ConvertAll(grid => grid.Sheet!), file.Text())];
    }

    private int ChoosePeriod(List<string> periods, string file)
    {
        Setting period = background["period"];
        List<string> dated = periods.FindAll(name => name is ['1' or '2', >= '0' and <= '9', _, _, ..]);
        if (!period.Exists && (dated.Count > 0 || periods.Count == 1))
            period.Or(dated.Max(StringComparer.Ordinal) ?? periods[0]);
        int index = period.Exists ? periods.IndexOf(period.Text()) : -1;
        // The database marks the two sides of a change of territory as 1959- and 1959+.
        if (index < 0 && period.Exists)
            index = periods.FindLastIndex(name => Spelling.Bare(name) == Spelling.Bare(period.Text()));
        if (index < 0)
            throw period.Error($"It must be one of the periods in {file}: {Spelling.QuoteAll(periods)}.");
        return index;
    }

    private void KeepOnePeriod(bool choseSheet)
    {
        Setting period = background["period"];
        Column? years = Table.Find("period", columns["period"], IsNotAges, "year period calendar timeperiod", "time");
        if (years is not null)
        {
            List<string> periods = years.Distinct();
            string chosen = periods[ChoosePeriod(periods, Table.Name)];
            Table.Report.Add(Note.Assumption($"{Table.Name}: the rows of {chosen} are used."));
            Keep(years, text => text == chosen);
        }
        else if (Table.Columns.Select(YearOver).OfType<string>().Distinct().ToList() is { Count: > 1 } across)
        {
            string chosen = across[ChoosePeriod(across, Table.Name)];
            Table.Report.Add(Note.Assumption($"{Table.Name}: the columns of {chosen} are used."));
            Used.AddRange(Table.Columns.Where(column => YearOver(column) is { } year && year != chosen));
        }
        else if (!choseSheet && period.Exists && Spelling.Bare(Table.Sheet ?? "") != Spelling.Bare(period.Text()))
        {
            Table.Report.Add(Note.Warning(
                $"{Table.Name} holds one period only, so {period.Path} ({period.Text()}) is not used."));
        }

        bool IsNotAges(Column column) => column.Header != columns["age"].Value;
        string? YearOver(Column column) => Table.Above(column) is ['1' or '2', _, _, _] year ? year : null;
    }

    // The World Health Organization gives a row to each of nqx, nMx, lx and the rest.
    private void KeepOneMeasure()
    {
        Column? measures = Table.Find("measure", null, column => !column.IsNumber(0), "indicator measure statistic");
        if (measures is null)
            return;
        List<string> all = measures.Distinct();
        Measure = all.MinBy(MortalityColumn.FiguresIn)!;
        if (all.Count > 1)
            Table.Report.Add(Note.Assumption($"{Table.Name}: the rows of {Spelling.Quote(Measure)} are used."));
        Keep(measures, text => text == Measure);
    }

    private void KeepOneSex()
    {
        Column? sexes = Table.Find("sex", columns["sex"], _ => true, "sex gender")
            ?? Table.Columns.FirstOrDefault(column => column.First(row => IsSexWord(column.Text(row))) is >= 0 and < 3);
        if (sexes is null)
            return;

        Setting maleCode = background["male-code"];
        List<string> values = sexes.Distinct();
        if (maleCode.Exists && (!values.Contains(maleCode.Text()) || values.Count > 2))
            throw maleCode.Error($"\"{sexes.Name}\" must hold this value and one other: {Spelling.QuoteAll(values)}.");
        if (!maleCode.Exists && sexes.IsNumber(0))
            throw sexes.Error(0, $"Either number could mean male. Give the one that does in {maleCode.Path}.");

        bool IsThisSex(string text) =>
            maleCode.Exists ? (text == maleCode.Text()) == (Sex == Sex.Male) : SexIn(text, byInitial: true) == Sex;
        IsBySex = values.Exists(IsThisSex);
        LacksSex = !IsBySex && values.Exists(text => SexIn(text, byInitial: true) is not null);
        if (IsBySex)
            Keep(sexes, IsThisSex);

        static bool IsSexWord(string text) => Spelling.IsAmong(Spelling.Bare(text), "male males female females");
    }

    private void Keep(Column column, Func<string, bool> wanted)
    {
        Used.Add(column);
        Table = Table.Where(row => wanted(column.Text(row)));
    }

    // The ONS repeats the ages for each sex, and R heads its row numbers X.
    private Column FindAges()
    {
        if (columns["age"].Exists)
            return Table.Named(columns["age"]);
        List<Column> plain = [.. Table.Columns.Where(column => Spelling.IsAmong(column.Stem, Ages))];
        return plain.Find(column => SexIn(column.Over) == Sex)
            ?? plain.FirstOrDefault()
            ?? Table.Columns.FirstOrDefault(column => Spelling.WordsOf(column.Label) is ["age" or "ages", ..])
            ?? Table.Columns.FirstOrDefault(column => column.Stem == "x")
            ?? throw Table.Lacks("age", $"Name it in {columns["age"].Path}.");
    }
}
