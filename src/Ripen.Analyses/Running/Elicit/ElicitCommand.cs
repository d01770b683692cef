using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>What do these experts' judgements amount to, alone and pooled?</summary>
internal static class ElicitCommand
{
    public static Report Run(AnalysisFile analysis, Execution execution)
    {
        Report report = analysis.NewReport("elicit", "Experts' judgements");
        Setting settings = analysis.Settings;
        Setting[] items = [.. settings["evidence"].Items.Where(item => item["opinion"].Exists)];
        if (items.Length == 0)
            throw settings["evidence"].Error("It needs an opinion, such as {opinion: survival, at: 60, experts: [{quantiles: {0.05: 0.3, 0.95: 0.5}}]}.");
        Trial? trial = settings["trial"]["file"].Exists ? TrialReader.Read(analysis, report) : null;
        if (trial is null && settings["trial"]["unit"].Exists)
            report.Unit = settings["trial"]["unit"].Choice<TimeUnit>();

        Opinion[] opinions = [.. items.Select(item => OpinionReader.Read(item, analysis, report))];
        string[] names = EvidenceSource.Names(opinions);
        var elicited = new Elicitation[items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            elicited[i] = items[i].Locate(() => Elicitation.Of(opinions[i], trial, names[i]));
        }
        ElicitationSummary.Add(elicited, report);
        report.Answer.AddRange(elicited.Select(each => Verdict(each, report.Unit)));
        if (trial is null)
            report.Add(Note.Assumption("There is no trial, so no expert's effective sample size was compared with one."));
        return report;
    }

    private static string Verdict(Elicitation elicited, TimeUnit? unit)
    {
        Opinion opinion = elicited.Opinion;
        Belief pooled = elicited.Pooled;
        string Show(double value) => opinion.IsShare ? Words.Percent(value) : Words.Number(value);
        string who = elicited.Experts is [var only] ? only.Name : $"The {(opinion.Pooling == Pooling.Log ? "logarithmic" : "linear")} pool of {elicited.Experts.Count} experts";
        string measure = unit is { } known && ElicitationSummary.IsTime(opinion) ? " " + Words.Key(known) : "";
        string centre = double.IsFinite(pooled.Mean) ? $"{Show(pooled.Mean)}{measure} on average" : $"{Show(pooled.Quantile(0.5))}{measure} as a median";
        return $"{who} puts {ElicitationSummary.Subject(opinion, unit)} at {centre}, with a 95% chance that it lies between {Show(pooled.Lower)} and {Show(pooled.Upper)}.{Worth(elicited)}";
    }

    private static string Worth(Elicitation elicited)
    {
        bool patients = elicited.Opinion.IsShare;
        double Size(ExpertBelief expert) => patients ? expert.EffectiveSampleSize.Beta : expert.EffectiveSampleSize.Exponential;
        string Study(ExpertBelief expert) => Words.Count((long)Math.Round(Size(expert)), patients ? "patient" : "death");
        ExpertBelief least = elicited.Experts.MinBy(Size)!, most = elicited.Experts.MaxBy(Size)!;
        return double.IsNaN(Size(least)) ? ""
            : elicited.Experts.Count == 1 ? $" That is as sure as a study with {Study(most)}."
            : Study(least) == Study(most) ? $" Each is as sure as a study with {Study(most)}."
            : $" {most.Name} is the surest, as sure as a study with {Study(most)}; {least.Name} is the least sure, at {Study(least)}.";
    }
}
