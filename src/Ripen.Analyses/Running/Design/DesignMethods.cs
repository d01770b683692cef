using Ripen.Analyses.Reports;
using Ripen.Design;

namespace Ripen.Analyses.Running;

/// <summary>The methods sentences of <c>design</c> and <c>cea</c>, and the wording that they share.</summary>
internal static class DesignMethods
{
    /// <summary>Money for a unit of time alive: a willingness to pay, or an ICER.</summary>
    public static Measure Price { get; } = Measure.MoneyPer(Measure.Time);

    public static string AtThreshold(double wtp, Display show) => $"At a threshold of {show.Of(Price, wtp)}";

    /// <summary>A simulated probability, which is never shown as a certainty.</summary>
    public static string Chance(double share) => share switch
    {
        >= 0.995 => "over 99%",
        < 0.005 => "under 1%",
        _ => Words.Percent(share),
    };

    /// <summary>What the analysis of a trial rests on.</summary>
    public static string Basis(AnalysisPlan plan) =>
        $"Survival is taken to be {SurvivalName(plan.Model)} over a whole lifetime, and costs {CostName(plan.Model)}. "
        + "Neither is discounted, and life is not weighted by its quality.";

    public static string[] Basis(TrialDesign design) =>
    [
        $"A trial succeeds if it ends at least {Words.Number(100 * design.Threshold)}% sure that the treatment is "
            + "cost-effective. "
            + (design.IsFixed
                ? "Power is the chance of that, if the design's values are true."
                : "Assurance is the chance of that, averaged over what the design says might be true."),
        Basis(design.Analysis),
    ];

    public static void AddModel(AnalysisPlan plan, Prior[][] priors, Report report)
    {
        report.Methods.Topic = "The model of survival and costs";
        report.Methods.Add($"In each arm, survival time was modelled as {SurvivalName(plan.Model)} and total cost as "
            + $"{CostName(plan.Model)}, with a mean that is linear in survival time (Beavers and Stamey 2018). "
            + "Net benefit is the willingness to pay times mean survival, less mean cost, undiscounted.");
        report.Methods.Add(plan.CensoredCosts switch
        {
            CensoredCosts.Bound => "A censored patient's time and cost were both taken as lower bounds.",
            CensoredCosts.Accrual => "A censored patient's cost so far was taken to follow the same distribution, "
                + "with its mean at the time so far.",
            _ => "Censored patients informed survival but not cost.",
        });

        string control = string.Join<Prior>(", ", priors[0]);
        string treatment = string.Join<Prior>(", ", priors[1]);
        report.Methods.Add(control == treatment
            ? $"The analysis priors were {control}."
            : $"The analysis priors were {control} in the control arm, and {treatment} in the other.");
        if (Array.Exists([.. priors[0], .. priors[1]], prior => prior.IsScaled))
        {
            report.Methods.Add("Default priors were weak, the same in both arms, "
                + "and scaled to a typical patient's survival time and cost.");
        }
    }

    public static void AddDesign(TrialDesign design, DesignAssessment result, Report report)
    {
        AddModel(design.Analysis, result.Priors, report);
        report.Methods.Topic = "The simulated trials";
        report.Methods.Add(Simulation(design, 0));
        report.Methods.Add(Simulation(design, 1));
        report.Methods.Add(FollowUp(design));
        report.Methods.Add($"At each size, {Words.Count(design.Trials, "trial")} with equal arms were simulated, "
            + "and each was given its full posterior by importance sampling. A trial succeeded if the posterior "
            + $"probability of a positive incremental net benefit was at least {Words.Exact(design.Threshold)}; "
            + "one with no reliable analysis failed.");
        if (design.Target is not null)
        {
            report.Methods.Add("The size that reaches the target was searched for on common random numbers, "
                + "up to twice the largest size listed.");
        }
        if (result.Value is not null)
        {
            report.Methods.Add("The EVSI is under the design prior: each arm's true mean survival and cost parameters "
                + "were regressed, by penalised splines, on their estimates in the simulated trials "
                + "(Strong et al. 2015).");
        }
    }

    private static string Simulation(TrialDesign design, int arm)
    {
        string[] names = design.Analysis.Model.Names();
        var assumed = new string[names.Length];
        for (int i = 0; i < assumed.Length; i++)
            assumed[i] = $"{names[i]} {design.Arm(arm).Quantities[i]}";
        string costs = design.Simulated == design.Analysis.Model
            ? ""
            : $", and with {CostName(design.Simulated)} costs";
        return $"The {TrialDesign.ArmName(arm)} arm was simulated with {Words.List(assumed)}{costs}.";
    }

    private static string FollowUp(TrialDesign design)
    {
        string planned = design.Censoring is null
            ? "Patients were followed until death"
            : $"The time of censoring was {design.Censoring}";
        if (design.Dropout is not { } dropout)
            return $"{planned}.";
        return $"{planned}, and {Words.Percent(dropout.Share)} of patients dropped out "
            + $"at a time that was {dropout.Time}.";
    }

    private static string SurvivalName(CostModel model) => model == CostModel.NormalNormal ? "normal" : "Weibull";

    private static string CostName(CostModel model) => model switch
    {
        CostModel.NormalNormal => "normal",
        CostModel.WeibullGamma => "gamma",
        _ => "log-normal",
    };
}
