using Ripen.Analyses.Reports;
using Ripen.Trials;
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
    private readonly Display show = report.Show;

    public static ResearchPolicy[] Policies => [ResearchPolicy.ApprovalWithResearch, ResearchPolicy.OnlyInResearch];

    /// <summary>Adds the <c>enbs</c> and <c>recommendation</c> tables, the verdict and the charts.</summary>
    /// <param name="population">Those whom the decision affects.</param>
    /// <param name="waits">Whether any time passes before the new decision. If not, the policies are the same.</param>
    public void Add(Population population, bool waits)
    {
        ResearchPolicy[] ranked = [.. Policies.OrderByDescending(policy => Best(policy).Worth(policy).Enbs)];
        Table enbs = ValueTables.Enbs();
        Table shared = ValueTables.Recommendation();
        var recommendation = new Table(shared.Name, shared.Title, [.. shared.Columns])
        {
            ForReaders = _ => [BestSizes(waits ? ranked : ranked[..1])],
        };
        foreach (ResearchPolicy policy in Policies)
        {
            foreach (SizedStudy study in studies)
                AddRow(enbs, study, policy);
            AddRecommendation(recommendation, Best(policy), policy);
        }
        report.Tables.AddRange(enbs, recommendation);

        report.Verdict = $"Verdict: {Verdict(ranked[0], waits)}";
        report.Answer.Add(report.Verdict);
        if (waits && Best(ranked[0]).Worth(ranked[0]).Enbs > 0)
            report.Answer.Add(Alternative(ranked[1]));
        foreach (ResearchPolicy policy in waits ? ranked : [ResearchPolicy.ApprovalWithResearch])
            report.Charts.Add(() => Charts(policy, Best(policy), waits));

        string yearly = Words.Number(population.Incidence * population.Unit.PerYear());
        string horizon = show.Say($"{Mention.Time(population.Horizon, population.Unit)}");
        string now = population.Prevalence > 0 ? $" and {Words.Number(population.Prevalence)} now" : "";
        report.Basis.Add($"The decision holds for {horizon}, for {yearly} new patients a year{now}, "
            + "and can be changed when the research reports.");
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

    // Each study at its best size, under each policy.
    private Table BestSizes(ResearchPolicy[] policies)
    {
        string[] columns = [.. ValueTables.Enbs().Columns];
        var table = new Table("bestSizes", "The best size of those tried, for the whole population", columns)
        {
            Remark = "The cost includes what patients lose while they wait for the results.",
        };
        foreach (ResearchPolicy policy in policies)
        {
            IEnumerable<SizedStudy> best = studies
                .OrderByDescending(study => study.Worth(policy).Enbs)
                .DistinctBy(study => study.Study);
            foreach (SizedStudy study in best)
                AddRow(table, study, policy);
        }
        return table
            .Describe("benefit", "Benefit", report.Benefit)
            .Describe("cost", "Cost", report.Benefit)
            .Describe("enbs", "Gain over deciding now", report.Benefit)
            .Describe("se", "Simulation error", report.Benefit);
    }

    private string Named(SizedStudy study)
    {
        string name = study.Study is null ? "a trial" : $"the study \"{show.Name(study.Study)}\"";
        return study.Patients is { } count ? $"{name} with {Words.Count(count, "patient")}" : name;
    }

    private string Meanwhile(ResearchPolicy policy) =>
        show.Name(options[ResearchWorth.Meanwhile([.. netBenefit], policy)]);

    private string Verdict(ResearchPolicy policy, bool waits)
    {
        SizedStudy best = Best(policy);
        ResearchWorth worth = best.Worth(policy);
        string amount = show.WithError(report.Benefit, Math.Abs(worth.Enbs), worth.StandardError);
        bool isFirm = Math.Abs(worth.Enbs) >= 2 * worth.StandardError;
        string doubt = isFirm ? "" : " That is within simulation error of zero, so the verdict is not firm.";
        if (worth.Enbs <= 0)
        {
            return "decide now, since none of the research tried would repay its cost. "
                + $"The nearest, {Named(best)}, would lose {amount}.{doubt}";
        }
        string meanwhile = waits ? $", and give {Meanwhile(policy)} meanwhile" : "";
        return $"run {Named(best)}{meanwhile}. Against deciding now, the whole population gains {amount}."
            + $"{doubt}{AdviceOnSizes(best)}";
    }

    private string Alternative(ResearchPolicy policy)
    {
        SizedStudy best = Best(policy);
        double enbs = best.Worth(policy).Enbs;
        string opening = $"If {Meanwhile(policy)} were given meanwhile ({policy.Title().ToLowerInvariant()})";
        return enbs > 0
            ? $"{opening}, {Named(best)} would be best, and would gain {show.Of(report.Benefit, enbs)}."
            : $"{opening}, none of the research tried would repay its cost.";
    }

    private string AdviceOnSizes(SizedStudy best)
    {
        if (best.Patients is null)
            return "";
        SizedStudy[] sizes = [.. studies.Where(study => study.Study == best.Study)];
        if (sizes.Length == 1)
            return " No other size was tried.";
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
        yield return new(name, title, "Patients in the study", "Net benefit, whole population", lines)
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
