using System.Globalization;
using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Curves;

namespace Ripen.Analyses.Reading;

/// <summary>Reads a life table: plain, an ONS workbook, or the Human Mortality Database's death rates or life tables.</summary>
internal static class LifeTableReader
{
    private const string Ages = "age x agex", Males = "male males men m", Females = "female females women f", Stems = $"{Ages} {Males} {Females} qx mx year sex";
    private const string Remedy = "A plain life table has the columns age, male and female, with annual probabilities of death.";

    public static LifeTable Read(Setting background, AnalysisFile analysis, Report report)
    {
        Setting file = background["table"], period = background["period"];
        InputTable males = OnePeriod(file.IsMap ? file["male"] : file, period, analysis, report);
        return Read(males, file.IsMap ? OnePeriod(file["female"], period, analysis, report) : males, report);
    }

    private static InputTable OnePeriod(Setting file, Setting period, AnalysisFile analysis, Report report)
    {
        List<Grid> grids = TableReader.Grids(file, analysis, report, Stems);
        Grid grid = grids.Count == 1 ? grids[0] : grids[Choose(period, [.. grids.Select(sheet => sheet.Sheet!)], file.Text())];
        InputTable table = TableReader.Table(grid, Stems, analysis, report);
        if (table.Find("period", "year period calendar") is { } years)
        {
            string[] all = [.. Enumerable.Range(0, table.Rows).Select(years.Text).Distinct()];
            string chosen = all[Choose(period, all, table.Name)];
            report.Add(Note.Assumption($"{table.Name}: the rows of {chosen} are used."));
            return table.Where(row => years.Text(row) == chosen);
        }
        if (grids.Count == 1 && period.Exists && Spelling.Bare(grid.Sheet ?? "") != Spelling.Bare(period.Text()))
            report.Add(Note.Warning($"{table.Name} holds one period only, so {period.Path} ({period.Text()}) is not used."));
        return table;
    }

    private static int Choose(Setting period, string[] periods, string file)
    {
        string[] dated = [.. periods.Where(name => name is ['1' or '2', >= '0' and <= '9', _, _, ..])];
        if (!period.Exists && (dated.Length > 0 || periods.Length == 1))
            period.Or(dated.Max(StringComparer.Ordinal) ?? periods[0]);
        // The database marks the two sides of a change of territory as 1959- and 1959+.
        int index = Array.IndexOf(periods, period.Value) is >= 0 and int exact ? exact
            : period.Exists ? Array.FindLastIndex(periods, name => Spelling.Bare(name) == Spelling.Bare(period.Text())) : -1;
        return index >= 0 ? index : throw period.Error($"It must be one of the periods in {file}: {Spelling.QuoteAll(periods)}.");
    }

    private static LifeTable Read(InputTable maleTable, InputTable femaleTable, Report report)
    {
        InputTable males = RowsOf(maleTable, Males), females = RowsOf(femaleTable, Females);
        Column male = Risks(males, Males, Females) ?? throw males.Lacks("males' probability of death", Remedy);
        Column female = Risks(females, Females, Males) ?? throw females.Lacks("females' probability of death", Remedy);
        if (male == female)
            report.Add(Note.Warning($"{males.Name} has one column of mortality, \"{male.Name}\", which is used for both sexes. "
                + "For a file a sex, write table: {male: …, female: …}."));
        bool rates = HoldsRates(males, male);
        if (rates != HoldsRates(females, female))
            throw new InputException($"{males.Name}: \"{male.Name}\" and \"{female.Name}\" must both be probabilities (qx) or both be rates (mx).");
        List<double> men = ByAge(males, male, rates, out int first), women = ByAge(females, female, rates, out int firstFemale);
        if (first != firstFemale)
            throw new InputException($"{males.Name} starts at age {first} for males and {firstFemale} for females. Give both the same ages.");
        // Where one sex's rates end sooner, its last holds.
        int count = Math.Max(men.Count, women.Count);
        men.AddRange(Enumerable.Repeat(men[^1], count - men.Count));
        women.AddRange(Enumerable.Repeat(women[^1], count - women.Count));
        report.Add(Note.Assumption($"{males.Name}: annual {(rates ? "death rates (mx)" : "probabilities of death (qx)")} for ages {first} to {first + count - 1}, "
            + $"males from column {male.Index + 1} and females from column {female.Index + 1}{(females.Name == males.Name ? "" : $" of {females.Name}")}. "
            + "The last age's rate holds ever after."));
        return rates ? LifeTable.FromRates(first, men, women) : LifeTable.FromProbabilities(first, men, women);
    }

