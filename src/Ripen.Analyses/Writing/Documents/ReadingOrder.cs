using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>Puts tables and charts in a committee's order, from the answer to the diagnostics. Those not named here keep their order, at the end.</summary>
internal static class ReadingOrder
{
    private static readonly string[] TableNames = ["power", "sampleSize", "decision", "inmb", "value", "populationValue", "enbs", "recommendation"];

    // How names start, since many end in an arm or a policy.
    private static readonly string[] ChartNames =
    [
        "power-by-size", "enbs", "evsi", "partial-evpi", "value-by-threshold", "cost-effectiveness", "acceptability", "net-benefit",
        "backtest", "rebuilt", "experts", "extrapolation", "kaplan-meier",
    ];

    public static List<Table> Of(IEnumerable<Table> tables) => [.. tables.OrderBy(table => Rank(TableNames, name => name == table.Name))];

    // The bare name comes before its variants: overall survival's extrapolation before progression's.
    public static List<Chart> Of(IEnumerable<Chart> charts) =>
        [.. charts.OrderBy(chart => Rank(ChartNames, name => chart.Name.StartsWith(name, StringComparison.Ordinal))).ThenBy(chart => !ChartNames.Contains(chart.Name))];

    private static int Rank(string[] names, Predicate<string> matches) => Array.FindIndex(names, matches) is >= 0 and int place ? place : names.Length;
}
