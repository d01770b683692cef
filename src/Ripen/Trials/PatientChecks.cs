namespace Ripen.Trials;

/// <summary>What makes a patient's record impossible, and the one repair that is made to it.</summary>
internal static class PatientChecks
{
    private const double OldestAge = 130;

    // Two columns that mean the same moment may have been rounded differently.
    private const double Rounding = 1e-6;

    /// <summary>What makes a patient impossible, as a sentence, or null.</summary>
    public static string? Fault(Patient patient)
    {
        if (!(patient.Time >= 0 && double.IsFinite(patient.Time)))
            return $"time is {Words.Exact(patient.Time)}. Times must be zero or more.";
        if (!(patient.Entry >= 0 && patient.Entry <= patient.Time))
            return $"entry is {Words.Exact(patient.Entry)}. It must be between 0 and the time, {Words.Exact(patient.Time)}.";
        if (patient.Age is { } age && !(age >= 0 && age <= OldestAge))
            return $"age is {Words.Exact(age)}. Ages are in years, from 0 to {Words.Exact(OldestAge)}.";
        if (!(patient.Weight >= 0 && double.IsFinite(patient.Weight)))
            return $"weight is {Words.Exact(patient.Weight)}. Weights must be zero or more.";
        return Fault(patient.Progression, "progression", patient) ?? Fault(patient.Treatment, "treatment", patient);
    }

    /// <summary>Moves each event at time 0, where no model has a density, to half the smallest positive time.</summary>
    public static void MoveEventsAtZero(Patient[] patients, List<Note> notes)
    {
        int moved = patients.Count(HasEventAtZero);
        if (moved == 0)
            return;

        double time = patients.Where(patient => patient.Time > 0).Min(patient => patient.Time) / 2;
        for (int i = 0; i < patients.Length; i++)
        {
            if (HasEventAtZero(patients[i]))
                patients[i] = patients[i] with { Time = time };
        }
        string events = Words.Count(moved, "event");
        notes.Add(Note.Repair($"{events} at time 0 moved to {Words.Number(time)}, half the smallest positive time."));
    }

    private static bool HasEventAtZero(Patient patient) => patient.Event && patient.Time == 0;

    private static string? Fault(Outcome? outcome, string name, Patient patient)
    {
        if (outcome is null || (outcome.Time >= 0 && outcome.Time <= patient.Time * (1 + Rounding)))
            return null;
        string range = $"between 0 and the survival time, {Words.Exact(patient.Time)}";
        return $"{name} time is {Words.Exact(outcome.Time)}. It must be {range}.";
    }
}
