namespace Ripen.Trials;

/// <summary>The patients of a trial, by arm, in one unit of time.</summary>
public sealed class Trial
{
    private static readonly string[] ControlNames =
    [
        "control", "ctrl", "placebo", "pbo", "comparator", "reference", "standard", "soc", "usual", "bsc",
        "observation", "obs", "untreated", "0",
    ];

    private readonly Parts parts;

    // What For has made, by endpoint, so that it always gives the same trial.
    private readonly Trial?[] views = new Trial?[3];

    private Trial(Parts parts)
    {
        this.parts = parts;
        ILookup<string, Patient> byArm = parts.Patients.ToLookup(patient => patient.Arm);
        Arms = Array.ConvertAll(parts.Arms, name => new Arm(name, [.. byArm[name]]));
        MeanTime = Numerics.Statistics.Mean(Array.ConvertAll(parts.Patients, static patient => patient.Time));
    }

    /// <summary>Every patient, in the order given.</summary>
    public IReadOnlyList<Patient> Patients => parts.Patients;

    /// <summary>The arms, the control first.</summary>
    public IReadOnlyList<Arm> Arms { get; }

    /// <summary>The arm with which the others are compared.</summary>
    public Arm Control => Arms[0];

    /// <summary>The unit of every time, rate and running cost.</summary>
    public TimeUnit Unit => parts.Unit;

    /// <summary>The stage of the patients' disease; see <see cref="WithStage"/>.</summary>
    public DiseaseStage Stage => parts.Stage;

    /// <summary>What the patients' times measure: overall survival, unless <see cref="For"/> made this trial.</summary>
    public Endpoint Endpoint => parts.Endpoint;

    /// <summary>What was repaired or assumed in making this trial.</summary>
    public IReadOnlyList<Note> Notes => parts.Notes;

    /// <summary>
    /// The trial before <see cref="CutAt"/>; null if it was not cut. It is only shown, and never fitted.
    /// </summary>
    internal Trial? Uncut => parts.Uncut is { } whole && whole.Has(Endpoint) ? whole.For(Endpoint) : null;

    /// <summary>The last time observed in any arm.</summary>
    internal double LastTime => Arms.Max(arm => arm.LastTime);

    /// <summary>
    /// The mean observed time. Models are fitted in this unit, so that the trial's own changes nothing.
    /// </summary>
    internal double MeanTime { get; }

    internal bool HasProgression => Has(Endpoint.Progression);

    /// <summary>Whether the patients of any arm differ in weight.</summary>
    internal bool IsWeighted => Arms.Any(arm => arm.IsWeighted);

    /// <summary>
    /// Checks the patients and groups them into arms. An event at time 0 moves to half the smallest positive time, with
    /// a note.
    /// </summary>
    /// <param name="patients">At least one patient.</param>
    /// <param name="unit">The unit of their times.</param>
    /// <param name="control">The control arm; by default one named like a control, or else the first.</param>
    public static Trial Of(IEnumerable<Patient> patients, TimeUnit unit, string? control = null)
    {
        Patient[] all = [.. patients];
        List<Note> notes = CheckAndRepair(all);
        return new(new Parts(all, ControlFirst(ArmsOf(all), control), unit, notes));
    }

    /// <summary>Whether the trial records an endpoint: for every patient, or in a set of patients of its own.</summary>
    public bool Has(Endpoint endpoint) => IsLinked(endpoint) || Unlinked(endpoint) is not null;

    /// <summary>The trial whose times are those of an endpoint. It has the same arms in the same order.</summary>
    public Trial For(Endpoint endpoint)
    {
        if (endpoint == Endpoint)
            return this;
        if (!Has(endpoint))
            throw new InputException($"The trial has no {endpoint.Describe()}, which needs a time for every patient.");
        return LazyInitializer.EnsureInitialized(ref views[(int)endpoint], () => View(endpoint));
    }

    /// <summary>The same patients with progression-free survival as their endpoint.</summary>
    public Trial ProgressionFree() => For(Endpoint.Progression);

