namespace Ripen.Trials;

/// <summary>
/// Patient data rebuilt from published Kaplan-Meier curves, by the algorithm of Guyot, Ades, Ouwens and Welton (2012).
/// </summary>
public sealed class Reconstruction
{
    // Gaps in survival, at worst and on average, that are too large for a digitiser's error.
    private const double NotableGap = 0.05;
    private const double NotableMeanGap = 0.02;

    // Shares of an arm's patients: a notable error in the number at risk, and a notable number of tied events.
    private const double NotableRiskShare = 0.02;
    private const double NotableTiedShare = 0.04;

    // A curve that must be extended to more than this multiple of its length was probably cut short.
    private const double NotableExtension = 1.1;

    private Reconstruction(Trial trial, CurveAgreement[] agreement, List<Note> notes)
    {
        Trial = trial;
        Agreement = agreement;
        Notes = notes;
    }

    /// <summary>The rebuilt patients. They give back the curves, but they are not the trial's own.</summary>
    public Trial Trial { get; }

    /// <summary>How well each curve is matched, in the order given.</summary>
    public IReadOnlyList<CurveAgreement> Agreement { get; }

    /// <summary>The repairs, assumptions and warnings.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>Repairs each curve and rebuilds its patients.</summary>
    /// <param name="curves">A curve an arm.</param>
    /// <param name="unit">The unit of their times.</param>
    /// <param name="control">The control arm; by default one named like a control, or else the first.</param>
    public static Reconstruction Of(IEnumerable<PublishedCurve> curves, TimeUnit unit, string? control = null)
    {
        PublishedCurve[] all = [.. curves];
        if (all.Length == 0 || all.DistinctBy(curve => curve.Arm).Count() < all.Length)
        {
            throw new InputException("Reconstruction needs one curve or more, each with its own name, but it was "
                + $"given {Words.Count(all.Length, "curve")}: {Words.List(all.Select(curve => curve.Arm))}.");
        }
        List<Note> notes = [];
        CleanCurve[] clean = [.. all.Select(curve => new CleanCurve(curve, notes))];
        var trial = Trial.Of(all.SelectMany((curve, i) => Rebuild(curve, clean[i], unit, notes)), unit, control);
        var agreement = new CurveAgreement[all.Length];
        for (int i = 0; i < all.Length; i++)
            agreement[i] = new(all[i], clean[i], trial.Arms[trial.IndexOf(all[i].Arm)]);
        notes.AddRange(agreement.SelectMany(arm => Doubts(arm, unit)));
        return new(trial, agreement, notes);
    }

    private static IEnumerable<Patient> Rebuild(PublishedCurve curve, CleanCurve clean, TimeUnit unit, List<Note> notes)
    {
        (double[] times, int[] atRisk) = RiskTable(curve);
        if (curve.Events < 0 || curve.Events > atRisk[0])
        {
            throw new InputException($"\"{curve.Arm}\" is given {curve.Events} events in "
                + $"{Words.Count(atRisk[0], "patient")}. Events must number between 0 and the patients.");
        }
        // Trailing zeros say nothing more, and the first may lie long after the curve's end.
        int kept = Array.FindLastIndex(atRisk, count => count > 0) + 1;
        double last = clean.Times[^1];
        double lastSeen = times[kept - 1];
        if (kept < times.Length && times[kept] <= last)
            kept++;
        if (lastSeen > last)
        {
            NoteLevel level = lastSeen > NotableExtension * last ? NoteLevel.Warning : NoteLevel.Repair;
            notes.Add(Note.Of(level, $"The curve of \"{Mention.Name(curve.Arm)}\" ends at {unit.Describe(last)}, "
                + $"but patients are still at risk at {Words.Number(lastSeen)}, so it is extended level. "
                + $"Check that it was digitised to its end, in the risk table's unit."));
        }
        if (kept == 1)
            notes.Add(WithoutRiskTable(curve));

        var inversion = new CurveInversion(curve.Arm, clean, times[..kept], atRisk[..kept], curve.Events);
        List<Patient> patients = inversion.Patients();
        if (inversion.Tilt != 1)
        {
            string when = inversion.Tilt > 1 ? "earlier" : "later";
            notes.Add(Note.Assumption($"To meet the total of events in \"{Mention.Name(curve.Arm)}\", "
                + $"censoring is placed {when} within each interval than an even spread."));
        }
        return patients.OrderBy(patient => patient.Time);
    }

