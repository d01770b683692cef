using Ripen.Economics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The answer of <c>ripen evsi</c> in plain words, with what it assumes.</summary>
internal sealed class EvsiVerdict(FollowUpValue value, Decision today, Research research, Trial trial, string unit)
{
    // A follow-up whose net benefit is within this share of the best is as good, for practical purposes.
    private const double NearBest = 0.05;

    /// <summary>The unit of net benefit, in the plural; empty for money.</summary>
    public string BenefitUnit => value.Outcomes.Costs is null ? DecisionSummary.Plural(unit) : "";

    /// <summary>The paragraph that says what to do, once the paragraphs have been read.</summary>
    public string? Headline { get; private set; }

    private string Best => value.Outcomes.Options[today.Best];

    public IEnumerable<string> Paragraphs(int warnings, bool populationGiven)
    {
        (WaitingAdvice approval, WaitingAdvice waiting) = (value.Advice[0], value.Advice[1]);
        yield return Worth();
        string treatment = value.Outcomes.Options[ResearchWorth.Meanwhile([.. today.NetBenefit], ResearchPolicy.ApprovalWithResearch)];
        if (approval.FollowUp == 0 && waiting.FollowUp == 0)
        {
            yield return Headline = $"Verdict: {DecideNow()}. "
                + (value.Advice.Any(advice => advice.IsWithinNoise)
                    ? "Any gain from further follow-up is too small to tell from simulation error."
                    : $"No length of further follow-up would repay what it costs, whether or not {treatment} is approved meanwhile.");
        }
        else
        {
            string approved = $"If {treatment} can be approved now and withdrawn later (approval with research): {Advise(approval, $"approve {treatment}, and review")}";
            string withheld = $"If patients must stay on {trial.Control.Name} until the decision (only in research): {Advise(waiting, "wait, and decide")}";
            double review = (today.Best == 0 && waiting.FollowUp > 0) || approval.FollowUp == 0 ? waiting.FollowUp : approval.FollowUp;
            yield return Headline = today.Best == 0
                ? $"Verdict: keep {trial.Control.Name} for now, and look again after {trial.Unit.Describe(review)} more of follow-up."
                : $"Verdict: adopt {Best} now and review it after {trial.Unit.Describe(review)} more of follow-up. If adoption cannot be undone, "
                    + (waiting.FollowUp == 0 ? "adopt it all the same: waiting would lose more than it gains." : $"wait {trial.Unit.Describe(waiting.FollowUp)} before deciding.");
            if (today.ProbabilityBest[today.Best] > 0.995)
                yield return "The choice is already all but certain, so little rides on that review.";
            yield return approved;
            yield return withheld;
        }
        if (value.Drivers.Count > 0)
        {
            yield return $"Caution: this verdict leans heavily on the extrapolation of {Words.List(value.Drivers)}. Check that it is plausible; if it is not, "
                + "add a life table or other evidence, or leave the model out.";
        }
        yield return Assumptions(populationGiven) + (warnings == 0 ? "" : $" Read the {(warnings == 1 ? "warning" : $"{warnings} warnings")} before relying on it.");
    }

    private string Amount(double amount) => $"{Words.Number(amount)} {BenefitUnit}".TrimEnd();

    private string DecideNow() => today.Best == 0 ? $"decide now, and keep {Best}" : $"decide now, and adopt {Best}";

    private string Worth()
    {
        if (value.Evpi.Value == 0)
            return "No draw favours another option, so further information has no measurable value.";
        InformationValue ceiling = value.ByThreshold[0].CurvesEvppi ?? value.Evpi;
        FollowUpEstimate[] shown = value.Evsi.Count == 1 ? [value.Evsi[0]] : [value.Evsi[0], value.Evsi[^1]];
        return $"Removing all uncertainty would be worth {Amount(value.Evpi.Value)} a patient (the EVPI)"
            + (ceiling == value.Evpi ? ". " : $", and knowing the survival curves {Amount(ceiling.Value)}. ")
            + string.Join("; ", shown.Select((each, i) =>
                $"{(i == 0 ? "Following the trial for " : "")}{trial.Unit.Describe(each.FollowUp)} more would {(i == 0 ? "be worth" : "give")} {Amount(each.Value.Value)}"
                + (ceiling.Value > 0 ? $" ({Words.Percent(each.Value.Value / ceiling.Value)} of that)" : ""))) + ".";
    }

    private string Advise(WaitingAdvice advice, string action)
    {
        if (advice.FollowUp == 0)
            return $"no follow-up {(advice.IsWithinNoise ? "gains more than simulation error" : "pays")}, so {DecideNow()}.";
        double longest = Math.Min(value.ByThreshold[0].Curve.Longest, research.Population!.Horizon);
        double[] near = [.. Enumerable.Range(1, 400).Select(i => longest * i / 400).Append(advice.FollowUp).Where(time => advice.WorthOf(time).Enbs >= (1 - NearBest) * advice.Best.Enbs)];
        return $"{action} after {trial.Unit.Describe(advice.FollowUp)}{(research.Lag > 0 ? " and the lag" : "")}. That gains {Amount(advice.Best.Enbs)} over the whole population "
            + $"(standard error {Words.Number(advice.Best.StandardError, 2)}) against deciding now; from {Words.Number(near.Min(), 2)} to {Words.Number(near.Max(), 2)} {Words.Key(trial.Unit)} is nearly as good."
            + (advice.FollowUp > 0.97 * value.ByThreshold[0].Curve.Longest ? " That is the longest follow-up simulated; a longer one may be better." : "");
    }

    private string Assumptions(bool populationGiven)
    {
        Population population = research.Population!;
        double cost = research.Cost.Fixed + research.Cost.Running + research.Cost.Patient;
        string?[] parts =
        [
            $"that the decision holds for {Words.Number(population.Horizon / trial.Unit.PerYear())} years, for {Words.Number(population.Incidence * trial.Unit.PerYear())} new patients a year"
                + (population.Prevalence > 0 ? $" and {Words.Number(population.Prevalence)} now" : "") + (populationGiven ? "" : " (a default; set `research.population`)"),
            cost == 0 ? "that the research costs nothing" : $"the research costs given, in {(BenefitUnit.Length == 0 ? "money" : BenefitUnit)}",
            research.Dropout.Mean == 0 ? "that nobody drops out" : $"that {Words.Percent(1 - Math.Exp(-research.Dropout.Mean * trial.Unit.PerYear()))} of patients drop out a year",
            research.Lag == 0 ? "that results are acted on at once" : $"a lag of {trial.Unit.Describe(research.Lag)}",
            unit == trial.Unit.Singular() ? "that only length of life counts" : null,
            "that the true curves are among those drawn",
        ];
        return $"This assumes {string.Join("; ", parts[..^1].OfType<string>())}; and {parts[^1]}.";
    }
}
