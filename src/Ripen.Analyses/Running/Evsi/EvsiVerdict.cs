using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The answer of <c>ripen evsi</c> in plain words, with what it assumes.</summary>
internal sealed class EvsiVerdict(FollowUpValue value, Decision today, AccessWords access, Report report)
{
    // A follow-up whose net benefit is within this share of the best is as good, for practical purposes.
    private const double NearBest = 0.05;
    private const double AllButCertain = 0.995;

    // A best follow-up past this share of the longest that was simulated is at the edge of the search.
    private const double NearLongest = 0.97;

    private readonly Verdict verdict = value.Verdict!;
    private readonly Research research = value.Research;
    private readonly Display show = report.Show;

    private Trial Trial => value.Valuation.Curves.Overall.Trial;

    private string Control => Option(0);

    private string Treatment =>
        Option(ResearchWorth.Meanwhile([.. today.NetBenefit], ResearchPolicy.ApprovalWithResearch));

    /// <summary>Adds the answer's paragraphs, of which one is the verdict.</summary>
    public void Write(bool populationGiven)
    {
        string price = value.Pricing is null ? "" : "at this price, ";
        report.Verdict = Paragraph($"Verdict: {price}{Headline()}", access.Ladder());
        report.Answer.AddRange(Worth(), report.Verdict);
        string room = Paragraph(access.Plan(), Latitude(), Alternative(), access.InterimRebate());
        if (room.Length > 0)
            report.Answer.Add(room);
        if (value.Drivers.Count > 0)
        {
            string models = Words.List(value.Drivers.Select(show.Model));
            report.Answer.Add($"Caution: this verdict leans heavily on the extrapolation of {models}. "
                + "Check that it is plausible; if it is not, add a life table or other evidence, or leave the "
                + "model out.");
        }
        string horizon = show.Time(research.Population!.Horizon);
        string decision = $"The decision holds for {horizon}, for {Patients(populationGiven)}.";
        string study = $"The value of waiting assumes {StudyAssumptions()}.";
        report.Basis.AddRange(decision, study);
        if (!populationGiven)
            report.Advice.Add("Set `research.population` to the patients whom the decision affects.");
        if (!verdict.IsSettled)
        {
            string remedy = value.Valuation.FollowsFromCurves ? "Raise `research.most-draws`" : "Give more draws";
            report.Advice.Add($"{remedy} to settle whether further follow-up pays.");
        }
    }

    private static string Paragraph(params string[] sentences) =>
        string.Join(' ', sentences.Where(sentence => sentence.Length > 0));

    private string Option(int place) => show.Name(value.Outcomes.Options[place]);

    private string Amount(double amount) => show.Of(report.Benefit, amount);

    private string Headline()
    {
        string review = access.Review();
        string gain = $"That gains {Amount(verdict.Enbs)} over the whole population, against deciding now "
            + $"(simulation error {Amount(Words.Rounded(verdict.StandardError, 2))}).";
        return verdict.Policy switch
        {
            Policy.Adopt => $"adopt {Treatment} now, with no further research. {WhyNoResearch()}",
            Policy.Reject => $"reject {Treatment} and keep {Control}, with no further research. {WhyNoResearch()}",
            Policy.ApprovalWithResearch => $"approve {Treatment} with research, and review it after {review}. {gain}",
            _ => $"use {Treatment} only in research: keep {Control} for now, and decide after {review}. {gain}",
        };
    }

    private string WhyNoResearch()
    {
        if (!verdict.IsSettled)
        {
            string draws = Words.Count(value.Simulation.Expected.Count, "draw");
            return $"Further follow-up may just repay its cost, but {draws} cannot tell that from simulation error.";
        }
        return value.Advice.Any(advice => advice.IsWithinNoise)
            ? "Any gain from further follow-up is too small to tell from simulation error, or to matter."
            : "No length of further follow-up would repay what it costs.";
    }

