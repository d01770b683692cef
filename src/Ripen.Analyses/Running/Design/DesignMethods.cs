using Ripen.Analyses.Reports;
using Ripen.Design;

namespace Ripen.Analyses.Running;

/// <summary>The methods sentences of <c>design</c> and <c>cea</c>.</summary>
internal static class DesignMethods
{
    /// <summary>A simulated probability, which is never shown as a certainty.</summary>
    public static string Chance(double share) => share >= 0.995 ? "over 99%" : share < 0.005 ? "under 1%" : Words.Percent(share);

    public static void AddModel(AnalysisPlan plan, Report report)
    {
        report.Methods.Add($"In each arm, survival time was modelled as {(plan.Model == CostModel.NormalNormal ? "normal" : "Weibull")} and total cost as {CostName(plan.Model)}, "
            + "with a mean that is linear in survival time (Beavers and Stamey 2018). Net benefit is the willingness to pay times mean survival, less mean cost, undiscounted.");
        report.Methods.Add(plan.CensoredCosts switch
        {
            CensoredCosts.Bound => "A censored patient's time and cost were both taken as lower bounds.",
            CensoredCosts.Accrual => "A censored patient's cost so far was taken to follow the same distribution, with its mean at the time so far.",
            _ => "Censored patients informed survival but not cost.",
        });
        string control = string.Join<Prior>(", ", Prior.Of(plan, 0)), treatment = string.Join<Prior>(", ", Prior.Of(plan, 1));
        report.Methods.Add(control == treatment ? $"The analysis priors were {control}." : $"The analysis priors were {control} in the control arm, and {treatment} in the other.");
    }

    public static void AddDesign(TrialDesign design, DesignAssessment result, Report report)
    {
        AddModel(design.Analysis, report);
        string[] names = design.Analysis.Model.Names();
        for (int arm = 0; arm < 2; arm++)
        {
            var assumed = new string[names.Length];
            for (int i = 0; i < assumed.Length; i++)
                assumed[i] = $"{names[i]} {design.Arm(arm).Quantities[i]}";
            report.Methods.Add($"The {TrialDesign.ArmName(arm)} arm was simulated with {Words.List(assumed)}"
                + (design.Simulated == design.Analysis.Model ? "." : $", and with {CostName(design.Simulated)} costs."));
        }
        report.Methods.Add((design.Censoring is null ? "Patients were followed until death" : $"The time of censoring was {design.Censoring}")
            + (design.Dropout is { } dropout ? $", and {Words.Percent(dropout.Share)} of patients dropped out at a time that was {dropout.Time}." : "."));
        report.Methods.Add($"At each size, {Words.Count(design.Trials, "trial")} with equal arms were simulated, and each was given its full posterior by importance sampling. "
            + $"A trial succeeded if the posterior probability of a positive incremental net benefit was at least {Words.Exact(design.Threshold)}; one with no reliable analysis failed.");
        if (design.Target is not null)
            report.Methods.Add("The size that reaches the target was searched for on common random numbers, up to twice the largest size listed.");
        if (result.Value is not null)
        {
            report.Methods.Add("The EVSI is under the design prior: each arm's true mean survival and cost parameters were regressed, by penalised splines, "
                + "on their estimates in the simulated trials (Strong and others 2015).");
        }
    }

    private static string CostName(CostModel model) => model == CostModel.NormalNormal ? "normal" : model == CostModel.WeibullGamma ? "gamma" : "log-normal";
}
