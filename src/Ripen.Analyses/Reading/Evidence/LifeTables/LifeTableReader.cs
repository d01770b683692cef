using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads a life table, whether plain or as a statistical office publishes it.</summary>
internal static class LifeTableReader
{
    public static LifeTable Read(Setting background, AnalysisFile analysis, Report report)
    {
        Setting file = background["table"];
        var maleRows = new LifeTableRows(file.IsMap ? file["male"] : file, Sex.Male, background, analysis, report);
        Setting femaleFile = file.IsMap ? file["female"] : file;
        var femaleRows = new LifeTableRows(femaleFile, Sex.Female, background, analysis, report);
        MortalityColumn? male = MortalityColumn.Find(maleRows, background);
        MortalityColumn? female = MortalityColumn.Find(femaleRows, background);

        // Patients who are all of one sex need no table for the other.
        double? shareMale = background["male"].Exists ? background["male"].Number(0, 1) : null;
        male ??= shareMale == 0 ? female : null;
        female ??= shareMale == 1 ? male : null;
        if (male is null || female is null)
            throw MortalityColumn.Lacking(male is null ? maleRows : femaleRows, background);
        if (male != female && male.IsSameAs(female))
            NoteOneColumn(male, shareMale, background, report);

        var men = new DeathRates(male, background);
        var women = new DeathRates(female, background);
        if (men.FirstAge != women.FirstAge)
        {
            throw new InputException($"{male.Table.Name} starts at age {men.FirstAge} for males and {women.FirstAge} "
                + "for females. Give both the same ages.");
        }
        HumanMortality.Check(men, women, background, report);
        int ages = Math.Max(men.ByAge.Count, women.ByAge.Count);
        report.Add(Echo(men, women, ages));
        return LifeTable.FromRates(men.FirstAge, Padded(men.ByAge, ages), Padded(women.ByAge, ages));
    }

    // Where one sex's rates end sooner, its last holds.
    private static IEnumerable<double> Padded(List<double> rates, int ages) =>
        rates.Concat(Enumerable.Repeat(rates[^1], ages - rates.Count));

    private static void NoteOneColumn(MortalityColumn only, double? shareMale, Setting background, Report report)
    {
        string table = only.Table.Name;
        string remedy = $"For a file for each sex, write {background["table"].Path}: {{male: …, female: …}}.";
        if (only.Rows.TitledSex is { } titled && shareMale is 0 or 1)
        {
            if ((titled == Sex.Male) == (shareMale == 1))
                return;
            throw background["male"].Error($"{table} is titled as a table for {Words.Key(titled)}s. {remedy}");
        }
        string finding = $"{table} has one column of mortality, \"{only.Column.Name}\", which is used for both sexes.";
        report.Add(Note.Warning(finding).Advising(remedy));
    }

    private static Note Echo(DeathRates men, DeathRates women, int ages)
    {
        MortalityColumn male = men.Source;
        MortalityColumn female = women.Source;
        bool oneTable = male.Table.Name == female.Table.Name;
        string what = Words.List(new[] { men.Description, women.Description }.Distinct());
        string columns = $"males from {male.Place} and females from {female.Place}"
            + (oneTable ? "" : $" of {female.Table.Name}");
        string unused = male.Table.NotUsed([male.Column, oneTable ? female.Column : null, .. male.Rows.Used]);
        return Note.Assumption($"{male.Table.Name}: {what} for ages {men.FirstAge} to {men.FirstAge + ages - 1}, "
            + $"{columns}. The last age's rate holds ever after.{unused}");
    }
}
