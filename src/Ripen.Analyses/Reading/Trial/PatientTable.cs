using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>A table with one row per patient, read as patients, with a record of what was understood.</summary>
internal sealed class PatientTable
{
    private readonly List<string> understood = [];

    /// <param name="table">The rows to read.</param>
    /// <param name="keys">The keys that name its columns.</param>
    /// <param name="settings">The whole analysis, which says what else is needed of each patient.</param>
    public PatientTable(InputTable table, ColumnKeys keys, Setting settings)
    {
        Table = table;
        Columns = new TrialColumns(table, keys);
        Setting? ownUnit = keys.Endpoint == Endpoint.Overall ? null : settings["trial"][keys.Endpoint.Key()]["unit"];
        Times = new TrialTimes(table, Columns, settings["trial"]["unit"], ownUnit);
        Patients = ReadRows();
        new TrialDoubts(table, Columns, settings["trial"]).Check(Patients, Times.Unit);

        understood.Add(Times.Description);
        Mention("the arm", Columns.Arm);
        if (Columns.Arm is null)
            understood.Add("no column names an arm, so all are in one");
        Mention("late entry", Columns.Entry);
        Mention("loss to follow-up", Columns.Lost);
        Mention("the case weight", Columns.Weight);
        understood.AddRange(new PatientDetails(table, Columns, settings, Patients).Read());
    }

    public InputTable Table { get; }

    public TrialColumns Columns { get; }

    public TrialTimes Times { get; }

    /// <summary>A patient for each row. Other endpoints may still be filled in.</summary>
    public Patient[] Patients { get; }

    /// <summary>Adds a phrase to the record of what was understood.</summary>
    public void Understand(string phrase) => understood.Add(phrase);

    /// <summary>
    /// Checks the patients, reports what was understood, and gives them as they stood at the cut if that is a date.
    /// </summary>
    /// <param name="cut">The cut, if one applies. A cut at a patient time is left to the trial.</param>
    /// <param name="conditions">The conditions that chose the rows, whose columns count as used.</param>
    public Patient[] Finish(Setting? cut, IReadOnlyList<Setting> conditions)
    {
        for (int row = 0; row < Patients.Length; row++)
        {
            if (PatientChecks.Fault(Patients[row]) is { } fault)
                throw new InputException($"{Table.Place(row)}: {fault}");
        }

        Column?[] choosers = [.. conditions.Select(condition => Table.TryNamed(condition.Key))];
        string unused = Spelling.QuoteAll(Columns.Unused.Except(choosers).Select(column => column!.Name));
        string ending = unused.Length > 0 ? $" Not used: {unused}." : "";
        Table.Report.Add(Note.Assumption($"{Table.Name}: {string.Join("; ", understood)}.{ending}"));
        return cut is not null && TrialTimes.CutDate(cut) is { } day ? CutOn(day, cut) : Patients;
    }

    private void Mention(string role, Column? column)
    {
        if (column is not null)
            understood.Add($"{role} is \"{column.Name}\"");
    }

    private Patient[] ReadRows()
    {
        Limits.Check(Table.Rows, Limits.Patients, Table.Name, "patients", "Analyse a random sample of them.");
        string[]? arms = Columns.Arm is null ? null : PatientDetails.Levels(Table, Columns.Arm, Limits.Arms);
        var patients = new Patient[Table.Rows];
        for (int row = 0; row < patients.Length; row++)
        {
            Outcome outcome = Times.Outcome(row);
            patients[row] = new(outcome.Time, outcome.Event, arms?[row] ?? "all")
            {
                Entry = Columns.Entry is null ? 0 : Times.Time(Columns.Entry, row),
                Lost = IsLost(row) && !outcome.Event,
                Weight = Columns.Weight is null ? 1 : Weight(Columns.Weight, row),
            };
        }
        return patients;
    }

    private bool IsLost(int row)
    {
        if (Columns.Status?.IsLost(row) == true)
            return true;
        if (Columns.Lost is not { } marks || marks.IsMissing(row))
            return false;
        bool? lost = EventCoding.Flag(Spelling.Bare(marks.Text(row)));
        return lost ?? throw marks.Error(row, "It must be 1 or 0, or yes or no.");
    }

    private static double Weight(Column weights, int row)
    {
        double weight = weights.Number(row);
        if (weight >= 0)
            return weight;
        throw weights.Error(row, "A case weight cannot be negative; correct or remove the row.", IsNegative);

        bool IsNegative(int other) => weights.IsNumber(other) && weights.Number(other) < 0;
    }

    private Patient[] CutOn(int day, Setting cut)
    {
        List<Patient> kept = [];
        for (int row = 0; row < Patients.Length; row++)
        {
            double time = Times.TimeOn(day, row, Patients[row].Time, cut);
            if (time >= Patients[row].Entry)
                kept.Add(Trial.Censor(Patients[row], time));
        }
        if (kept.Count == 0)
            throw cut.Error("No patient had entered the trial by then. Choose a later cut.");

        string date = Dates.Show(day);
        Table.Report.Add(Note.Assumption($"Patients last known alive on or before {date} count as still followed, "
            + "unless marked lost."));
        int unseen = Patients.Length - kept.Count;
        if (unseen > 0)
            Table.Report.Add(Note.Assumption($"{Words.Count(unseen, "patient")} who entered after the cut "
                + $"on {date} left out."));
        return [.. kept];
    }
}
