using Ripen.Curves;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// Fits a model as the tail of the Kaplan-Meier curve: to those who outlive a time, on a clock that restarts there.
/// </summary>
internal static class TailFit
{
    // Log-ratio waning may start among the steps this often.
    private const double ToleratedChance = 0.05;

    public static ModelFit Of(Model model, int[] arms, FitContext context)
    {
        double until = model.KaplanMeierUntil!.Value;
        Trial trial = context.Trial;
        var heads = new KaplanMeierHead?[trial.Arms.Count];
        foreach (int arm in arms)
        {
            var estimate = KaplanMeier.Of(trial.Arms[arm]);
            if (WhyNoTail(arm, estimate, until, context) is { } reason)
                return new(model, arms.Length == 1 ? trial.Arms[arm].Name : null) { Arms = arms, Failure = reason };
            heads[arm] = new(estimate, until);
        }

        IEnumerable<Patient> survivors = trial.Patients.Where(patient => patient.Time > until);
        Trial restarted = trial.WithPatients(survivors.Select(patient => Restarted(patient, until)));
        ModelFit tail = Estimator.Fit(model, arms, context with { Trial = restarted, Heads = heads });
        if (tail.Failure is not null)
            return tail;

        SplicedStructure[] structures =
            [.. tail.JointModel!.Structures.Select(structure => new SplicedStructure(structure, heads))];
        return tail with
        {
            Definition = $"The Kaplan-Meier curve up to c = {Words.Exact(until)}, "
                + $"and KM(c)·S(t − c) after it, with {tail.Definition}",
            JointModel = new(structures, context),
            Posterior = new SplicedPosterior(tail.Posterior!, structures),
        };
    }

    private static Patient Restarted(Patient patient, double until) => patient with
    {
        Time = patient.Time - until,
        Entry = Math.Max(patient.Entry - until, 0),
        Progression = null,
        Treatment = null,
    };

    private static string? WhyNoTail(int arm, KaplanMeier estimate, double until, FitContext context)
    {
        Arm patients = context.Trial.Arms[arm];
        string time = context.Trial.Unit.Describe(until);
        const string Remedy = "Choose an earlier `kaplan-meier-until`.";
        if (patients.LastTime <= until || estimate.SurvivalAt(until) == 0)
            return $"The Kaplan-Meier curve of \"{patients.Name}\" ends by {time}, so no tail can be fitted. {Remedy}";

        bool hasEvents = patients.Patients.Any(patient => patient.Event && patient.Time > until);
        bool hasEvidence = context.Evidence.Any(term => term.Arms.Contains(arm));
        if (hasEvents || hasEvidence)
            return null;
        return $"The arm \"{patients.Name}\" has no events after {time} to fit a tail to. {Remedy}";
    }

    /// <summary>Refuses what cannot be joined to a Kaplan-Meier curve, if the model has one.</summary>
    public static void RefuseConflicts(Model model, FitContext context)
    {
        if (model.KaplanMeierUntil is not { } until)
            return;
        Require.Positive(until, $"The `kaplan-meier-until` of \"{model.Name}\"");
        string subject = $"The model \"{model.Name}\" has `kaplan-meier-until`";
        if (model.HasChangePoints)
        {
            throw new InputException($"{subject} and change-points, which are two ways to let the early hazard differ. "
                + "Keep one of them.");
        }
        if (context.ExcessOver is not null)
        {
            throw new InputException(
                $"{subject}, and a Kaplan-Meier curve counts deaths of every cause, so it cannot be "
                + "an excess over the population's. Set `background.apply` to after-trial or floor.");
        }
        if (context.Waning is { Scale: WaningScale.LogRatio } waning && waning.Start.Quantile(ToleratedChance) < until)
        {
            throw new InputException(
                $"{subject}, and waning may start before that time, where the steps have no hazard ratio. "
                + "Start waning later, or set `waning.scale: hazard`.");
        }
    }
}
