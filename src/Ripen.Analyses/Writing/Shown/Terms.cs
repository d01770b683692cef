using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>The names that scripts use, as a committee would say them. A table's own <see cref="Table.Meanings"/> come first.</summary>
internal static class Terms
{
    public static (string Heading, Func<object?[], Measure> MeasureOf) Of(Table table, string column, Report report)
    {
        ColumnMeaning? own = table.Meanings.GetValueOrDefault(column);
        Measure usual = MeasureOf(table.Name, column, report);
        return (own?.Heading ?? Heading(column), own?.MeasureOf ?? (_ => usual));
    }

    /// <summary>A cell in words. Some columns hold Ripen's own codes, and some hold names that the user may have labelled.</summary>
    public static string Cell(string column, string cell, Display show) => (column, cell) switch
    {
        ("measure", "evpi") => "Perfect information (EVPI)",
        ("measure", "evppi") => "Partial EVPI",
        ("measure", "evsi") => "Sample information (EVSI)",
        ("policy", "awr") => "Approval with research",
        ("policy", "oir") => "Only in research",
        ("quantity", "rmst") => "Restricted mean survival",
        ("quantity", "qalys") => "QALYs",
        ("quantity", "lifeYears") => "Life-years",
        ("quantity", "incrementalLifeYears") => "Life-years gained",
        ("quantity", "incrementalQalys") => "QALYs gained",
        ("quantity", "incrementalCost") => "Extra cost",
        ("pool" or "stage" or "judgement", _) => ShownText.Spelt(cell),
        ("scenario", "base") => "Base case",
        ("parameters", "survival curves") => "Survival curves",
        ("quantity", "icer") => "ICER",
        ("method", "nested") => "Exact (nested)",
        ("method", "mcmc") => "Markov chains",
        ("status", "ok") => "Fitted",
        ("endpoint", "overall") => "Overall survival",
        ("endpoint", "progression") => "Progression-free survival",
        ("endpoint", "treatment") => "Time on treatment",
        ("quantity" or "policy" or "method" or "status" or "level" or "dominance", _) => ShownText.Spelt(cell),
        ("verdict" or "followUpInforms" or "agree" or "secondMethod" or "prior", _) => ShownText.Spelt(cell),
        ("model", _) => show.Model(cell),
        ("name" or "formula", _) when show.Name(cell) == cell => ParameterWords.In(cell),
        ("input" or "parameters", _) => show.InputHeading(cell),
        ("item" or "scenario", _) => Words.Capitalised(show.Name(cell)),
        _ => show.Name(cell),
    };

    /// <summary>A short name for a table whose title is too long for a tab of the workbook.</summary>
    public static string Tab(string table) => table switch
    {
        "notes" => "Warnings and assumptions",
        "enbs" => "Net benefit of sampling",
        "inmb" => "Incremental net benefit",
        "value" => "Value of information",
        "enbsParts" => "Parts of the net benefit",
        "evsiCheck" => "Check of the EVSI",
        "partialEvpi" => "Partial EVPI",
        "rebates" => "The decision at each rebate",
        "later" => "Later data",
        "beyondData" => "Beyond the data",
        "driftPrior" => "The prior of drift",
        "widerPrior" => "With a wider prior",
        _ when table.Any(char.IsUpper) => ShownText.Spelt(table),
        _ => $"{ShownText.Spelt(table)} table",
    };

    private static string Heading(string column) => column switch
    {
        "aic" or "bic" or "dic" or "waic" or "looic" or "pml" or "icer" or "evpi" or "evsi" =>
            column.ToUpperInvariant(),
        "enbs" => "Expected net benefit of sampling",
        "se" or "mcse" => "Simulation error",
        "seOfMedian" => "Simulation error of the median",
        "seOfCeiling" => "Simulation error of the ceiling",
        "sd" => "Standard deviation",
        "wtp" => "Threshold",
        "n" => "Patients",
        "lower" => "Lower 95% limit",
        "upper" => "Upper 95% limit",
        "dbar" => "Mean deviance",
        "ess" => "Effective draws",
        "tailEss" => "Effective draws in the tails",
        "rhat" => "R-hat",
        "edf" => "Effective degrees of freedom",
        "rSquared" => "R squared",
        "residualSd" => "Residual standard deviation",
        "followed" => "Still followed",
        "followUp" => "Further follow-up",
        "probabilityBest" => "Chance of being best",
        "logRankP" => "Log-rank p",
        "proportionalHazardsP" => "Proportional hazards p",
        "effectiveSize" => "Effective size",
        "essNormal" => "Worth in patients, by normal",
        "essBeta" => "Worth in patients, by beta",
        "essExponential" => "Worth in deaths, by exponential",
        "essWeibull" => "Worth in deaths, by Weibull",
        "reason" => "Note",
        _ => ShownText.Spelt(column),
    };

    private static Measure MeasureOf(string table, string column, Report report) => (table, column) switch
    {
        (_, "time" or "followUp" or "newTime") => Measure.Time,
        (_, "wtp" or "icer") => Measure.MoneyPer(report.Effect),
        (_, "probabilityBest" or "probabilityPositive") => Measure.Share,
        (_, "netBenefit" or "enbs" or "evpi") => report.Benefit,
        ("arms", "median") => Measure.Time,
        ("models" or "progressionModels" or "treatmentModels", "weight") => Measure.Share,
        ("decision" or "means", "effect" or "effectLower" or "effectUpper") => report.Effect,
        ("breakdown", "cost") => Measure.Money,
        ("decision" or "means", "cost" or "costLower" or "costUpper") => Measure.Money,
        ("value" or "populationValue" or "enbs", "value" or "benefit" or "cost" or "se") => report.Benefit,
        ("inmb", "median" or "lower" or "upper" or "seOfMedian") => Measure.Money,
        ("power" or "sampleSize" or "changePoints", "probability" or "ceiling" or "seOfCeiling") => Measure.Share,
        ("power" or "inmb" or "changePoints", "se") => Measure.Share,
        ("scores", "predicted" or "observed" or "error" or "absoluteError") => Measure.Time,
        ("scores", "lower" or "upper" or "se" or "observedSe") => Measure.Time,
        _ => Measure.Plain,
    };
}
