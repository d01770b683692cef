namespace Ripen.Design;

/// <summary>What users must be told about an analysis plan, whether the trial is simulated or real.</summary>
internal static class PlanNotes
{
    public static List<Note> Of(AnalysisPlan plan, Prior[][] priors)
    {
        string control = string.Join<Prior>("; ", priors[0]), treatment = string.Join<Prior>("; ", priors[1]);
        List<Note> notes = control == treatment
            ? [Note.Assumption($"Analysis priors in both arms: {control}.")]
            : [Note.Assumption($"Analysis priors in the control arm: {control}."), Note.Assumption($"Analysis priors in the treatment arm: {treatment}.")];
        if (plan.CensoredCosts == CensoredCosts.Bound)
        {
            notes.Add(Note.Warning("censored-costs: bound treats the cost so far as an uninformative bound on the total. It is not one, so costs are overstated, "
                + "most in the arm with more survivors, and the bias does not shrink with more patients. Use it only to compare with Beavers and Stamey."));
        }
        return notes;
    }

    public static Note Conflict(string subject, double value, Prior prior, int parameter) => Note.Warning(
        $"{subject} is {Words.Number(value)}, which conflicts with its analysis prior, {prior}: 95% of that prior lies between "
        + $"{Words.Number(prior.Quantile(0.025))} and {Words.Number(prior.Quantile(0.975))}. {Remedy(parameter, prior.Name)}");

    public static string Remedy(int parameter, string names) =>
        $"The prior will pull the result. Check the {(parameter >= Parameters.Dispersion ? "units of money and time" : "unit of time")}, or set {names} under priors.";
}
