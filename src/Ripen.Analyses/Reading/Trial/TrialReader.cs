using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads the trial that an analysis describes, and notes what it understood.</summary>
internal static class TrialReader
{
    /// <summary>The trial as it is to be analysed: the chosen arms, at the cut. Sets the report's unit.</summary>
    public static Trial Read(AnalysisFile analysis, Report report)
    {
        Setting trial = analysis.Settings["trial"];
        if (trial.Value is { } file)
            throw trial.Error($"It must be a set of keys, as in \"trial: {{file: {file}}}\".");
        return Read(trial["file"], trial["sheet"], trial["cut"], analysis, report);
    }

    /// <summary>The later data cut of a back-test: the file named <c>later</c>, or else the trial's own without its cut.</summary>
    public static Trial ReadLater(AnalysisFile analysis, Report report)
    {
        Setting trial = analysis.Settings["trial"];
        return trial["later"].Exists ? Read(trial["later"], null, null, analysis, report)
            : trial["cut"].Exists ? Read(trial["file"], trial["sheet"], null, analysis, report)
            : throw trial["later"].Error("A back-test needs two data cuts. Name the later one's file here, or make an earlier one with trial.cut or --cut.");
    }

    /// <summary>Every row of a trial's file, before any column is given a role.</summary>
    public static InputTable Table(Setting file, Setting? sheet, AnalysisFile analysis, Report report)
    {
        string named = string.Concat(analysis.Settings["trial"]["columns"].Entries.Select(column => " " + Column.StemOf(column.Text())));
        return TableReader.Read(file, analysis, report, TrialColumns.Known + named, sheet);
    }

    private static Trial Read(Setting file, Setting? sheet, Setting? cut, AnalysisFile analysis, Report report)
    {
        Setting keys = analysis.Settings["trial"];
        InputTable whole = Table(file, sheet, analysis, report), table = RowsOfEndpoint(whole, keys["endpoint"]);
        Limits.Check(table.Rows, Limits.Patients, table.Name, "patients", "Analyse a random sample of them.");
        var columns = new TrialColumns(table, keys);
        var times = new TrialTimes(table, columns, keys["unit"]);
        report.Unit = times.Unit;
        Patient[] patients = Patients(table, columns, times);
        List<string> understood = [times.Description, columns.Arm is { } arm ? $"the arm is \"{arm.Name}\"" : "no column names an arm, so all are in one"];
        understood.AddRange(columns.Entry is { } entry ? [$"late entry is \"{entry.Name}\""] : []);
        understood.AddRange(columns.Lost is { } lost ? [$"loss to follow-up is \"{lost.Name}\""] : []);
        understood.AddRange(new PatientDetails(table, columns, analysis.Settings, patients).Read());
        if (keys["progression"].Exists || analysis.Settings["economics"]["utility"] is { IsMap: true } utility && utility["progressed"].Exists)
            understood.Add(AddProgression(whole, table, columns, times, keys, patients));
        for (int row = 0; row < patients.Length; row++)
        {
            if (PatientChecks.Fault(patients[row]) is { } fault)
                throw new InputException($"{table.Place(row)}: {fault}");
        }
        string unused = Spelling.QuoteAll(columns.Unused.Select(column => column.Name));
        report.Add(Note.Assumption($"{table.Name}: {string.Join("; ", understood)}.{(unused.Length > 0 ? $" Not used: {unused}." : "")}"));

        int? day = cut is null ? null : TrialTimes.CutDate(cut);
        Trial trial = Select(day is null ? patients : CutOn(day.Value, patients, times, cut!, report), times.Unit, file, keys);
        if (keys["stage"].Exists)
            trial = trial.WithStage(keys["stage"].Choice<DiseaseStage>());
        SettleControl(trial, keys["control"], table.Name, report);
        if (day is null && cut is { Exists: true })
            trial = cut.Locate(() => trial.CutAt(cut.Time(times.Unit)));
        report.Add(trial.Notes);
        string when = cut is not { Exists: true } ? "" : day is null ? $", cut at {times.Unit.Describe(cut.Time(times.Unit))}" : $", cut on {Dates.Show(day.Value)}";
        report.Cut ??= when.Length > 0 ? when[2..] : null;
        report.Add(Note.Assumption($"{table.Name}{when}: {string.Join("; ", trial.Arms.Select(arm => Describe(arm, trial)))}."));
        return trial;
    }

