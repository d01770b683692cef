using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Running;

/// <summary>The tables that every command about a decision shares.</summary>
internal static class ValueTables
{
    public static Table Decision() =>
        new("decision", "The decision today",
            "option", "wtp", "netBenefit", "cost", "effect", "icer", "probabilityBest");

    public static Table Value() => new(
        "value",
        "Value of information per patient",
        "measure", "wtp", "followUp", "parameters", "study", "n", "method", "value", "se", "events");

    public static Table Enbs() =>
        new("enbs", "Expected net benefit of sampling",
            "policy", "followUp", "study", "n", "benefit", "cost", "enbs", "se");

    public static Table Recommendation() =>
        new("recommendation", "Recommendation", "policy", "followUp", "study", "n", "enbs");
}
