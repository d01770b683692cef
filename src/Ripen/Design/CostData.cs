using Ripen.Numerics;
using Ripen.Trials;
using static Ripen.Design.Parameters;

namespace Ripen.Design;

/// <summary>Checks a real trial against an analysis plan.</summary>
internal static class CostData
{
    private const int FewDeaths = 10;

    public static ArmData[] Of(Trial trial, AnalysisPlan plan)
    {
        if (trial.Arms.Count != 2)
        {
            throw new InputException($"The trial has {Words.Count(trial.Arms.Count, "arm")} ({Words.List(trial.Arms.Select(arm => arm.Name))}), but this analysis compares two. "
                + (trial.Arms.Count > 2 ? "Keep two with trial.only." : "Name the column of arms in trial.columns."));
        }
        if (trial.Patients.All(patient => patient.Cost is null))
            throw new InputException("The trial has no costs. Add a column named cost, with each patient's total up to death or censoring, or name it in trial.columns.");
        for (int i = 0; i < trial.Patients.Count; i++)
        {
            if (Fault(trial.Patients[i], plan) is { } fault)
                throw new InputException($"Patient {i + 1} (arm \"{trial.Patients[i].Arm}\", time {Words.Exact(trial.Patients[i].Time)}): {fault}");
        }
        return [Of(trial.Arms[0]), Of(trial.Arms[1])];
    }

    /// <summary>Warns where the priors, and not the data, drive an arm's result.</summary>
    public static void Warn(ArmData data, ArmEstimate arm, AnalysisPlan plan, Prior[] priors, List<Note> notes)
    {
        string[] names = plan.Model.Names();
        for (int i = 0; i < Count; i++)
        {
            if (arm.Parameters[names[i]].Median is var median && priors[i].Doubts(median))
                notes.Add(PlanNotes.Conflict($"The estimate of {names[i]} in arm \"{arm.Name}\"", median, priors[i], i));
        }
        if (plan.Model != CostModel.NormalNormal)
        {
            PlanNotes.WarnOfPull($"The estimate of scale in arm \"{arm.Name}\"",
                arm.Parameters[names[Spread]].Median, arm.Parameters[names[Location]].Median, data.Deaths, priors[Location], notes);
        }

        // A strong prior can hold the estimates inside its own range, so the plain average is checked as well.
        double time = Statistics.Mean(data.Time.AsSpan(0, data.Deaths)), cost = Statistics.Mean(data.Cost.AsSpan(0, data.Deaths));
        double low = priors[Start].Quantile(0.0025) + priors[Rate].Quantile(0.0025) * time, high = priors[Start].Quantile(0.9975) + priors[Rate].Quantile(0.9975) * time;
        if (cost < low || cost > high)
        {
            notes.Add(Note.Warning($"Patients who died in arm \"{arm.Name}\" cost {Words.Number(cost)} on average, which conflicts with the priors: "
                + $"they expect between {Words.Number(low)} and {Words.Number(high)}. {PlanNotes.Remedy(Start, "cost-start and cost-rate")}"));
        }
        if (data.Deaths < FewDeaths)
            notes.Add(Note.Warning($"Arm \"{arm.Name}\" has only {Words.Count(data.Deaths, "death")}, so its result rests largely on the priors."));
        else if (2 * data.Deaths < data.Count)
            notes.Add(Note.Warning($"Most of arm \"{arm.Name}\" is censored, so its mean survival and cost rest on the model's tail. Compare other curves with ripen fit."));
    }

    private static ArmData Of(Arm arm)
    {
        if (arm.Events < ArmPosterior.LeastDeaths)
            throw new InputException($"Arm \"{arm.Name}\" has {Words.Count(arm.Events, "death")}. Its mean survival and cost cannot be estimated from fewer than {ArmPosterior.LeastDeaths}.");
        var data = new ArmData(arm.Patients.Count);
        foreach (Patient patient in arm.Patients)
            data.Add(patient.Time, patient.Event, patient.Cost ?? 0);
        return data;
    }

    private static string? Fault(Patient patient, AnalysisPlan plan)
    {
        if (patient.Entry > 0)
            return $"entry is {Words.Exact(patient.Entry)}, but costs need every patient followed from time 0. Remove the column of entry times.";
        if (!patient.Event && plan.CensoredCosts == CensoredCosts.Ignore)
            return null;
        if (patient.Cost is not { } cost)
            return patient.Event ? "the cost is missing. Every patient who died needs one." : "the cost so far is missing. Give it, or use censored-costs: ignore.";
        bool mayBeZero = !patient.Event && plan.CensoredCosts == CensoredCosts.Bound;
        return !double.IsFinite(cost) ? $"the cost is {Words.Exact(cost)}. It must be a finite number."
            : plan.Model == CostModel.NormalNormal || cost > 0 || (cost == 0 && mayBeZero) ? null
            : $"the cost is {Words.Exact(cost)}, but the {Words.Key(plan.Model)} model needs costs above zero. Correct it, or use model: normal-normal.";
    }
}
