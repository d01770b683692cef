using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>Shows how much it matters that a joint model, or evidence, made the arms share a family.</summary>
internal static class SharedFamilies
{
    /// <summary>
    /// Adds a warning with the gain and the value of perfect information when each arm has its own weights.
    /// </summary>
    public static void Warn(Extrapolation fits, AnalysisFile analysis, Report report)
    {
        if (fits.ByArm() is not { } byArm)
            return;

        IEnumerable<Model> jointModels = fits.AveragedModels.Except(byArm.AveragedModels);
        Phrase[] joint = [.. jointModels.Select(model => Phrase.Of($"the model \"{Mention.Model(model.Name)}\""))];
        Phrase[] linking = [.. fits.LinkingEvidence.Select(term => Phrase.Of($"the evidence \"{term.Name}\""))];
        Phrase[] causes = [.. joint, .. linking];
        Phrase opening = $"Every arm follows the same model in each draw, because {Phrase.List(causes)} "
            + $"{(causes.Length == 1 ? "ties" : "tie")} the arms together. That can change the result a great deal.";
        const string Remedy = "If sharing is what you mean, set `families: shared`.";
        string without = $"Without {(causes.Length == 1 ? "it" : "them")}, and with each arm weighted on its own";
        report.Add(Note.Warning($"{opening} {without}, {Figures(byArm, analysis, report)}").Advising(Remedy));
    }

    private static string Figures(Extrapolation byArm, AnalysisFile analysis, Report report)
    {
        // The other analysis's own tables and notes are not wanted.
        Report aside = analysis.NewReport(report.Command, report.Question);
        aside.Unit = report.Unit;
        Appraisal appraisal;
        try
        {
            appraisal = Appraisal.Of(byArm, analysis, aside);
        }
        catch (InputException error)
        {
            return $"there is no result to compare. {error.Message}";
        }

        Display show = report.Show;
        Outcomes outcomes = appraisal.Outcomes;
        double wtp = appraisal.Thresholds[0];
        double[] effects = Outcomes.Means(outcomes.Effects);
        double Unweighted(int arm) => effects[arm] / outcomes.SeverityWeight;
        string GainOf(int arm) =>
            $"{show.Of(aside.Effect, Unweighted(arm) - Unweighted(0))} for {show.Name(outcomes.Options[arm])}";
        string gains = Words.List(Enumerable.Range(1, effects.Length - 1).Select(GainOf));
        InformationValue evpi = InformationValue.Of(outcomes.NetBenefit(wtp));
        return $"the gain over {show.Name(outcomes.Options[0])} would be {gains}, and the expected value of perfect "
            + $"information (EVPI) about {show.Of(aside.Benefit, evpi.Value)} per patient.";
    }
}
