using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>A part of a report, and the tables and charts that belong in it, in their order.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Tables">Tables' names.</param>
/// <param name="Charts">How charts' names start, since many end in an arm or a policy.</param>
internal sealed record Section(string Title, string[] Tables, string[] Charts);

/// <summary>Where each table and chart stands, from the answer to the diagnostics. What is not named here goes to an appendix.</summary>
internal static class Outline
{
    public static IReadOnlyList<Section> Body { get; } =
    [
        new("The size of the trial", ["sampleSize", "power"], ["power"]),
        new("The decision today",
            ["results", "resultLimits", "incremental", "means", "decision", "inmb", "breakdown", "severity"],
            ["cost-effectiveness", "acceptability", "net-benefit", "states"]),
        new("The value of further research",
            [
                "policies", "bestSizes", "recommendation", "plan", "looks", "recruits", "enbs", "value",
                "populationValue", "partialEvpi",
            ],
            ["enbs", "looks", "recruits", "evsi", "partial-evpi", "value-by-threshold"]),
        new("Price", ["terms", "prices", "rebates"], ["rebate", "price", "break-even"]),
        new("Scenarios and sensitivity", ["scenarios", "sensitivity"], ["scenarios", "tornado", "icer-by"]),
        new("Predictions against later data", ["backtestRanks", "scores"], ["backtest"]),
        new("The rebuilt curves", ["agreement", "atRisk"], ["rebuilt"]),
        new("Opinions", ["pools", "experts"], ["experts"]),
        new("Survival",
            [
                "arms", "contrasts", "survival", "landmarks", "later", "beyondData", "driftPrior", "widerPrior",
                "changePoints",
            ],
            ["kaplan-meier", "extrapolation"]),
    ];

    // Of these, the first that a report has leads its first page, and the terminal gives as many as fit.
    private static readonly string[] LeadTables =
    [
        "bestSizes", "sampleSize", "power", "results", "inmb", "means", "policies", "plan", "decision",
        "recommendation", "backtestRanks", "agreement", "survival", "pools", "experts", "later", "changePoints",
        "value", "arms", "scenarios",
    ];

    private static readonly string[] LeadCharts =
    [
        "rebates", "enbs", "power-by-size", "evsi", "partial-evpi", "backtest", "rebuilt", "extrapolation", "experts",
        "cost-effectiveness",
    ];

    private static readonly string[] LaterEndpoints = ["progression", "treatment"];

    private static readonly string[] ChiefResults =
        ["option", "lifeYears", "qalys", "cost", "incrementalQalys", "incrementalCost", "icer"];

    /// <summary>The tables that carry the answer, the most telling first.</summary>
    public static List<Table> Leading(IEnumerable<Table> tables) =>
        InOrder(tables.Where(table => table.ChiefRows.Count > 0), LeadTables);

    /// <summary>The chart that best shows the answer.</summary>
    public static ShownChart? Leading(IEnumerable<ShownChart> charts) => InOrder(charts, LeadCharts).FirstOrDefault();

    /// <summary>The charts of overall survival, and then each other endpoint's.</summary>
    public static List<ShownChart> ByEndpoint(IEnumerable<ShownChart> charts) =>
        [.. charts.OrderBy(shown => Array.IndexOf(LaterEndpoints, shown.Chart.Name.Split('-')[0]))];

    /// <summary>The columns of a wide table that are shown where room is short; null for all.</summary>
    public static string[]? ChiefColumns(Table table) => table.Name == "results" ? ChiefResults : null;

    public static List<Table> InOrder(IEnumerable<Table> tables, string[] names) =>
        [.. tables.Where(table => names.Contains(table.Name)).OrderBy(table => Array.IndexOf(names, table.Name))];

    // The bare name comes before its variants: overall survival's extrapolation before progression's.
    public static List<ShownChart> InOrder(IEnumerable<ShownChart> charts, string[] starts)
    {
        int Rank(ShownChart shown) =>
            Array.FindIndex(starts, start => shown.Chart.Name.StartsWith(start, StringComparison.Ordinal));
        IEnumerable<ShownChart> named = charts.Where(shown => Rank(shown) >= 0);
        return [.. named.OrderBy(Rank).ThenBy(shown => !starts.Contains(shown.Chart.Name))];
    }
}
