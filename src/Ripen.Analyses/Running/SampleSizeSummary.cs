using Ripen.Analyses.Reports;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>A study of one size.</summary>
/// <param name="Study">Its name; null where there is only one design.</param>
/// <param name="Patients">Its total size; null where that is not known.</param>
/// <param name="Worth">Its net benefit under a policy, at the threshold that drives the recommendation.</param>
internal sealed record SizedStudy(string? Study, int? Patients, Func<ResearchPolicy, ResearchWorth> Worth);

/// <summary>Reports the expected net benefit of sampling over studies and sizes, and the best of them.</summary>
/// <param name="options">The options' names, the control's first.</param>
/// <param name="netBenefit">Their expected net benefits today.</param>
/// <param name="studies">Each study's sizes must rise.</param>
/// <param name="report">The report to add to.</param>
internal sealed class SampleSizeSummary(
    IReadOnlyList<string> options, IReadOnlyList<double> netBenefit, IReadOnlyList<SizedStudy> studies, Report report)
{
    public static ResearchPolicy[] Policies => [ResearchPolicy.ApprovalWithResearch, ResearchPolicy.OnlyInResearch];

    /// <summary>Adds the <c>enbs</c> and <c>recommendation</c> tables, the verdicts and the charts.</summary>
    /// <param name="waits">Whether any time passes before the new decision. If not, the policies are the same.</param>
    public void Add(bool waits)
    {
        Table enbs = ValueTables.Enbs();
        Table recommendation = ValueTables.Recommendation();
        double greatestEnbs = double.NegativeInfinity;
        foreach (ResearchPolicy policy in Policies)
        {
            foreach (SizedStudy study in studies)
                AddRow(enbs, study, policy);
            SizedStudy best = Best(policy);
            AddRecommendation(recommendation, best, policy);
            if (!waits && policy == ResearchPolicy.OnlyInResearch)
                continue;

            string meanwhile = report.Show.Name(options[ResearchWorth.Meanwhile([.. netBenefit], policy)]);
            string opening = waits ? $"{policy.Title()} ({meanwhile} is given meanwhile)" : "Research";
            ResearchWorth worth = best.Worth(policy);
            report.Answer.Add($"{opening}: {Verdict(best, worth)}");
            if (worth.Enbs > greatestEnbs)
            {
                greatestEnbs = worth.Enbs;
                report.Verdict = report.Answer[^1];
            }
            report.Charts.Add(() => Charts(policy, best, waits));
        }
        report.Tables.AddRange(enbs, recommendation);

        if (!waits)
        {
            report.Add(Note.Warning("The research is taken to report at once, so every patient gains from it. "
                + "Give it a duration, or set research.lag, or its net benefit will be overstated."));
        }
        report.Methods.Add("The expected net benefit of sampling is the EVSI times the discounted number of patients "
            + "who arrive after the new decision, minus the cost of the research and the net benefit that patients "
            + "lose meanwhile by not receiving today's best option.");
    }

    private SizedStudy Best(ResearchPolicy policy) =>
        studies.Aggregate((best, study) => study.Worth(policy).Enbs > best.Worth(policy).Enbs ? study : best);

    private static void AddRow(Table enbs, SizedStudy study, ResearchPolicy policy)
    {
        ResearchWorth worth = study.Worth(policy);
        enbs.Add(
            ("policy", policy.Key()),
            ("study", study.Study),
            ("n", study.Patients),
            ("benefit", worth.Benefit),
            ("cost", worth.Cost),
            ("enbs", worth.Enbs),
            ("se", worth.StandardError));
    }

    private static void AddRecommendation(Table table, SizedStudy best, ResearchPolicy policy)
    {
        double enbs = best.Worth(policy).Enbs;
        if (enbs > 0)
            table.Add(("policy", policy.Key()), ("study", best.Study), ("n", best.Patients), ("enbs", enbs));
        else
            table.Add(("policy", policy.Key()), ("followUp", 0.0), ("n", 0), ("enbs", 0.0));
    }

    private string Verdict(SizedStudy best, ResearchWorth worth)
    {
        string name = best.Study is null ? "a trial" : $"the study \"{report.Show.Name(best.Study)}\"";
        string size = best.Patients is { } count ? $" with {Words.Count(count, "patient")}" : "";
        string enbs = report.Show.Of(report.Benefit, worth.Enbs);
        string error = report.Show.Of(report.Benefit, worth.StandardError);
        string finding = $"{name}{size}, which has an expected net benefit of {enbs} (standard error {error}).";
        if (Math.Abs(worth.Enbs) < 2 * worth.StandardError)
            finding += " That is within simulation error of zero, so the verdict is not firm.";
        return worth.Enbs > 0
            ? $"the best of those tried is {finding}{AdviceOnSizes(best)}"
            : $"none of those tried would repay its cost, so decide now. The nearest is {finding}";
    }

    private string AdviceOnSizes(SizedStudy best)
    {
        if (best.Patients is null)
            return "";
        SizedStudy[] sizes = [.. studies.Where(study => study.Study == best.Study)];
        if (sizes.Length == 1)
            return " List more sizes to find the best.";
        if (best.Patients == sizes[^1].Patients)
            return " It is the largest size tried; a larger one may be better.";
        if (best.Patients == sizes[0].Patients)
            return " It is the smallest size tried; a smaller one may be better.";
        return "";
    }

    private IEnumerable<Chart> Charts(ResearchPolicy policy, SizedStudy best, bool waits)
    {
        List<Series> lines = SizePoint.Lines(studies.Select(PointOf));
        if (lines.Count == 0)
            yield break;
        List<Marker> markers = [new(null, Y: 0)];
        double greatest = best.Worth(policy).Enbs;
        if (greatest > 0 && best.Patients is { } size)
            markers.Add(new($"Best: {Words.Number(size)}", size, greatest));

        string name = $"enbs-by-size-{policy.Key()}";
        string title = "Expected net benefit of sampling" + (waits ? ": " + policy.Title().ToLowerInvariant() : "");
        yield return new(name, title, "Patients in the study", "Expected net benefit, whole population", lines)
        {
            Caption = "Research pays where its line is above zero. The limits are 95% limits for simulation error.",
            YMeasure = report.Benefit,
            LogX = SizePoint.AreWide(lines),
            Markers = markers,
        };

        SizePoint PointOf(SizedStudy study)
        {
            ResearchWorth worth = study.Worth(policy);
            return new(study.Study, study.Patients, worth.Enbs, worth.StandardError);
        }
    }
}
