using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Economics;

namespace Ripen.Analyses.Reading;

/// <summary>Reads <c>economics.utility.by-age</c>: the name of a formula, or a table of age, male and female.</summary>
internal static class UtilityByAgeReader
{
    private const string Formula = "ara-brazier";
    private const string Ages = "age agefrom fromage x";
    private const string Males = "male males men m";
    private const string Females = "female females women f";
    private const string Both = "utility utilities all both";

    public static UtilityByAge Read(Setting key, AnalysisFile analysis, Report report)
    {
        if (key.Text().Equals(Formula, StringComparison.OrdinalIgnoreCase))
            return UtilityByAge.AraBrazier;
        if (!key.Text().Contains('.'))
            throw key.Error($"It must be {Formula}, or a file with the columns age, male and female.");

        const string Remedy = "Head the columns age, male and female.";
        InputTable table = TableReader.Read(key, analysis, report, $"{Ages} {Males} {Females} {Both}");
        Column age = table.Find("age", Ages) ?? throw table.Lacks("age", Remedy);
        Column? male = table.Find("males' utility", Males);
        Column? female = table.Find("females' utility", Females);
        if (male is null && female is null)
        {
            male = table.Find("utility", Both);
            female = male;
        }
        if (male is null || female is null)
            throw table.Lacks(male is null ? "males' utility" : "females' utility", Remedy);

        double[] Numbers(Column column) => [.. Enumerable.Range(0, table.Rows).Select(column.Number)];
        double[] ages = Numbers(age);
        UtilityByAge utilities = key.Locate(() => UtilityByAge.FromTable(ages, Numbers(male), Numbers(female)));
        string span = $"from age {Words.Number(ages[0])} to {Words.Number(ages[^1])}";
        report.Add(Note.Assumption($"{table.Name}: utilities {span}; "
            + "each row holds until the next, and the last for ever."));
        return utilities;
    }
}