    private static Note WithoutRiskTable(PublishedCurve curve)
    {
        string consequence = curve.Events is null
            ? "nobody is taken to be censored before the curve ends. "
                + "That overstates the events and the precision; give the numbers at risk, or the total of events."
            : "censoring is spread evenly over the whole curve to meet the total of events. "
                + "The precision of its tail is uncertain.";
        return Note.Warning($"\"{Mention.Name(curve.Arm)}\" has no numbers at risk after time 0, so {consequence}");
    }

    /// <summary>The checked numbers at risk, from time 0.</summary>
    private static (double[] Times, int[] AtRisk) RiskTable(PublishedCurve curve)
    {
        string arm = $"\"{curve.Arm}\"";
        double[] times = [.. curve.RiskTimes];
        int[] counts = [.. curve.AtRisk];
        if (times.Length != counts.Length)
        {
            throw new InputException($"{arm} has {counts.Length} numbers at risk "
                + $"at {Words.Count(times.Length, "time")}. Give one for each.");
        }
        if (times is not [0, ..])
        {
            if (curve.Patients is not { } patients)
                throw new InputException($"{arm} needs its number of patients, or a number at risk at time 0.");
            times = [0, .. times];
            counts = [patients, .. counts];
        }
        Require.Positive(counts[0], $"The number of patients in {arm}");
        if (curve.Patients is { } given && given != counts[0])
        {
            throw new InputException(
                $"{arm} is given {given} patients, but {counts[0]} at risk at time 0. Correct one of them.");
        }
        for (int i = 1; i < times.Length; i++)
        {
            bool timeRises = times[i] > times[i - 1] && double.IsFinite(times[i]);
            bool countFalls = counts[i] >= 0 && counts[i] <= counts[i - 1];
            if (!timeRises || !countFalls)
            {
                throw new InputException($"{arm} has {counts[i - 1]} at risk at time {Words.Exact(times[i - 1])}, "
                    + $"and then {counts[i]} at {Words.Exact(times[i])}. "
                    + "Times must rise, and numbers at risk can only fall, as far as 0.");
            }
        }
        return (times, counts);
    }

    private static IEnumerable<Note> Doubts(CurveAgreement fit, TimeUnit unit)
    {
        const string Remedy = "Check that the counts belong to this curve, and the digitiser's axes.";
        Arm arm = fit.Arm;
        Mention name = Mention.Name(arm.Name);
        int patients = arm.Patients.Count;
        if (fit.LargestGap > NotableGap || fit.MeanGap > NotableMeanGap)
        {
            yield return Note.Warning($"The rebuilt curve of \"{name}\" is {Words.Number(fit.LargestGap, 2)} "
                + $"from the digitised one at {unit.Describe(fit.TimeOfLargestGap)}. {Remedy}");
        }
        if (fit.LargestRiskGap > Math.Max(2, NotableRiskShare * patients))
        {
            yield return Note.Warning($"The rebuilt numbers at risk of \"{name}\" differ from the published ones "
                + $"by up to {fit.LargestRiskGap}. {Remedy}");
        }
        if (fit.Published.Events is { } events && events != arm.Events)
        {
            yield return Note.Warning($"The curve of \"{name}\" and its numbers at risk give "
                + $"{Words.Count(arm.Events, "event")}, and cannot be brought to the reported {events}. {Remedy}");
        }

        var eventsByTime = arm.Patients.Where(patient => patient.Event).CountBy(patient => patient.Time);
        int mostTied = eventsByTime.Select(time => time.Value).DefaultIfEmpty().Max();
        if (mostTied > Math.Max(10, NotableTiedShare * patients))
        {
            yield return Note.Warning($"Up to {mostTied} events of \"{name}\" share one digitised point. "
                + $"If the published curve falls gradually there, they are placed too late; digitise more points.");
        }
    }
}
