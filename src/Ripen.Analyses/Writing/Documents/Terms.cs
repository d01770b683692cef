namespace Ripen.Analyses.Writing.Documents;

/// <summary>The names that scripts use, as a committee would say them.</summary>
internal static class Terms
{
    public static string Heading(string column) => column switch
    {
        "aic" or "bic" or "dic" or "waic" or "looic" or "pml" or "ess" or "icer" or "enbs" or "evpi" or "evsi" or "sd" => column.ToUpperInvariant(),
        "se" or "mcse" => "Monte Carlo SE",
        _ when column.StartsWith("seOf", StringComparison.Ordinal) => "SE" + Spelt(column)[2..],
        "wtp" => "Willingness to pay",
        "n" => "Patients",
        "lower" => "Lower 95%",
        "upper" => "Upper 95%",
        "dbar" => "Mean deviance",
        "tailEss" => "Tail ESS",
        "rhat" => "R-hat",
        "followed" => "Still followed",
        "followUp" => "Follow-up",
        "logRankP" => "Log-rank p",
        "proportionalHazardsP" => "Proportionality p",
        "essNormal" => "ESS, normal",
        "essBeta" => "ESS, beta",
        "essExponential" => "ESS, exponential",
        "essWeibull" => "ESS, Weibull",
        _ => Spelt(column),
    };

    /// <summary>A cell of a column that holds Ripen's own codes; other columns hold the user's words, which stay as they are.</summary>
    public static string Cell(string column, string cell) => (column, cell) switch
    {
        ("measure", "evppi") => "Partial EVPI",
        ("measure", "evpi" or "evsi") => cell.ToUpperInvariant(),
        ("policy", "awr") => "Approval with research",
        ("policy", "oir") => "Only in research",
        ("quantity", "rmst") => "Restricted mean",
        ("quantity" or "policy", _) => Spelt(cell),
        _ => cell,
    };

    private static string Spelt(string name) => name.Length == 0 ? name : char.ToUpperInvariant(name[0]) + Words.Key(name)[1..].Replace('-', ' ');
}
