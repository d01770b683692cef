namespace Ripen.Trials;

/// <summary>The patients of a trial, by arm, in one unit of time.</summary>
public sealed class Trial
{
    private static readonly string[] ControlNames =
    [
        "control", "ctrl", "placebo", "pbo", "comparator", "reference", "standard", "soc", "usual", "bsc", "observation", "obs", "untreated", "0",
    ];

    private Trial(Patient[] patients, TimeUnit unit, string? control, IReadOnlyList<Note> notes)
    {
        Arm[] arms = [.. patients.GroupBy(patient => patient.Arm).Select(group => new Arm(group.Key, [.. group]))];
        Arm first = control is null ? Array.Find(arms, LooksLikeControl) ?? arms[0] : Find(arms, control);
        Arms = [first, .. arms.Where(arm => arm != first)];
        (Patients, Unit, Notes) = (patients, unit, notes);
        MeanTime = Numerics.Statistics.Mean(Array.ConvertAll(patients, static patient => patient.Time));
    }

    /// <summary>Every patient, in the order given.</summary>
    public IReadOnlyList<Patient> Patients { get; }

    /// <summary>The arms, the control first.</summary>
    public IReadOnlyList<Arm> Arms { get; }

    /// <summary>The arm with which the others are compared.</summary>
    public Arm Control => Arms[0];

    /// <summary>The unit of every time, rate and running cost.</summary>
    public TimeUnit Unit { get; }

    /// <summary>What was repaired or assumed in making this trial.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>The last time observed in any arm.</summary>
    internal double LastTime => Arms.Max(arm => arm.LastTime);

    /// <summary>The mean observed time. Models are fitted in this unit, so that the trial's own changes nothing.</summary>
    internal double MeanTime { get; }

    internal bool HasProgression => Patients.All(patient => patient.Progression is not null);

    /// <summary>Checks the patients and groups them into arms. An event at time 0 moves to half the smallest positive time, with a note.</summary>
    /// <param name="patients">At least one patient.</param>
    /// <param name="unit">The unit of their times.</param>
    /// <param name="control">The control arm; by default one named like a control, or else the first.</param>
    public static Trial Of(IEnumerable<Patient> patients, TimeUnit unit, string? control = null)
    {
        Patient[] all = [.. patients];
        for (int i = 0; i < all.Length; i++)
        {
            if (Fault(all[i]) is { } fault)
                throw new InputException($"Patient {i + 1}: {fault}");
        }
        if (!all.Any(patient => patient.Time > 0))
            throw new InputException("The trial has no patient with a time above zero, so there is nothing to analyse.");
        List<Note> notes = [];
        MoveEventsAtZero(all, notes);
        return new(all, unit, control, notes);
    }

    /// <summary>The trial as it stood when every patient had reached this time. Whoever was censored earlier counts as lost.</summary>
    public Trial CutAt(double time)
    {
        Require.Positive(time, "The cut");
        int lost = Patients.Count(patient => patient.Followed && patient.Time < time), unseen = Patients.Count(patient => patient.Entry >= time);
        if (unseen == Patients.Count)
            throw new InputException($"No patient had entered by the cut at {Unit.Describe(time)}. Choose a later cut.");
        List<Note> notes = [.. Notes];
        if (lost > 0)
            notes.Add(Note.Assumption($"{Words.Count(lost, "patient")} censored before the cut at {Unit.Describe(time)} counted as lost to follow-up."));
        if (unseen > 0)
            notes.Add(Note.Assumption($"{Words.Count(unseen, "patient")} who entered after the cut at {Unit.Describe(time)} left out."));
        return new([.. Patients.Where(patient => patient.Entry < time).Select(patient => Cut(patient, time))], Unit, Control.Name, notes);
    }

    /// <summary>The trial with only these arms.</summary>
    public Trial Only(params IEnumerable<string> arms)
    {
        HashSet<string> kept = [.. arms.Select(name => Find(Arms, name).Name)];
        if (kept.Count == 0)
            throw new InputException("At least one arm must be kept.");
        return new([.. Patients.Where(patient => kept.Contains(patient.Arm))], Unit, kept.Contains(Control.Name) ? Control.Name : null, Notes);
    }

    /// <summary>The same patients with progression-free survival as their endpoint.</summary>
    public Trial ProgressionFree() => HasProgression
        ? Of(Patients.Select(patient => patient with { Time = patient.Progression!.Time, Event = patient.Progression.Event, Progression = null }), Unit, Control.Name)
        : throw new InputException("Progression-free survival needs a progression time for every patient.");

    /// <summary>The place of the named arm in <see cref="Arms"/>.</summary>
    internal int IndexOf(string arm) => Arms.ToList().IndexOf(Find(Arms, arm));

    /// <summary>A patient as last seen at this time.</summary>
    internal static Patient Censor(Patient patient, double time) => patient with
    {
        Time = Math.Min(patient.Time, time),
        Event = patient.Event && patient.Time <= time,
        Lost = patient.Lost && patient.Time <= time,
        Cost = patient.Time <= time ? patient.Cost : null,
        Progression = patient.Progression?.Time > time ? new(time, false) : patient.Progression,
    };

    /// <summary>What makes a patient impossible, as a sentence, or null.</summary>
    internal static string? Fault(Patient patient) =>
        !(patient.Time >= 0 && double.IsFinite(patient.Time)) ? $"time is {Words.Exact(patient.Time)}. Times must be zero or more."
        : !(patient.Entry >= 0 && patient.Entry <= patient.Time) ? $"entry is {Words.Exact(patient.Entry)}. It must be between 0 and the time, {Words.Exact(patient.Time)}."
        : patient.Progression is { } progression && !(progression.Time >= 0 && progression.Time <= patient.Time * (1 + 1e-6))
            ? $"progression time is {Words.Exact(progression.Time)}. It must be between 0 and the survival time, {Words.Exact(patient.Time)}."
        : patient.Age is { } age && !(age >= 0 && age <= 130) ? $"age is {Words.Exact(age)}. Ages are in years, from 0 to 130."
        : null;

    private static Patient Cut(Patient patient, double time) =>
        patient.Followed && patient.Time < time ? patient with { Lost = true } : Censor(patient, time);

    private static void MoveEventsAtZero(Patient[] patients, List<Note> notes)
    {
        int moved = patients.Count(patient => patient.Event && patient.Time == 0);
        if (moved == 0)
            return;
        double time = patients.Where(patient => patient.Time > 0).Min(patient => patient.Time) / 2;
        for (int i = 0; i < patients.Length; i++)
            patients[i] = patients[i].Event && patients[i].Time == 0 ? patients[i] with { Time = time } : patients[i];
        notes.Add(Note.Repair($"{Words.Count(moved, "event")} at time 0 moved to {Words.Number(time)}, half the smallest positive time."));
    }

    internal static bool LooksLikeControl(Arm arm) => ControlNames.Contains(arm.Name.Split(' ', '_', '-')[0], StringComparer.OrdinalIgnoreCase);

    private static Arm Find(IReadOnlyList<Arm> arms, string name) =>
        arms.FirstOrDefault(arm => arm.Name == name)
        ?? arms.FirstOrDefault(arm => arm.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no arm named \"{name}\". The arms are {Words.List(arms.Select(arm => $"\"{arm.Name}\""))}.");
}
