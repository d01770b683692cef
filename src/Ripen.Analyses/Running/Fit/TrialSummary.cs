using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>What a trial shows before any model is fitted.</summary>
internal static class TrialSummary
{
    /// <summary>Adds the <c>arms</c> and <c>contrasts</c> tables, with their notes, methods and charts.</summary>
    public static void Add(Trial trial, Report report)
    {
        KaplanMeier[] curves = [.. trial.Arms.Select(KaplanMeier.Of)];
        ArmContrast[] contrasts = [.. trial.Arms.Skip(1).Select(arm => ArmContrast.Of(arm, trial.Control))];
        var arms = new Table("arms", "The trial's arms", "arm", "patients", "events", "followed", "median");
        for (int i = 0; i < curves.Length; i++)
        {
            Arm arm = trial.Arms[i];
            arms.AddRow(arm.Name, arm.Patients.Count, arm.Events, arm.Followed, curves[i].Median);
            if (arm.Events == 0)
                report.Add(Note.Warning($"Arm \"{arm.Name}\" has no events, so the trial says little about its survival beyond {trial.Unit.Describe(arm.LastTime)}."));
            if (arm.Patients.Count <= 3 && trial.Patients.Count > 20 * arm.Patients.Count)
                report.Add(Note.Warning($"Arm \"{arm.Name}\" has only {Words.Count(arm.Patients.Count, "patient")}. If that is another arm's name misspelt, correct it in the file."));
            AddEarlyEnd(trial, arm, curves[i], report);
        }
        report.Tables.Add(arms);
        report.Methods.Add("Observed survival is the Kaplan-Meier estimate, with Greenwood's 95% limits on the log scale.");
        if (contrasts.Length > 0)
            AddContrasts(trial, contrasts, report);
        report.Charts.Add(() => TrialCharts.All(trial, curves, contrasts));
    }

    // With late entry, one death in a tiny early risk set takes the curve to 0 for good.
    private static void AddEarlyEnd(Trial trial, Arm arm, KaplanMeier curve, Report report)
    {
        if (curve.SurvivalAt(Math.BitDecrement(curve.LastTime)) == 0)
        {
            report.Add(Note.Warning($"The Kaplan-Meier curve of \"{arm.Name}\" falls to 0 before its last entrants arrive, so it and its median mislead. "
                + $"The models still use every patient, up to {trial.Unit.Describe(arm.LastTime)}."));
        }
    }

    private static void AddContrasts(Trial trial, ArmContrast[] contrasts, Report report)
    {
        var table = new Table("contrasts", $"Each arm against {trial.Control.Name}", "arm", "hazardRatio", "lower", "upper", "logRankP", "proportionalHazardsP");
        for (int i = 0; i < contrasts.Length; i++)
        {
            ArmContrast contrast = contrasts[i];
            table.AddRow(trial.Arms[i + 1].Name, contrast.HazardRatio, contrast.Lower, contrast.Upper, contrast.LogRankP, contrast.ProportionalHazardsP);
            report.Add(contrast.Notes);
        }
        report.Tables.Add(table);
        report.Methods.Add("Each arm was compared with the control, on those two arms' patients, by Cox's model with Efron's treatment of ties, "
            + "the log-rank test, and the score test of proportional hazards on the Kaplan-Meier time scale.");
    }
}