    /// <summary>
    /// The trial with an endpoint whose patients cannot be matched with its own, as when both were rebuilt from
    /// published curves.
    /// </summary>
    /// <param name="endpoint">Progression or treatment.</param>
    /// <param name="patients">A trial whose times are that endpoint's, in the same unit and with the same arms.</param>
    public Trial WithEndpoint(Endpoint endpoint, Trial patients)
    {
        string name = endpoint.Describe();
        if (endpoint == Endpoint.Overall || Endpoint != Endpoint.Overall)
            throw new InputException("Only progression or treatment can be added, and only to a trial of overall survival.");
        if (patients.Unit != Unit)
            throw new InputException($"The trial is in {Words.Key(Unit)}, but its {name} is in {Words.Key(patients.Unit)}.");

        string[] ours = ArmsOf(parts.Patients);
        string[] theirs = ArmsOf(patients.parts.Patients);
        if (!ours.ToHashSet().SetEquals(theirs))
        {
            string mismatch = $"The trial's arms are {Quoted(ours)}, but its {name} has {Quoted(theirs)}";
            throw new InputException($"{mismatch}. They must be the same.");
        }

        Patient[] unlinked = Array.ConvertAll(parts.Patients, patient => patient.With(endpoint, null));
        if (endpoint == Endpoint.Progression)
            return new(parts with { Patients = unlinked, Progression = patients });
        return new(parts with { Patients = unlinked, Treatment = patients });
    }

    /// <summary>The same trial, with the stage of its patients' disease stated.</summary>
    public Trial WithStage(DiseaseStage stage) => new(parts with { Stage = stage });

    /// <summary>
    /// The trial as it stood when every patient had reached this time. Whoever was censored earlier counts as lost.
    /// </summary>
    public Trial CutAt(double time)
    {
        Require.Positive(time, "The cut");
        Phrase cut = $"the cut at {Mention.Time(time, Unit)}";
        Patient[] kept = [.. Patients.Where(patient => patient.Entry < time).Select(patient => Cut(patient, time))];
        if (kept.Length == 0)
            throw new InputException($"No patient had entered by {cut}. Choose a later cut.");

        List<Note> notes = [.. Notes];
        int lost = Patients.Count(patient => patient.Followed && patient.Time < time);
        if (lost > 0)
        {
            string patients = Words.Count(lost, "patient");
            notes.Add(Note.Assumption($"{patients} censored before {cut} counted as lost to follow-up."));
        }
        int unseen = Patients.Count - kept.Length;
        if (unseen > 0)
            notes.Add(Note.Assumption($"{Words.Count(unseen, "patient")} who entered after {cut} left out."));

        HashSet<string> entered = [.. ArmsOf(kept)];
        string[] arms = [.. Arms.Where(arm => !arm.HasPatients || entered.Contains(arm.Name)).Select(arm => arm.Name)];
        return new(parts with
        {
            Patients = kept,
            Arms = ControlFirst(arms, Control.Name),
            Notes = notes,
            Uncut = Uncut ?? this,
            Progression = CutOwnFile(parts.Progression, time),
            Treatment = CutOwnFile(parts.Treatment, time),
        });
    }

    /// <summary>The trial with only these arms.</summary>
    public Trial Only(params IEnumerable<string> arms)
    {
        HashSet<string> kept = [.. arms.Select(name => Find(parts.Arms, name))];
        Patient[] patients = [.. Patients.Where(patient => kept.Contains(patient.Arm))];
        if (patients.Length == 0)
            throw new InputException("At least one arm must be kept.");

        string[] withPatients = ArmsOf(patients);
        string[] names = [.. withPatients.Union(parts.Arms.Where(kept.Contains))];
        return new(parts with
        {
            Patients = patients,
            Arms = ControlFirst(names, kept.Contains(Control.Name) ? Control.Name : null),
            Progression = parts.Progression?.Only(withPatients),
            Treatment = parts.Treatment?.Only(withPatients),
        });
    }

    /// <summary>
    /// Whether each patient carries this endpoint, so that patient i of <see cref="For"/> is patient i of this trial,
    /// in every arm.
    /// </summary>
    internal bool IsLinked(Endpoint endpoint)
    {
        if (endpoint == Endpoint)
            return true;
        return endpoint != Endpoint.Overall && Patients.All(patient => patient.OutcomeOf(endpoint) is not null);
    }

    /// <summary>The trial with more arms, which have no patients and come last, unless one is the control.</summary>
    /// <param name="names">The new arms.</param>
    /// <param name="control">Any arm, old or new; by default the control stays.</param>
    internal Trial WithEmptyArms(IEnumerable<string> names, string? control = null)
    {
        List<string> all = [.. parts.Arms];
        foreach (string name in names)
        {
            if (all.Contains(name, StringComparer.OrdinalIgnoreCase))
                throw new InputException($"There is already an arm named \"{name}\". Choose another name.");
            all.Add(name);
        }
        return new(parts with { Arms = ControlFirst([.. all], control ?? Control.Name) });
    }