    private static void SettleControl(Trial trial, Setting control, string file, Report report)
    {
        if (control.Exists || trial.Arms.Count < 2)
            return;
        control.Or(trial.Control.Name);
        if (!Trial.LooksLikeControl(trial.Control.Name))
        {
            report.Add(Note.Warning($"{file}: \"{trial.Control.Name}\" is taken as the control only because it comes first in the file. "
                + $"Every comparison is made with it; name the control in {control.Path}, or with --control."));
        }
    }

    private static string Describe(Arm arm, Trial trial) => $"\"{arm.Name}\"{(arm == trial.Control && trial.Arms.Count > 1 ? " (the control)" : "")} has "
        + $"{Words.Count(arm.Events, "event")} in {Words.Count(arm.Patients.Count, "patient")}";

    /// <summary>The rows of one ADaM parameter.</summary>
    private static InputTable RowsOfEndpoint(InputTable table, Setting endpoint)
    {
        if (table.Find("endpoint", null, column => !column.IsNumber(0), "paramcd", "endpoint") is not { } codes)
            return endpoint.Exists ? throw endpoint.Error($"{table.Name} has no PARAMCD column to choose from. "
                + "Remove this key, and name the endpoint's columns instead.") : table;
        string[] rows = PatientDetails.Levels(table, codes, 1000), all = [.. rows.Distinct()];
        if (!endpoint.Exists && all.Length == 1)
            return table;
        if (all.Contains("OS", StringComparer.OrdinalIgnoreCase))
            endpoint.Or("OS");
        string chosen = Array.Find(all, code => code.Equals(endpoint.Value, StringComparison.OrdinalIgnoreCase))
            ?? throw new Question($"Which endpoint of {table.Name} is meant?", endpoint, all)
                .With(endpoint.Error($"It must be one of the endpoints in {table.Name}: {Spelling.QuoteAll(all)}."));
        InputTable kept = table.Where(row => rows[row] == chosen);
        table.Report.Add(Note.Assumption($"{table.Name}: {endpoint.Path} takes the {Words.Count(kept.Rows, "row")}, of {Words.Number(table.Rows)}, "
            + $"where {codes.Name} is {chosen}."));
        return kept;
    }

    private static Patient[] Patients(InputTable table, TrialColumns columns, TrialTimes times)
    {
        string[]? arms = columns.Arm is null ? null : PatientDetails.Levels(table, columns.Arm, Limits.Arms);
        var patients = new Patient[table.Rows];
        for (int row = 0; row < patients.Length; row++)
        {
            Outcome outcome = times.Outcome(row);
            bool lost = columns.Status?.IsLost(row) == true || (columns.Lost is { } marks && !marks.IsMissing(row)
                && (EventCoding.Flag(Spelling.Bare(marks.Text(row))) ?? throw marks.Error(row, "It must be 1 or 0, or yes or no.")));
            patients[row] = new(outcome.Time, outcome.Event, arms?[row] ?? "all")
            {
                Entry = columns.Entry is null ? 0 : times.Time(columns.Entry, row),
                Lost = lost && !outcome.Event,
            };
        }
        CheckRowsArePatients(table, columns);
        return patients;
    }

    private static void CheckRowsArePatients(InputTable table, TrialColumns columns)
    {
        HashSet<string> seen = [];
        if (columns.Id is { } id && id.First(row => !id.IsMissing(row) && !seen.Add(id.Text(row))) is >= 0 and int repeat)
        {
            InputException repeated = id.Error(repeat, "An earlier row has the same identifier, and each row counts as a patient. Keep one row a patient.");
            // Sites may number their own patients, but ADaM's identifier is unique by definition.
            table.Report.Add(id.Stem == "usubjid" ? throw repeated : Note.Warning(repeated.Message));
        }
        foreach (Column column in columns.Unused)
        {
            if (column.Stem is "ittfl" or "fasfl" && column.First(row => column.Text(row) != "Y") is >= 0 and int outside)
                table.Report.Add(Note.Warning(column.Error(outside, "Every row is analysed, whatever its population flags; remove those that should not be.").Message));
            if (column.Stem is "weights" or "wts" or "iptw" or "freq" or "frequency" or "count")
                table.Report.Add(Note.Warning($"{table.Name}: \"{column.Name}\" is not used. Each row counts as one patient, with no weight."));
        }
    }

