using Ripen.Analyses.Reports;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The tables of <c>ripen evsi</c> that are about further follow-up.</summary>
internal static class EvsiTables
{
    public static IEnumerable<Table> All(FollowUpValue value, Population population, Measure benefit) =>
    [
        Values(value),
        Worths(value),
        Recommendations(value),
        Policies(value, benefit),
        Parts(value, benefit),
        PopulationValues(value, population),
        Checks(value, benefit),
    ];

    private static Table Values(FollowUpValue value)
    {
        Table table = ValueTables.Value();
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

    private static Table Recommendations(FollowUpValue value)
    {
        Table table = ValueTables.Recommendation();
        foreach (WaitingAdvice advice in value.Advice)
            table.Add(("policy", advice.Policy.Key()), ("followUp", advice.FollowUp), ("enbs", advice.Best.Enbs));
        return table;
    }

    // All four policies against today's best choice. Research that gains nothing clear is no rival, and has no figures.
    private static Table Policies(FollowUpValue value, Measure benefit)
    {
        var table = new Table("policies", "The four policies", "policy", "option", "followUp", "enbs", "se", "verdict");
        table.Describe("option", "Given from today")
            .Describe("followUp", "Best further follow-up", Measure.Time)
            .Describe("enbs", "Gain over the best choice without research", benefit)
            .Describe("se", "Standard error", benefit);
        Verdict verdict = value.Verdict!;
        foreach (PolicyValue policy in verdict.Policies)
        {
            string option = value.Outcomes.Options[policy.Option];
            string? mark = policy.Policy == verdict.Policy ? "best" : null;
            table.AddRow(policy.Policy.Key(), option, policy.FollowUp, policy.Enbs, policy.StandardError, mark);
        }
        return table;
    }

    private static Table Parts(FollowUpValue value, Measure benefit)
    {
        string[] columns =
        [
            "policy", "followUp", "evsi", "patientsAfter", "lossMeanwhile", "patientsMeanwhile", "researchCost", "enbs",
        ];
        var table = new Table("enbsParts", "How the net benefit of sampling is made up", columns)
        {
            Remark = "The net benefit is the EVSI times the patients after the new decision, less the loss per patient "
                + "times the patients meanwhile, less the cost of the research. Patients are discounted.",
        };
        table.Describe("followUp", "Further follow-up", Measure.Time)
            .Describe("evsi", "EVSI per patient", benefit)
            .Describe("patientsAfter", "Patients after the new decision")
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
                    advice.Policy.Key(), followUp, worth.Evsi.Value, worth.PatientsAfter,
                    worth.LossMeanwhile, worth.PatientsMeanwhile, worth.ResearchCost, worth.Enbs);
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
            .Describe("se", "Standard error", benefit)
            .Describe("secondMethod", "Second method")
            .Describe("secondValue", "Second estimate", benefit)
            .Describe("secondSe", "Its standard error", benefit);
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