    /// <summary>
    /// Other patients in the same arms, with this trial's unit, stage and endpoint. They are not checked.
    /// </summary>
    internal Trial WithPatients(IEnumerable<Patient> patients) => new(parts with { Patients = [.. patients] });

    /// <summary>The place of the named arm in <see cref="Arms"/>.</summary>
    internal int IndexOf(string arm) => Array.IndexOf(parts.Arms, Find(parts.Arms, arm));

    /// <summary>A patient as last seen at this time.</summary>
    internal static Patient Censor(Patient patient, double time) => patient with
    {
        Time = Math.Min(patient.Time, time),
        Event = patient.Event && patient.Time <= time,
        Lost = patient.Lost && patient.Time <= time,
        Cost = patient.Time <= time ? patient.Cost : null,
        Progression = patient.Progression?.Time > time ? new(time, false) : patient.Progression,
        Treatment = patient.Treatment?.Time > time ? new(time, false) : patient.Treatment,
    };

    internal static bool LooksLikeControl(string arm) =>
        ControlNames.Contains(arm.Split(' ', '_', '-')[0], StringComparer.OrdinalIgnoreCase);

    private Trial? Unlinked(Endpoint endpoint) => endpoint switch
    {
        Endpoint.Progression => parts.Progression,
        Endpoint.Treatment => parts.Treatment,
        _ => null,
    };

    private Trial View(Endpoint endpoint)
    {
        var view = parts with { Endpoint = endpoint, Progression = null, Treatment = null };
        if (Unlinked(endpoint) is { } own)
            return new(view with { Patients = own.parts.Patients, Notes = own.Notes });

        Patient[] patients = Array.ConvertAll(parts.Patients, patient => Recast(patient, patient.OutcomeOf(endpoint)!));
        return new(view with { Patients = patients, Notes = CheckAndRepair(patients) });
    }

    // Whoever has died is no longer followed for anything.
    private static Patient Recast(Patient patient, Outcome outcome) => patient with
    {
        Time = outcome.Time,
        Event = outcome.Event,
        Lost = !outcome.Event && !patient.Followed,
        Progression = null,
        Treatment = null,
    };

    private static List<Note> CheckAndRepair(Patient[] patients)
    {
        for (int i = 0; i < patients.Length; i++)
        {
            if (PatientChecks.Fault(patients[i]) is { } fault)
                throw new InputException($"Patient {i + 1}: {fault}");
        }
        if (!patients.Any(patient => patient.Time > 0))
            throw new InputException("The trial has no patient with a time above zero, so there is nothing to analyse.");

        List<Note> notes = [];
        PatientChecks.MoveEventsAtZero(patients, notes);
        return notes;
    }

    // A file that ends before the time is from an earlier data cut, and its patients have not been lost.
    private static Trial? CutOwnFile(Trial? own, double time) => own?.LastTime >= time ? own.CutAt(time) : own;

    private static Patient Cut(Patient patient, double time) =>
        patient.Followed && patient.Time < time ? patient with { Lost = true } : Censor(patient, time);

    private static string[] ArmsOf(Patient[] patients) => [.. patients.Select(patient => patient.Arm).Distinct()];

    private static string[] ControlFirst(string[] arms, string? control)
    {
        string first = control is null ? Array.Find(arms, LooksLikeControl) ?? arms[0] : Find(arms, control);
        return [first, .. arms.Where(arm => arm != first)];
    }

    private static string Find(string[] arms, string name) =>
        Array.Find(arms, arm => arm == name)
        ?? Array.Find(arms, arm => arm.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no arm named \"{name}\". The arms are {Quoted(arms)}.");

    private static string Quoted(string[] arms) => Words.List(arms.Select(arm => $"\"{arm}\""));

    /// <summary>All that makes a trial, so that one part can be changed and the rest carried over.</summary>
    private sealed record Parts(Patient[] Patients, string[] Arms, TimeUnit Unit, IReadOnlyList<Note> Notes)
    {
        public DiseaseStage Stage { get; init; }

        public Endpoint Endpoint { get; init; }

        public Trial? Uncut { get; init; }

        /// <summary>The patients of progression-free survival, where they have no link with these.</summary>
        public Trial? Progression { get; init; }

        /// <summary>The patients of time on treatment, where they have no link with these.</summary>
        public Trial? Treatment { get; init; }
    }
}
