namespace Ripen.Design;

/// <summary>What users must be told about an analysis plan, whether the trial is simulated or real.</summary>
internal static class PlanNotes
{
    // In standard errors.
    private const double NotablePull = 0.25;

    public static List<Note> Of(AnalysisPlan plan, Prior[][] priors)
    {
        string control = string.Join<Prior>("; ", priors[0]);
        string treatment = string.Join<Prior>("; ", priors[1]);
        List<Note> notes = [];
        if (control == treatment)
        {
            notes.Add(Note.Assumption($"Analysis priors in both arms: {control}."));
        }
        else
        {
            notes.Add(Note.Assumption($"Analysis priors in the control arm: {control}."));
            notes.Add(Note.Assumption($"Analysis priors in the treatment arm: {treatment}."));
        }
        if (plan.CensoredCosts == CensoredCosts.Bound)
        {
            notes.Add(Note.Warning("Taking censored costs as bounds treats the cost so far as an uninformative bound "
                + "on the total. It is not one, so costs are overstated, most in the arm with more survivors, and the "
                + "bias does not shrink with more patients.")
                .Advising("Use it only to compare with Beavers and Stamey."));
        }
        return notes;
    }

    public static Note Conflict(string subject, double value, Prior prior, int parameter)
    {
        string range = $"{Words.Number(prior.Quantile(0.025))} and {Words.Number(prior.Quantile(0.975))}";
        return Note.Warning($"{subject} is {Words.Number(value)}, which conflicts with its analysis prior, {prior}: "
            + $"95% of that prior lies between {range}.")
            .Advising($"{Remedy(parameter, prior.Name)}");
    }

    /// <summary>Warns where a Weibull scale lies within its vague prior's range, yet is pulled by it.</summary>
    public static void WarnOfPull(
        string subject, double shape, double scale, double deaths, Prior prior, List<Note> notes)
    {
        // With the shape known, the information about log(scale) is shape²·deaths.
        double logError = 1 / (shape * Math.Sqrt(deaths));
        double pull = prior.UnmeantPull(scale, logError);
        if (!(pull > NotablePull) || prior.Doubts(scale) || prior.IsScaled)
            return;
        string flatter = $"scale: {{gamma: [0.1, {Words.Number(0.1 / scale, 1)}]}}";
        notes.Add(Note.Warning($"{subject} is {Words.Number(scale)}, and with {Words.Number(Math.Round(deaths))} "
            + $"deaths its analysis prior, {prior}, pulls the estimate by about {Words.Number(pull, 2)} standard "
            + "errors, so the result depends on the unit of time.")
            .Advising($"Set a flatter one under priors, such as {flatter}, or give times in a longer unit."));
    }

    public static string Remedy(int parameter, string names)
    {
        string units = parameter >= Parameters.Dispersion ? "units of money and time" : "unit of time";
        return $"The prior will pull the result. Check the {units}, or set {names} under priors.";
    }
}
