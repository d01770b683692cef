using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>What experts' opinions amount to, for any report that uses them.</summary>
internal static class ElicitationSummary
{
    /// <summary>Adds the <c>experts</c>, <c>judgements</c> and <c>pools</c> tables, with their notes, methods and charts.</summary>
    public static void Add(IReadOnlyList<Elicitation> opinions, Report report)
    {
        if (opinions.Count == 0)
            return;
        var experts = new Table("experts", "Experts, and the patients (normal, beta) or deaths (exponential, Weibull) that each is worth",
            "opinion", "expert", "weight", "distribution", "parameters", "mean", "sd", "lower", "upper", "essNormal", "essBeta", "essExponential", "essWeibull");
        var judgements = new Table("judgements", "Stated and fitted judgements", "opinion", "expert", "judgement", "probability", "stated", "fitted");
        var pools = new Table("pools", "Pooled opinions", "opinion", "pool", "mean", "sd", "median", "lower", "upper");
        foreach (Elicitation each in opinions)
        {
            foreach (ExpertBelief expert in each.Experts)
            {
                EffectiveSampleSize size = expert.EffectiveSampleSize;
                experts.AddRow(each.Name, expert.Name, expert.Weight, expert.Distribution.Name, expert.Distribution.ToString()[expert.Distribution.Name.Length..],
                    expert.Mean, expert.StandardDeviation, expert.Lower, expert.Upper, size.Normal, size.Beta, size.Exponential, size.Weibull);
                Expert stated = expert.Stated;
                for (int i = 0; i < stated.Values.Length; i++)
                    judgements.AddRow(each.Name, expert.Name, "quantile", stated.Probabilities[i], stated.Values[i], expert.Quantile(stated.Probabilities[i]));
                if (stated.Mode is { } mode)
                    judgements.AddRow(each.Name, expert.Name, "mode", null, mode, expert.Distribution.Mode);
            }
            Belief pooled = each.Pooled;
            pools.AddRow(each.Name, Words.Key(each.Opinion.Pooling), pooled.Mean, pooled.StandardDeviation, pooled.Quantile(0.5), pooled.Lower, pooled.Upper);
            report.Add(each.Notes);
        }
        report.Tables.AddRange(judgements.Rows.Count > 0 ? [experts, judgements, pools] : [experts, pools]);
        AddMethods(opinions, judgements.Rows.Count > 0, report);
        report.Charts.Add(() => ElicitationCharts.All(opinions, report.Unit));
    }

    /// <summary>Whether the quantity is a length of time.</summary>
    public static bool IsTime(Opinion opinion) => !opinion.IsShare && opinion.Quantity != OpinionQuantity.HazardRatio;

    /// <summary>"survival at 48 months in Obs".</summary>
    public static string Subject(Opinion opinion, TimeUnit? unit)
    {
        string Time(double time) => unit?.Describe(time) ?? $"time {Words.Number(time)}";
        string times = opinion.At.Count switch
        {
            0 => "",
            1 => Time(opinion.At[0]),
            _ => $"each of {opinion.At.Count} times from {Words.Number(opinion.At.Min())} to {unit?.Describe(opinion.At.Max()) ?? Words.Number(opinion.At.Max())}",
        };
        string At(string word) => times.Length > 0 ? $" {word} {times}" : "";
        return (opinion.Arm is { } arm ? $"{arm}'s " : opinion.Compares ? "the " : "")
            + opinion.Quantity switch
            {
                OpinionQuantity.Survival => $"survival{At("at")}",
                OpinionQuantity.ConditionalSurvival => opinion.Given is { } given ? $"survival from {Time(given)}{At("to")}" : $"one-year survival{At("up to")}",
                OpinionQuantity.Median => "median survival",
                OpinionQuantity.Mean or OpinionQuantity.Rmst => $"mean survival{At("up to")}",
                OpinionQuantity.HazardRatio => $"hazard ratio{At("at")}",
                _ => $"gain in mean survival{At("up to")}",
            };
    }

    private static void AddMethods(IReadOnlyList<Elicitation> opinions, bool fitted, Report report)
    {
        if (fitted)
            report.Methods.Add("Distributions were fitted to experts' quantiles by least squares on the probabilities, plus the squared error of any stated mode.");
        string[] pools = [.. opinions.Where(each => each.Experts.Count > 1).Select(each => each.Opinion.Pooling == Pooling.Log
            ? "a logarithmic pool (the weighted geometric mean of their densities)"
            : "a linear pool (the weighted mean of their densities)").Distinct()];
        report.Methods.Add("Each expert's distribution was truncated to the values that the quantity can take"
            + (pools.Length > 0 ? $", and experts were combined by {Words.List(pools, "or")}." : "."));
        if (opinions.Any(each => each.Opinion.IsShare))
            report.Methods.Add("The effective sample sizes of opinions on survival are those of Cooney (2024), under normal, beta, exponential and Weibull models.");
    }
}