    private static string AddProgression(InputTable whole, InputTable table, TrialColumns columns, TrialTimes times, Setting keys, Patient[] patients)
    {
        Setting progression = keys["progression"];
        if (!progression.Exists && whole != table)
            progression["endpoint"].Or("PFS");
        if (!progression["endpoint"].Exists)
        {
            (Column time, EventCoding status) = columns.Progression(progression);
            for (int row = 0; row < patients.Length; row++)
                patients[row] = patients[row] with { Progression = new(times.Time(time, row), status.IsEvent(row)) };
            return $"progression-free time is \"{time.Name}\"; {status.Description}";
        }
        InputTable rows = RowsOfEndpoint(whole, progression["endpoint"]);
        var own = new TrialColumns(rows, keys);
        var ownTimes = new TrialTimes(rows, own, keys["unit"]);
        if (columns.Id is null || own.Id is null)
            throw table.Lacks("patient's identifier", "It is needed to match the two endpoints; name it in trial.columns.id.");
        Dictionary<string, Outcome> outcomes = [];
        for (int row = 0; row < rows.Rows; row++)
        {
            if (!outcomes.TryAdd(own.Id.Text(row), ownTimes.Outcome(row)))
                throw own.Id.Error(row, "An earlier row of this endpoint has the same identifier. Keep one row a patient and endpoint.");
        }
        for (int row = 0; row < patients.Length; row++)
        {
            patients[row] = outcomes.Remove(columns.Id.Text(row), out Outcome? outcome) ? patients[row] with { Progression = outcome }
                : throw columns.Id.Error(row, $"This patient has no row for {progression["endpoint"].Text()}. Add one, or remove the patient.");
        }
        if (outcomes.Count > 0)
            table.Report.Add(Note.Warning($"{table.Name}: "
                + $"left out {Words.Count(outcomes.Count, "patient")} with a row for {progression["endpoint"].Text()} only: {Spelling.Few(outcomes.Keys)}."));
        return $"progression-free survival is the endpoint {progression["endpoint"].Text()}, matched by \"{columns.Id.Name}\"";
    }

    private static Patient[] CutOn(int day, Patient[] patients, TrialTimes times, Setting cut, Report report)
    {
        List<Patient> kept = [];
        for (int row = 0; row < patients.Length; row++)
        {
            if (times.TimeOn(day, row, patients[row].Time, cut) is var time && time >= patients[row].Entry)
                kept.Add(Trial.Censor(patients[row], time));
        }
        if (kept.Count == 0)
            throw cut.Error("No patient had entered the trial by then. Choose a later cut.");
        report.Add(Note.Assumption($"Patients last known alive on or before {Dates.Show(day)} count as still followed, unless marked lost."));
        if (kept.Count < patients.Length)
            report.Add(Note.Assumption($"{Words.Count(patients.Length - kept.Count, "patient")} who entered after the cut on {Dates.Show(day)} left out."));
        return [.. kept];
    }

    private static Trial Select(Patient[] patients, TimeUnit unit, Setting file, Setting keys)
    {
        Setting control = keys["control"], only = keys["only"];
        Trial all = control.Exists ? control.Locate(() => Trial.Of(patients, unit, control.Text())) : file.Locate(() => Trial.Of(patients, unit));
        Trial kept = only.Exists ? only.Locate(() => all.Only(only.Items.Select(arm => arm.Text()))) : all;
        return control.Exists && kept.Arms.Count > 1 && kept.Control.Name != all.Control.Name
            ? throw control.Error($"It is not among the arms that {only.Path} keeps.") : kept;
    }
}
