using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The tables of <c>ripen evsi</c> that are about further follow-up.</summary>
internal static class EvsiTables
{
    public static IEnumerable<Table> All(FollowUpValue value, ReviewCalendar calendar, Measure benefit) =>
    [
        Values(value),
        Worths(value),
        Recommendations(value),
        Policies(value, calendar, benefit),
        Parts(value, benefit),
        PopulationValues(value, value.Research.Population!),
        Checks(value, benefit),
    ];

    private static Table Values(FollowUpValue value)
    {
        Table table = ValueTables.Value().Describe("events", "Expected new events", Measure.Plain);
        foreach (ThresholdValue each in value.ByThreshold)
        {
            InformationValue evpi = each.Evpi;
            table.Add(("measure", "evpi"), ("wtp", each.Wtp), ("value", evpi.Value), ("se", evpi.StandardError));
            if (each.CurvesEvppi is not null || value.Outcomes.Costs is not null)
            {
                table.Add(
                    ("measure", "evppi"), ("wtp", each.Wtp), ("parameters", "survival curves"),
                    ("value", each.Ceiling.Value), ("se", each.Ceiling.StandardError));
            }
            foreach (FollowUpEstimate evsi in each.Evsi)
            {
                table.Add(
                    ("measure", "evsi"), ("wtp", each.Wtp), ("followUp", evsi.FollowUp),
                    ("method", Words.Key(value.Method)),
                    ("value", evsi.Value.Value), ("se", evsi.Value.StandardError), ("events", evsi.Events));
            }
        }
        return table;
    }

    private static Table Worths(FollowUpValue value)
    {
        Table table = ValueTables.Enbs();
        foreach (WaitingAdvice advice in value.Advice)
        {
            foreach (FollowUpEstimate listed in value.Evsi)
            {
                ResearchWorth worth = advice.WorthOf(listed.FollowUp);
                table.Add(
                    ("policy", advice.Policy.Key()), ("followUp", listed.FollowUp),
                    ("benefit", worth.Benefit), ("cost", worth.Cost),
                    ("enbs", worth.Enbs), ("se", worth.StandardError));
            }
        }
        return table;
    }

    // The verdict may be a plan, and the table of policies has these figures where it is not.
    private static Table Recommendations(FollowUpValue value)
    {
        Table shared = ValueTables.Recommendation();
        var table = new Table(shared.Name, "The best single review", [.. shared.Columns])
        {
            InTerminal = _ => false,
            ForReaders = all => value.Plans.Count > 0 ? [all] : [],
        };
        int? recruits = value.RecruitsTried.Count > 0 ? value.Research.Recruitment?.Patients ?? 0 : null;
        foreach (WaitingAdvice advice in value.Advice)
        {
            table.Add(
                ("policy", advice.Policy.Key()), ("followUp", advice.FollowUp), ("n", recruits),
                ("enbs", advice.Best.Enbs));
        }
        return table;
    }

    // All four policies against today's best choice. Research that gains nothing clear is no rival, and has no figures.
    private static Table Policies(FollowUpValue value, ReviewCalendar calendar, Measure benefit)
    {
        Verdict verdict = value.Verdict!;
        string[] columns = ["policy", "option", "looks", "followUp", "date", "enbs", "se", "verdict"];
        bool hasPlan = verdict.Policies.Any(policy => policy.Plan is not null);
        List<string> remarks = hasPlan ? ["With several reviews, the follow-up is the mean."] : [];
        if (verdict.Policies.Any(policy => double.IsNaN(policy.Enbs)))
            remarks.Add("A policy with no figures has no length of follow-up that clearly pays.");
        var table = new Table("policies", "The four policies", columns)
        {
            Remark = remarks.Count > 0 ? string.Join(' ', remarks) : null,
        };
        table.Describe("option", "Given from today")
            .Describe("looks", "Reviews")
            .Describe("followUp", "Further follow-up", Measure.Time)
            .Describe("date", "Data cut")
            .Describe("enbs", "Gain over deciding now", benefit)
            .Describe("se", "Simulation error", benefit);
        foreach (PolicyValue policy in verdict.Policies)
        {
            string option = value.Outcomes.Options[policy.Option];
            bool hasOneReview = policy.FollowUp > 0 && policy.Plan is null;
            int? looks = hasPlan && hasOneReview ? 1 : policy.Plan?.Looks.Count;
            string? date = hasOneReview ? calendar.DateAfter(policy.FollowUp) : null;
            string? mark = policy.Policy == verdict.Policy ? "best" : null;
            string key = policy.Policy.Key();
            table.AddRow(key, option, looks, policy.FollowUp, date, policy.Enbs, policy.StandardError, mark);
        }
        return table;
    }

