using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>What do these experts' judgements amount to, alone and pooled?</summary>
internal static class ElicitCommand
{
    public static Report Run(AnalysisFile analysis, Execution execution) => Run(analysis, execution, triesModels: true);

    /// <summary>Trying each model on the opinions alone takes most of the time, and may be left out.</summary>
    public static Report Run(AnalysisFile analysis, Execution execution, bool triesModels)
    {
        Report report = analysis.NewReport("elicit", "Experts' judgements");
        Setting settings = analysis.Settings;
        Setting[] items = [.. settings["evidence"].Items.Where(item => item["opinion"].Exists)];
        if (items.Length == 0)
        {
            throw settings["evidence"].Error("It needs an opinion, such as "
                + "{opinion: survival, at: 60, experts: [{quantiles: {0.05: 0.3, 0.95: 0.5}}]}.");
        }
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
        report.Basis.Add("These are judgements, and not data. They have not been combined with any trial.");
        if (elicited.Any(each => each.Experts.Count > 1))
            report.Basis.Add(Weighting(elicited));
        report.Answer.AddRange(elicited.Select(each => Verdict(each, report.Show) + Worth(each)));
        if (trial is null)
        {
            report.Add(Note.Assumption("There is no trial, so no expert's effective sample size was compared with one, "
                + "and no model was tried on the opinions."));
        }
        else if (triesModels)
        {
            OpinionAloneSummary.Add(elicited, analysis, trial, report, execution);
        }
        return report;
    }

    private static string Weighting(Elicitation[] opinions)
    {
        bool areEqual = opinions.All(each => each.Experts.DistinctBy(expert => expert.Weight).Count() == 1);
        return areEqual ? "Every expert has the same weight in a pool." : "The experts have the weights given.";
    }

    private static string Verdict(Elicitation elicited, Display show)
    {
        Opinion opinion = elicited.Opinion;
        Belief pooled = elicited.Pooled;
        string pool = $"The {OpinionWords.PoolName(opinion)} of {elicited.Experts.Count} experts";
        string who = elicited.Experts.Count == 1 ? elicited.Experts[0].Name : pool;
        string centre = double.IsFinite(pooled.Mean)
            ? $"{OpinionWords.Value(opinion, pooled.Mean, show)} on average"
            : $"{OpinionWords.Value(opinion, pooled.Quantile(0.5), show)} as a median";
        string lower = OpinionWords.Limit(opinion, pooled.Lower, show);
        string upper = OpinionWords.Limit(opinion, pooled.Upper, show);
        return $"{who} puts {OpinionWords.Subject(opinion, show)} at {centre}, with a 95% chance that it lies between "
            + $"{lower} and {upper}.";
    }

    private static string Worth(Elicitation elicited)
    {
        bool countsPatients = elicited.Opinion.IsShare;
        string noun = countsPatients ? "patient" : "death";
        ExpertBelief least = elicited.Experts.MinBy(Size)!;
        ExpertBelief most = elicited.Experts.MaxBy(Size)!;
        if (double.IsNaN(Size(least)))
            return "";
        if (elicited.Experts.Count == 1)
            return $" That is as sure as a study with {Study(most)}.";
        if (Study(least) == Study(most))
            return $" Each is as sure as a study with {Study(most)}.";
        return $" {most.Name} is the surest, as sure as a study with {Study(most)}; "
            + $"{least.Name} is the least sure, at {Study(least)}.";

        double Size(ExpertBelief expert) =>
            countsPatients ? expert.EffectiveSampleSize.Beta : expert.EffectiveSampleSize.Exponential;

        string Study(ExpertBelief expert) => Words.Count((long)Math.Round(Size(expert)), noun);
    }
}
