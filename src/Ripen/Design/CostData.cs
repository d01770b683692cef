using Ripen.Numerics;
using Ripen.Trials;
using static Ripen.Design.Parameters;

namespace Ripen.Design;

/// <summary>Checks a real trial against an analysis plan.</summary>
internal static class CostData
{
    private const int FewDeaths = 10;

    /// <summary>The control's data, then the treatment's.</summary>
    public static ArmData[] Of(Trial trial, AnalysisPlan plan)
    {
        if (trial.Arms.Count != 2)
        {
            string arms = $"{Words.Count(trial.Arms.Count, "arm")} ({Words.List(trial.Arms.Select(arm => arm.Name))})";
            string remedy = trial.Arms.Count > 2
                ? "Keep two with trial.only."
                : "Name the column of arms in trial.columns.";
            throw new InputException($"The trial has {arms}, but this analysis compares two. {remedy}");
        }
        if (trial.IsWeighted)
        {
            throw new InputException("The trial has case weights, which this analysis cannot use: its posterior treats "
                + "every patient as one observation. Remove trial.columns.weight, or use ripen evsi with costs.");
        }
        if (trial.Patients.All(patient => patient.Cost is null))
        {
            throw new InputException("The trial has no costs. Add a column named cost, "
                + "with each patient's total up to death or censoring, or name it in trial.columns.");
        }
        for (int i = 0; i < trial.Patients.Count; i++)
        {
            Patient patient = trial.Patients[i];
            if (Fault(patient, plan) is not { } fault)
                continue;
            string who = $"Patient {i + 1} (arm \"{patient.Arm}\", time {Words.Exact(patient.Time)})";
            throw new InputException($"{who}: {fault}");
        }
        return [Of(trial.Arms[0]), Of(trial.Arms[1])];
    }

    /// <summary>Warns where the priors, and not the data, drive an arm's result.</summary>
    public static void Warn(ArmData data, ArmEstimate arm, AnalysisPlan plan, Prior[] priors, List<Note> notes)
    {
        string[] names = plan.Model.Names();
        for (int i = 0; i < Count; i++)
        {
            if (priors[i].Doubts(Median(i)))
                notes.Add(PlanNotes.Conflict(Subject(i), Median(i), priors[i], i));
        }
        if (plan.Model != CostModel.NormalNormal)
        {
            PlanNotes.WarnOfPull(
                Subject(Location), Median(Spread), Median(Location), data.Deaths, priors[Location], notes);
        }
        WarnOfMeanCost(data, arm.Name, priors, notes);

        if (data.Deaths < FewDeaths)
        {
            notes.Add(Note.Warning($"Arm \"{Mention.Name(arm.Name)}\" has only {Words.Count(data.Deaths, "death")}, "
                + $"so its result rests largely on the priors."));
        }
        else if (2 * data.Deaths < data.Count)
        {
            notes.Add(Note.Warning($"Most of arm \"{Mention.Name(arm.Name)}\" is censored, "
                + $"so its mean survival and cost rest on the model's tail.")
                .Advising("Compare other curves with ripen fit."));
        }

        double Median(int parameter) => arm.Parameters[names[parameter]].Median;
        string Subject(int parameter) => $"The estimate of {names[parameter]} in arm \"{arm.Name}\"";
    }

    // A strong prior can hold the estimates inside its own range, so the plain average is checked as well.
    private static void WarnOfMeanCost(ArmData data, string arm, Prior[] priors, List<Note> notes)
    {
        if (priors[Start].IsScaled && priors[Rate].IsScaled)
            return;
        double time = Statistics.Mean(data.Time.AsSpan(0, data.Deaths));
        double cost = Statistics.Mean(data.Cost.AsSpan(0, data.Deaths));
        double low = CostAt(Prior.ConflictTail);
        double high = CostAt(1 - Prior.ConflictTail);
        if (cost < low || cost > high)
        {
            notes.Add(Note.Warning($"Patients who died in arm \"{Mention.Name(arm)}\" cost {Words.Number(cost)} "
                + $"on average, which conflicts with the priors: they expect between "
                + $"{Words.Number(low)} and {Words.Number(high)}.")
                .Advising(PlanNotes.Remedy(Start, "cost-start and cost-rate")));
        }

        double CostAt(double quantile) => priors[Start].Quantile(quantile) + priors[Rate].Quantile(quantile) * time;
    }

    private static ArmData Of(Arm arm)
    {
        if (arm.Events < ArmPosterior.LeastDeaths)
        {
            throw new InputException($"Arm \"{arm.Name}\" has {Words.Count(arm.Events, "death")}. "
                + $"Its mean survival and cost cannot be estimated from fewer than {ArmPosterior.LeastDeaths}.");
        }
        var data = new ArmData(arm.Patients.Count);
        foreach (Patient patient in arm.Patients)
            data.Add(patient.Time, patient.Event, patient.Cost ?? 0);
        return data;
    }

    private static string? Fault(Patient patient, AnalysisPlan plan)
    {
        if (patient.Entry > 0)
        {
            return $"entry is {Words.Exact(patient.Entry)}, but costs need every patient followed from time 0. "
                + "Remove the column of entry times.";
        }
        if (!patient.Event && plan.CensoredCosts == CensoredCosts.Ignore)
            return null;
        if (patient.Cost is not { } cost)
        {
            return patient.Event
                ? "the cost is missing. Every patient who died needs one."
                : "the cost so far is missing. Give it, or use censored-costs: ignore.";
        }
        if (!double.IsFinite(cost))
            return $"the cost is {Words.Exact(cost)}. It must be a finite number.";

        bool mayBeZero = !patient.Event && plan.CensoredCosts == CensoredCosts.Bound;
        if (plan.Model == CostModel.NormalNormal || cost > 0 || (cost == 0 && mayBeZero))
            return null;
        return $"the cost is {Words.Exact(cost)}, but the {Words.Key(plan.Model)} model needs costs above zero. "
            + "Correct it, or use model: normal-normal.";
    }
}