    private string Worth()
    {
        if (value.Evpi.Value == 0)
            return "No draw favours another option, so further information has no measurable value.";
        ThresholdValue first = value.ByThreshold[0];
        string text = $"Removing all uncertainty would be worth {Amount(first.Evpi.Value)} per patient (the EVPI), or "
            + $"{Amount(first.PopulationEvpi!.Value)} for the whole population.";
        if (first.CurvesEvppi is { } curves)
            text += $" Knowing the survival curves would be worth {Amount(curves.Value)} per patient.";
        FollowUpEstimate shortest = value.Evsi[0];
        text += $" Following the trial for {show.Time(shortest.FollowUp)} more would be worth {Share(shortest)}";
        if (value.Evsi.Count > 1)
            text += $"; {show.Time(value.Evsi[^1].FollowUp)} more would give {Share(value.Evsi[^1])}";
        return text + ".";

        string Share(FollowUpEstimate evsi)
        {
            string amount = $"{Amount(evsi.Value.Value)} per patient";
            double ceiling = first.Ceiling.Value;
            return ceiling > 0 ? $"{amount} ({show.Of(Measure.Share, evsi.Value.Value / ceiling)} of that)" : amount;
        }
    }

    private string Latitude()
    {
        if (verdict.Advice is not { } advice || verdict.Plan is not null)
            return "";
        (double shortest, double longest) = advice.NearlyAsGood(NearBest);
        string text = $"Any further follow-up from {show.Time(shortest)} to {show.Time(longest)} is nearly as good.";
        if (advice.FollowUp > NearLongest * value.ByThreshold[0].Curve.Longest)
            text += " The best is the longest that was simulated, so a longer one may be better.";
        if (advice.Best.InterimSaving > 0 && advice.Best.Cost < 0 && advice.Best.Benefit < -advice.Best.Cost)
            text += " Most of the gain comes from the interim rebate, not from the research.";
        if (value.RecruitsTried.Count > 0 && research.Recruitment?.Patients == value.RecruitsTried[^1].Patients)
            text += " The number of recruits is the greatest listed, so more may be better.";
        if (today.ProbabilityBest[today.Best] > AllButCertain)
            text += " The choice is already all but certain, so little rides on the review.";
        return text;
    }

    // For a committee that cannot take the best policy of research.
    private string Alternative()
    {
        if (verdict.Advice is null)
            return "";
        PolicyValue next = verdict.Policies
            .Where(policy => policy.Policy != verdict.Policy && !double.IsNaN(policy.Enbs))
            .MaxBy(policy => policy.Enbs)!;
        string gain = $"which gains {Amount(next.Enbs)}";
        return next.Policy switch
        {
            Policy.Adopt => $"The next best policy is to adopt {Treatment} now.",
            Policy.Reject => $"The next best policy is to reject {Treatment} now.",
            Policy.ApprovalWithResearch => $"The next best policy is to approve {Treatment} with research, {gain}.",
            _ => $"The next best policy is to use {Treatment} only in research, {gain}.",
        };
    }

    private string Patients(bool populationGiven)
    {
        Population population = research.Population!;
        string text = $"{Words.Number(population.Incidence * Trial.Unit.PerYear())} new patients a year";
        if (population.Prevalence > 0)
            text += $" and {Words.Number(population.Prevalence)} now";
        return populationGiven ? text : $"{text} (a default)";
    }

    private string StudyAssumptions()
    {
        bool isFree = research.Cost.Total(duration: 1, patients: 1) == 0;
        List<string> parts =
        [
            isFree ? "that the research costs nothing" : "the research costs given",
            Dropout(),
            .. access.Terms(),
        ];
        if (value.Outcomes.Costs is null && value.Valuation.FollowsFromCurves)
            parts.Add("that only length of life counts");
        return $"{string.Join("; ", parts)}; and that the true curves are among those drawn";
    }

    private string Dropout()
    {
        double[] shares = [.. Trial.Arms
            .Where(arm => arm.HasPatients)
            .Select(arm => 1 - Math.Exp(-research.DropoutIn(arm.Name).Mean * Trial.Unit.PerYear()))];
        if (shares.Max() == 0)
            return "that nobody drops out";
        string most = Words.Percent(shares.Max());
        string range = shares.Min() == shares.Max() ? most : $"{Words.Percent(shares.Min())} to {most}";
        return $"that {range} of patients drop out each year";
    }
}