    private static Table Parts(FollowUpValue value, Measure benefit)
    {
        string[] columns =
        [
            "policy", "followUp", "evsi", "patientsAfter", "reversal", "lossMeanwhile", "interimSaving",
            "patientsMeanwhile", "researchCost", "enbs",
        ];
        bool hasTerms = value.Research.Reversal < 1 || value.Research.InterimRebate is not null;
        const string Terms = " The interim saving comes off the loss meanwhile. Where an approval can be withdrawn "
            + "with probability p, each patient after the new decision gains p times the EVSI, less 1 − p times the "
            + "loss.";
        var table = new Table("enbsParts", "How the net benefit of sampling is made up", columns)
        {
            Remark = "The net benefit is the EVSI times the patients after the new decision, less the loss per patient "
                + "times the patients meanwhile, less the cost of the research. Patients are discounted."
                + (hasTerms ? Terms : ""),
            Unshown = hasTerms ? [] : ["reversal", "interimSaving"],
        };
        table.Describe("followUp", "Further follow-up", Measure.Time)
            .Describe("evsi", "EVSI per patient", benefit)
            .Describe("patientsAfter", "Patients after the new decision")
            .Describe("reversal", "Chance that it can take effect", Measure.Share)
            .Describe("interimSaving", "Interim saving per patient", benefit)
            .Describe("lossMeanwhile", "Loss per patient meanwhile", benefit)
            .Describe("patientsMeanwhile", "Patients meanwhile")
            .Describe("researchCost", "Cost of the research", benefit)
            .Describe("enbs", "Net benefit of sampling", benefit);
        foreach (WaitingAdvice advice in value.Advice)
        {
            IEnumerable<double> lengths = value.Evsi.Select(listed => listed.FollowUp).Append(advice.FollowUp);
            foreach (double followUp in Numerics.Sorting.Distinct([.. lengths.Where(length => length > 0)]))
            {
                ResearchWorth worth = advice.WorthOf(followUp);
                table.AddRow(
                    advice.Policy.Key(), followUp, worth.Evsi.Value, worth.PatientsAfter, worth.Reversal,
                    worth.LossMeanwhile, worth.InterimSaving, worth.PatientsMeanwhile, worth.ResearchCost, worth.Enbs);
            }
        }
        return table;
    }

    private static Table PopulationValues(FollowUpValue value, Population population)
    {
        string[] columns = ["measure", "wtp", "parameters", "patients", "value", "se"];
        var table = new Table("populationValue", "Value of perfect information, for the whole population", columns);
        double patients = population.Arriving();
        foreach (ThresholdValue each in value.ByThreshold)
        {
            InformationValue evpi = each.PopulationEvpi!;
            table.AddRow("evpi", each.Wtp, null, patients, evpi.Value, evpi.StandardError);
            if (each.CurvesEvppi?.Times(patients) is { } curves)
                table.AddRow("evppi", each.Wtp, "survival curves", patients, curves.Value, curves.StandardError);
        }
        return table;
    }

    private static Table Checks(FollowUpValue value, Measure benefit)
    {
        string[] columns = ["followUp", "method", "value", "se", "secondMethod", "secondValue", "secondSe", "agree"];
        var table = new Table("evsiCheck", "The EVSI beside a second estimate", columns);
        table.Describe("followUp", "Further follow-up", Measure.Time)
            .Describe("value", "EVSI per patient", benefit)
            .Describe("se", "Simulation error", benefit)
            .Describe("secondMethod", "Second method")
            .Describe("secondValue", "Second estimate", benefit)
            .Describe("secondSe", "Its simulation error", benefit);
        string second = value.Method == EvsiMethod.Regression ? "reweighting" : "regression";
        foreach (EvsiCheck check in value.Checks)
        {
            table.AddRow(
                check.FollowUp, Words.Key(value.Method), check.Estimate.Value, check.Estimate.StandardError,
                second, check.Second.Value, check.Second.StandardError, check.Agree ? "yes" : "no");
        }
        return table;
    }
}
