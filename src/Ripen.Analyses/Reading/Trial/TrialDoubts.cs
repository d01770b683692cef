using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Checks that a trial's rows are what they are taken for: one patient each, randomised, and of one endpoint.
/// </summary>
internal sealed class TrialDoubts(InputTable table, TrialColumns columns, Setting trial)
{
    private const string OtherEndpoints = "pfs dfs rfs efs ttp dmfs mfs idfs dor ttd tot ttf "
        + "progression recurrence relapse";
    private const int LongestFollowUpYears = 110;

    public void Check(Patient[] patients, TimeUnit unit)
    {
        if (columns.Id is { } id)
            CheckUnique(id);
        if (columns.Keys.Endpoint == Endpoint.Overall)
            CheckEndpoint();
        foreach (Column column in columns.Unused)
        {
            CheckUnused(column);
            CheckAgainstEvents(column, patients);
        }
        if (columns.Arm is null && table.AllRows.FirstOrDefault(table.FollowsHeader) is > 0)
        {
            Warn($"{table.Name}: the header is repeated, and the rows under each are pooled as one arm. "
                + "If they are different arms, add a column that names them.");
        }
        CheckLongest(patients, unit);
        int outside = columns.Arm?.First(row => IsNoArm(columns.Arm.Cell(row))) ?? -1;
        if (outside >= 0 && !trial["only"].Exists)
        {
            string remedy = $"That counts as an arm; list the arms to keep in {trial["only"].Path}.";
            Warn(columns.Arm!.Error(outside, remedy).Message);
        }

        static bool IsNoArm(ReadOnlySpan<byte> arm) => System.Text.Ascii.EqualsIgnoreCase(arm, "screen failure"u8)
            || System.Text.Ascii.EqualsIgnoreCase(arm, "not assigned"u8);
    }

    private void CheckLongest(Patient[] patients, TimeUnit unit)
    {
        const double OutlyingRatio = 3;
        double longest = patients.Max(patient => patient.Time);
        double years = longest / unit.PerYear();
        if (years > LongestFollowUpYears)
        {
            Warn($"{table.Name}: read as {Words.Key(unit)}, the longest time is {Words.Number(years)} years, which is "
                + "not plausible. Check the unit, and look for a code such as 9999 that stands for a missing time.");
            return;
        }
        int row = Array.FindIndex(patients, patient => patient.Time == longest);
        bool standsAlone = !patients.Any(patient => patient.Time < longest && OutlyingRatio * patient.Time > longest);
        if (standsAlone && columns.Time?.Text(row) is "999" or "9999" or "99999")
            Warn(columns.Time.Error(row, "That is far beyond the rest. Check that it is no code for missing.").Message);
    }

    // Another column may say who died in words, or by a date. If it says the opposite, the coding is reversed.
    private void CheckAgainstEvents(Column column, Patient[] patients)
    {
        const int FewestCompared = 5;
        const double ShareOpposed = 0.95;
        bool isDeathDate = Spelling.IsAmong(column.Stem, TrialHeaders.Dated(TrialHeaders.DeathDates))
            && TrialColumns.HoldsDates(column);
        bool? Died(int row) =>
            isDeathDate ? !column.IsMissing(row) : EventCoding.Meaning(Spelling.Bare(column.Text(row)));
        if (columns.Status is null || columns.Keys.EventCodes.Exists || table.Rows < FewestCompared || Died(0) is null)
            return;
        int opposed = table.AllRows.Count(row => Died(row) == !patients[row].Event);
        bool bothKinds = patients.Any(patient => patient.Event != patients[0].Event);
        if (bothKinds && opposed >= ShareOpposed * table.Rows)
        {
            throw new InputException($"{table.Name}: as read, {columns.Status.Description}, but \"{column.Name}\" says "
                + $"the opposite. List the values that are events in {columns.Keys.EventCodes.Path}.");
        }
    }

    private void CheckUnique(Column id)
    {
        Dictionary<string, int> seen = [];
        int repeat = id.First(row => !id.IsMissing(row) && !seen.TryAdd(id.Text(row), row));
        if (repeat < 0)
            return;

        int first = seen[id.Text(repeat)];
        Column? apart = columns.Unused.Where(column => column.Text(first) != column.Text(repeat))
            .MinBy(column => column.Distinct().Count);
        string remedy = apart is null
            ? "Keep one row for each patient."
            : $"\"{apart.Name}\" tells the two apart. To keep one kind, add \"where: {{{apart.Name}: "
                + $"{apart.Text(repeat)}}}\" to trial.";
        string problem = $"Row {table.RowNumber(first)} has the same identifier, and each row counts as a patient.";
        InputException repeated = id.Error(repeat, $"{problem} {remedy}");
        // Sites may number their own patients, but ADaM's identifier is unique by definition.
        if (id.Stem == "usubjid")
            throw repeated;
        Warn(repeated.Message);
    }

