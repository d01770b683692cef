using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>What a trial shows before any model is fitted.</summary>
internal static class TrialSummary
{
    // An arm this small, in a trial so many times its size, may be a slip in typing another's name.
    private const int TinyArm = 3;
    private const int TimesItsSize = 20;

    // Below this share of an arm's patients, its weighted results rest on a few of them.
    private const double SmallEffectiveShare = 0.25;

    /// <summary>Adds the <c>arms</c> and <c>contrasts</c> tables, with their notes, methods and charts.</summary>
    public static void Add(Trial trial, Report report)
    {
        KaplanMeier[] curves = [.. trial.Arms.Select(KaplanMeier.Of)];
        ArmContrast[] contrasts = [.. trial.Arms.Skip(1).Select(arm => ArmContrast.Of(arm, trial.Control))];
        bool hasWeights = trial.Patients.Any(patient => patient.Weight != 1);
        string[] columns = ["arm", "patients", "events", "followed", "median"];
        bool lacksSomeMedians = curves.DistinctBy(curve => double.IsFinite(curve.Median)).Count() > 1;
        var arms = new Table("arms", "The trial's arms", hasWeights ? [.. columns, "effectiveSize"] : columns)
        {
            Remark = lacksSomeMedians ? "A median that is left out has not been reached." : null,
        };
        if (hasWeights)
            arms.Describe("effectiveSize", "Effective sample size");
        for (int i = 0; i < curves.Length; i++)
        {
            Arm arm = trial.Arms[i];
            object?[] cells = [arm.Name, arm.Patients.Count, arm.Events, arm.Followed, curves[i].Median];
            arms.AddRow(hasWeights ? [.. cells, arm.EffectiveSize] : cells);
            report.Add(Doubts(trial, arm, curves[i], report.Show).Select(Note.Warning));
        }
        report.Tables.Add(arms);

        report.Methods.Topic = "The trial";
        string limits = trial.IsWeighted ? "robust" : "Greenwood's";
        report.Methods.Add("Observed survival is the Kaplan-Meier estimate, "
            + $"with {limits} 95% limits on the log scale.");
        if (trial.IsWeighted)
        {
            report.Methods.Add("Patients have case weights, which were taken as known. For the models, each arm's "
                + "weights were scaled to sum to its effective sample size, and limits under maximum likelihood use "
                + "the sandwich covariance.");
        }
        if (contrasts.Length > 0)
            AddContrasts(trial, contrasts, report);
        report.Charts.Add(() => TrialCharts.All(trial, curves, contrasts, report.Show));
    }

    private static IEnumerable<string> Doubts(Trial trial, Arm arm, KaplanMeier curve, Display show)
    {
        string name = $"\"{show.Name(arm.Name)}\"";
        string end = show.Time(arm.LastTime);
        string patients = Words.Count(arm.Patients.Count, "patient");
        if (arm.Events == 0)
            yield return $"Arm {name} has no events, so the trial says little about its survival beyond {end}.";
        if (arm.Patients.Count <= TinyArm && trial.Patients.Count > TimesItsSize * arm.Patients.Count)
            yield return $"Arm {name} has only {patients}. If that is another's name misspelt, correct it in the file.";
        if (arm.EffectiveSize < SmallEffectiveShare * arm.Patients.Count)
        {
            yield return $"The weights leave the {patients} of arm {name} worth only "
                + $"{Words.Number(arm.EffectiveSize)}, so its results rest on a few of them.";
        }

        // With late entry, one death in a tiny early risk set takes the curve to 0 for good.
        double lastWithWeight = arm.Patients.Where(patient => patient.Weight > 0).Max(patient => patient.Time);
        if (curve.SurvivalAt(Math.BitDecrement(lastWithWeight)) == 0)
        {
            yield return $"The Kaplan-Meier curve of {name} falls to 0 before its last entrants arrive, "
                + $"so it and its median mislead. The models still use every patient, up to {end}.";
        }
    }

    private static void AddContrasts(Trial trial, ArmContrast[] contrasts, Report report)
    {
        string title = $"Each arm against {report.Show.Name(trial.Control.Name)}";
        string[] columns = ["arm", "hazardRatio", "lower", "upper", "logRankP", "proportionalHazardsP"];
        var table = new Table("contrasts", title, columns);
        for (int i = 0; i < contrasts.Length; i++)
        {
            ArmContrast each = contrasts[i];
            string arm = trial.Arms[i + 1].Name;
            table.AddRow(arm, each.HazardRatio, each.Lower, each.Upper, each.LogRankP, each.ProportionalHazardsP);
            report.Add(each.Notes);
        }
        report.Tables.Add(table);
        string robust = trial.IsWeighted ? " The limits and both tests use robust variances." : "";
        report.Methods.Add("Each arm was compared with the control, on those two arms' patients, "
            + "by Cox's model with Efron's treatment of ties, the log-rank test, and the score test of "
            + "proportional hazards on the Kaplan-Meier time scale." + robust);
    }
}
