using Ripen.Analyses.Reports;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>A study of one size, with its EVSI a patient.</summary>
/// <param name="Study">Its name; null where there is only one design.</param>
/// <param name="Patients">Its total size; null where that is not known.</param>
/// <param name="Duration">How long it runs.</param>
/// <param name="Evsi">At the threshold that drives the recommendation.</param>
internal sealed record SizedStudy(string? Study, int? Patients, double Duration, InformationValue Evsi)
{
    /// <summary>Its own cost, in place of the one that all share.</summary>
    public ResearchCost? Cost { get; init; }

    public string Description => (Study is null ? "a trial" : $"the study \"{Study}\"") + (Patients is { } count ? $" with {Words.Count(count, "patient")}" : "");
}

/// <summary>The expected net benefit of sampling over studies and sizes, and the best of them.</summary>
internal sealed class SampleSizeSummary(IReadOnlyList<string> options, IReadOnlyList<double> netBenefit, Population population, ResearchCost cost, double lag)
{
    /// <summary>Adds the <c>enbs</c> and <c>recommendation</c> tables, the verdict and the chart. Each study's sizes must rise.</summary>
    public void Add(IReadOnlyList<SizedStudy> studies, Report report)
    {
        Table enbs = ValueTables.Enbs(), recommendation = ValueTables.Recommendation();
        // Where nobody waits for the result, what they would be given meanwhile makes no difference.
        bool waits = lag > 0 || studies.Any(study => study.Duration > 0);
        foreach (ResearchPolicy policy in (ReadOnlySpan<ResearchPolicy>)[ResearchPolicy.ApprovalWithResearch, ResearchPolicy.OnlyInResearch])
        {
            SizedStudy best = studies[0];
            foreach (SizedStudy study in studies)
            {
                ResearchWorth worth = Weigh(study, policy);
                enbs.AddRow(policy.Key(), null, study.Study, study.Patients, worth.Benefit, worth.Cost, worth.Enbs, worth.StandardError);
                best = worth.Enbs > Weigh(best, policy).Enbs ? study : best;
            }
            bool pays = Weigh(best, policy).Enbs > 0;
            recommendation.AddRow(policy.Key(), pays ? null : 0.0, pays ? best.Study : null, pays ? best.Patients : 0, pays ? Weigh(best, policy).Enbs : 0);
            if (!waits && policy == ResearchPolicy.OnlyInResearch)
                continue;
            string opening = waits ? $"{policy.Title()} ({options[ResearchWorth.Meanwhile([.. netBenefit], policy)]} is given meanwhile)" : "Research";
            report.Answer.Add($"{opening}: {Verdict(best, Weigh(best, policy), studies)}");
            report.Charts.Add(() => Charts(studies, policy, best, waits));
        }
        report.Tables.AddRange(enbs, recommendation);
        if (!waits)
            report.Add(Note.Warning("The research is taken to report at once, so every patient gains from it. Give it a duration, or set research.lag, or its net benefit will be overstated."));
        report.Methods.Add("The expected net benefit of sampling is the EVSI times the discounted number of patients who arrive after the new decision, minus the cost "
            + "of the research and the net benefit that patients lose meanwhile by not receiving today's best option.");
    }

    private ResearchWorth Weigh(SizedStudy study, ResearchPolicy policy) =>
        ResearchWorth.Of(study.Evsi, netBenefit, policy, population, study.Duration + lag, (study.Cost ?? cost).Total(study.Duration, study.Patients ?? 0));

    private static string Verdict(SizedStudy best, ResearchWorth worth, IReadOnlyList<SizedStudy> studies)
    {
        string figure = $"an expected net benefit of {Words.Number(worth.Enbs)} (standard error {Words.Number(worth.StandardError, 2)})";
        string doubt = Math.Abs(worth.Enbs) < 2 * worth.StandardError ? " That is within simulation error of zero, so the verdict is not firm." : "";
        if (worth.Enbs <= 0)
            return $"none of those tried would repay its cost, so decide now. The nearest is {best.Description}, which has {figure}.{doubt}";
        List<SizedStudy> sizes = [.. studies.Where(study => study.Study == best.Study)];
        string edge = best.Patients is null ? ""
            : sizes.Count == 1 ? " List more sizes to find the best."
            : ReferenceEquals(best, sizes[^1]) ? " It is the largest size tried; a larger one may be better."
            : ReferenceEquals(best, sizes[0]) ? " It is the smallest size tried; a smaller one may be better." : "";
        return $"the best of those tried is {best.Description}, which has {figure}.{doubt}{edge}";
    }

    private IEnumerable<Chart> Charts(IReadOnlyList<SizedStudy> studies, ResearchPolicy policy, SizedStudy best, bool waits)
    {
        List<Series> series = BySize(studies, study => Weigh(study, policy).Enbs, study => Weigh(study, policy).StandardError);
        if (series.Count == 0)
            yield break;
        ResearchWorth worth = Weigh(best, policy);
        string title = "Expected net benefit of sampling" + (waits ? ": " + policy.Title().ToLowerInvariant() : "");
        yield return new($"enbs-by-size-{policy.Key()}", title, "Patients in the study", "Expected net benefit, whole population", series)
        {
            Caption = "Research pays where its line is above zero. The limits are 95% limits for simulation error.",
            LogX = IsWide(series),
            Leads = true,
            Markers = worth.Enbs > 0 && best.Patients is { } size ? [new(null, Y: 0), new($"Best: {Words.Number(size)}", size, worth.Enbs)] : [new(null, Y: 0)],
        };
    }

    /// <summary>A line a study, with 95% limits, over its known sizes.</summary>
    public static List<Series> BySize(IEnumerable<SizedStudy> studies, Func<SizedStudy, double> value, Func<SizedStudy, double> error) =>
    [
        .. studies.Where(study => study.Patients is not null).GroupBy(study => study.Study).Select(sizes =>
            new Series(sizes.Key, sizes.Count() > 1 ? SeriesKind.Line : SeriesKind.Points, [.. sizes.Select(study => (double)study.Patients!)], [.. sizes.Select(value)])
            {
                Lower = [.. sizes.Select(study => value(study) - Numerics.Special.Z95 * error(study))],
                Upper = [.. sizes.Select(study => value(study) + Numerics.Special.Z95 * error(study))],
            }),
    ];

    /// <summary>Whether the sizes span so much that they need a logarithmic axis.</summary>
    public static bool IsWide(List<Series> series) => series.Max(line => line.X[^1]) > 20 * series.Min(line => line.X[0]);
}