    private void CheckEndpoint()
    {
        static bool IsOther(string? text) => text is not null && Spelling.Mentions(text, OtherEndpoints);
        Column? status = columns.Status?.Column;
        bool timeIsOther = IsOther(columns.Time?.Header);
        bool marksDeath = status is not null && Spelling.IsAmong(status.Stem, $"{TrialHeaders.Deaths} os alive oscnsr");
        bool timeIsOverall = columns.Time is { } time && Spelling.Mentions(time.Header, "os overall death");
        if ((timeIsOther && marksDeath) || (timeIsOverall && !timeIsOther && IsOther(status?.Header)))
        {
            string problem = $"{table.Name}: the time \"{columns.Time!.Name}\" and the event \"{status!.Name}\" seem "
                + "to be of different endpoints, such as progression and death.";
            if (!columns.Keys["time"].Exists && !columns.Keys["event"].Exists && !columns.Keys["censored"].Exists)
                throw new InputException($"{problem} Name a time and an event that belong together in "
                    + $"{trial["columns"].Path}.");
            Warn(problem);
            return;
        }

        string? code = EndpointRows.Codes(table)?.Text(0);
        bool isOther = code is null ? timeIsOther : IsOther(code) || IsOther(table.TryNamed("param")?.Text(0));
        if (!isOther)
            return;
        bool amongSeveral = EndpointRows.Codes(table.Whole())?.Distinct().Count > 1;
        bool chosen = amongSeveral || columns.Keys["time"].Exists;
        table.Report.Add(new Note(chosen ? NoteLevel.Assumption : NoteLevel.Warning, $"{table.Name}: the endpoint is "
            + $"\"{code ?? columns.Time!.Name}\", not overall survival. Survival, life-years and their value all count "
            + "its event as if it were death."));

        // The header chooses the prior of drift, just as it would if the analysis had named it.
        if (code is null && DriftReader.NamesProgression(columns.Time!.Name))
            columns.Keys["time"].Or(columns.Time.Name);
    }

    private void CheckUnused(Column column)
    {
        bool isFlag = column.Stem is "ittfl" or "fasfl" or "randfl" or "mittfl" or "enrlfl" or "anl01fl";
        bool isIgnored = isFlag && !trial["where"][column.Name].Exists;
        int outside = isIgnored ? column.First(row => column.Text(row) is not ("Y" or "1")) : -1;
        if (outside >= 0)
        {
            string remedy = $"to leave such rows out, add \"where: {{{column.Name}: Y}}\" to trial";
            Warn(column.Error(outside, $"Every row is analysed, whatever its flags; {remedy}.").Message);
        }

        bool countsAtRisk = Spelling.IsAmong(column.Stem, "atrisk nrisk natrisk numberatrisk")
            && column.IsNumber(0) && column.Number(0) > 1;
        if (countsAtRisk && !columns.Keys["time"].Exists)
        {
            throw new InputException($"{table.Name} has the column \"{column.Name}\", so its rows seem to be times, "
                + "not patients. Rebuild the patients with ripen reconstruct; or, if they are patients, name their "
                + $"time in {columns.Keys["time"].Path}.");
        }

        const string Weights = "weights wts iptw ipw ipcw maicweight caseweight freq frequency count n npatients";
        if (columns.Weight is null && Spelling.IsAmong(column.Stem, Weights))
        {
            Warn($"{table.Name}: \"{column.Name}\" is not used. Each row counts as one patient, with no weight. "
                + "Case weights are named in trial.columns.weight; counts of patients need a row for each.");
        }

        const string Delays = $"{TrialHeaders.VagueEntries} time2 truncation trunctime lefttruncation "
            + "delayedentry lateentry";
        if (columns.Entry is null && Spelling.IsAmong(column.Stem, Delays) && column.IsNumber(0))
        {
            Warn($"{table.Name}: \"{column.Name}\" is not used, so every patient is at risk from 0 until one exact "
                + $"time. A time of late entry is named in {columns.Keys["entry"].Path}; "
                + "intervals of censoring are not read.");
        }
    }

    private void Warn(string text) => table.Report.Add(Note.Warning(text));
}
