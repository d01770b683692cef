using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Picks one endpoint's rows from a table that holds several, as ADaM's do.</summary>
internal static class EndpointRows
{
    private const int MostCodes = 1000;

    /// <summary>The column that says which endpoint each row is of, if there is one.</summary>
    public static Column? Codes(InputTable table) =>
        table.Find("endpoint", null, column => !column.IsNumber(0), "paramcd", "endpoint");

    /// <summary>The rows of one ADaM parameter; the table itself where it holds nothing else.</summary>
    /// <param name="table">The table.</param>
    /// <param name="key">The key that may name the parameter.</param>
    /// <param name="endpoint">What is wanted, whose usual code is the default.</param>
    public static InputTable Choose(InputTable table, Setting key, Endpoint endpoint)
    {
        if (Codes(table) is not { } codes)
        {
            if (!key.Exists)
                return table;
            string remedy = "Remove this key, and name the endpoint's columns instead.";
            throw key.Error($"{table.Name} has no PARAMCD column to choose from. {remedy}");
        }

        string[] rows = PatientDetails.Levels(table, codes, MostCodes);
        string[] all = [.. rows.Distinct()];
        bool isOnlyChoice = all.Length == 1 && (endpoint == Endpoint.Overall || !IsUsual(all[0], Endpoint.Overall));
        if (!key.Exists && isOnlyChoice)
        {
            if (endpoint == Endpoint.Overall && DriftReader.NamesProgression(all[0]))
                key.Or(all[0]);
            return table;
        }
        if (all.Where(code => IsUsual(code, endpoint)).ToArray() is [string usual])
            key.Or(usual.ToUpperInvariant());

        string? chosen = Array.Find(all, code => code.Equals(key.Value, StringComparison.OrdinalIgnoreCase));
        if (chosen is null)
        {
            InputException error = key.Error($"It must be one of the endpoints in {table.Name}: "
                + $"{Spelling.QuoteAll(all)}.");
            throw new Question($"Which endpoint of {table.Name} is meant?", key, all).With(error);
        }
        InputTable kept = table.Where(row => rows[row] == chosen);
        string count = $"{Words.Count(kept.Rows, "row")}, of {Words.Number(table.Rows)}";
        table.Report.Add(Note.Assumption($"{table.Name}: {key.Path} takes the {count}, "
            + $"where {codes.Name} is {chosen}."));
        return kept;
    }

    private static bool IsUsual(string code, Endpoint endpoint) =>
        Spelling.IsAmong(code.ToLowerInvariant(), UsualCodes(endpoint));

    private static string UsualCodes(Endpoint endpoint) => endpoint switch
    {
        Endpoint.Overall => "os",
        Endpoint.Progression => "pfs",
        _ => "ttd tot ttdisc",
    };
}