    private static InputTable RowsOf(InputTable table, string sex) => table.Find("sex", "sex gender") is not { } column ? table
        : table.Where(row => Spelling.IsAmong(Spelling.Bare(column.Text(row)), sex)) is { Rows: > 0 } rows ? rows
        : throw column.Error(0, "The table needs rows for both sexes, marked male and female.");

    /// <summary>One sex's column: qx before mx, with the sex in its header or over it; or else one that names no sex.</summary>
    private static Column? Risks(InputTable table, string sex, string otherSex)
    {
        bool Names(Column column, string words) => Spelling.WordsOf(column.Header).Exists(word => Spelling.IsAmong(word, words));
        bool Under(Column column, string words) => Spelling.WordsOf(table.Above(column)) is [var word] && Spelling.IsAmong(word, words);
        Column[] own = [.. table.Columns.Where(column => Names(column, sex) || Under(column, sex))];
        Column[] pool = own.Length > 0 ? own : [.. table.Columns.Where(column => !Names(column, otherSex) && !Under(column, otherSex))];
        Column? Measure(string words) => Array.FindAll(pool, column => Names(column, words)) is [var only] ? only : null;
        return Measure("qx q probability") ?? Measure("mx rate hazard") ?? (own is [var plain] && !Names(plain, "lx dx ex tx") ? plain : null);
    }

    private static bool HoldsRates(InputTable table, Column column)
    {
        List<string> words = Spelling.WordsOf(column.Header);
        string title = Spelling.Bare(table.Title);
        return !words.Exists(word => word is "qx" or "q" or "probability")
            && (words.Exists(word => word is "mx" or "rate" or "hazard") || (title.Contains("deathrates") && !title.Contains("probabilit")));
    }

    private static List<double> ByAge(InputTable table, Column risks, bool rates, out int first)
    {
        // The ONS repeats the ages for each sex, and R heads its row numbers X.
        Column ages = table.Columns.Where(column => Spelling.IsAmong(column.Stem, Ages)).OrderBy(column => column.Stem == "x").FirstOrDefault()
            ?? throw table.Lacks("age", Remedy);
        int[] starts = [.. Enumerable.Range(0, table.Rows).Select(row => Age(ages, row))], order = [.. Enumerable.Range(0, table.Rows).OrderBy(row => starts[row])];
        // The oldest ages have no rate where nobody was alive.
        int count = Array.FindIndex(order, row => starts[row] >= 90 && risks.IsMissing(row)) is > 0 and int empty ? empty : order.Length;
        List<double> values = [];
        first = starts[order[0]];
        for (int i = 0; i < count; i++)
        {
            int row = order[i], span = i + 1 < count ? starts[order[i + 1]] - starts[row] : 1;
            bool band = ages.Text(row).AsSpan().ContainsAny('-', '–');
            if (span == 0 || (span > 1 && !band))
                throw ages.Error(order[i + 1], $"It follows age {starts[row]}. Give each year of age once, for one period.");
            double value = risks.Number(row);
            if (value < 0 || value > (rates ? 20 : 1))
                throw risks.Error(row, rates ? "It must be deaths for each person-year." : "It must be a probability between 0 and 1; head a column of rates mx.");
            // An abridged table's qx covers the whole band.
            values.AddRange(Enumerable.Repeat(rates || span == 1 || risks.Stem != "qx" ? value : 1 - Math.Pow(1 - value, 1.0 / span), span));
        }
        // A rate of 0 among the last few survivors would make them immortal.
        while (values.Count > 1 && values[^1] == 0 && first + values.Count > 90)
            values.RemoveAt(values.Count - 1);
        if (values.Count > 30 && values[0] > 0.5 && values[^1] < values[0])
            throw risks.Error(order[0], "The column falls with age, as survival does. It must hold the probability of death within a year.");
        return values;
    }

    private static int Age(Column ages, int row)
    {
        string text = ages.Text(row), digits = string.Concat(text.TakeWhile(char.IsAsciiDigit));
        double age = ages.IsNumber(row) ? ages.Number(row) : digits.Length > 0 ? double.Parse(digits, CultureInfo.InvariantCulture) : text.StartsWith('<') ? 0 : -1;
        return age is >= 0 and <= 150 && double.IsInteger(age) ? (int)age : throw ages.Error(row, "It must be an age in whole years, such as 60, 60-64 or 110+.");
    }
}
