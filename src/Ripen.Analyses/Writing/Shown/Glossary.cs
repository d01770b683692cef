namespace Ripen.Analyses.Writing;

/// <summary>The abbreviations that reports use, so that a reader needs nothing else.</summary>
internal static class Glossary
{
    private static readonly (string Term, string Meaning)[] Entries =
    [
        ("AIC", "Akaike's information criterion; a lower value is a better fit for the number of parameters"),
        ("BIC", "the Bayesian information criterion, which penalises parameters more than AIC does"),
        ("DIC", "the deviance information criterion, a Bayesian counterpart of AIC"),
        ("ENBS", "expected net benefit of sampling: what research is worth to all future patients, less what it costs"),
        ("EVPI", "expected value of perfect information: what removing all uncertainty would be worth"),
        ("EVSI", "expected value of sample information: what a given study, or further follow-up, would be worth"),
        ("ICER", "incremental cost-effectiveness ratio: the extra cost for each extra unit of effect"),
        ("LOOIC", "the leave-one-out information criterion"),
        ("PML", "minus twice the log of the pseudo-marginal likelihood"),
        ("PSA", "probabilistic sensitivity analysis"),
        ("QALY", "quality-adjusted life-year: a year in full health"),
        ("WAIC", "Watanabe's information criterion, a Bayesian counterpart of AIC"),
    ];

    /// <summary>A line for each abbreviation that stands in a text.</summary>
    public static IEnumerable<string> For(string text) => Entries
        .Where(entry => text.Contains(entry.Term, StringComparison.Ordinal))
        .Select(entry => $"{entry.Term}: {entry.Meaning}.");
}
