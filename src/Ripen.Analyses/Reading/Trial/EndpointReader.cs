using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Reads progression-free survival or time on treatment: from two more columns of the trial's file, from other rows of
/// it matched by identifier, or from a file of its own with no link between patients.
/// </summary>
internal sealed class EndpointReader(Endpoint endpoint, AnalysisFile analysis, Report report)
{
    private readonly Setting trialKeys = analysis.Settings["trial"];
    private readonly Setting keys = analysis.Settings["trial"][endpoint.Key()];

    public bool HasOwnFile => keys["file"].Exists;

    /// <summary>Whether the analysis describes this endpoint, or plainly needs it.</summary>
    public bool IsWanted => keys.Exists || IsNeeded(analysis.Settings["economics"]);

    /// <summary>Gives each patient of the trial's file this endpoint.</summary>
    /// <param name="main">The patients.</param>
    /// <param name="whole">Every row of their file.</param>
    public void Link(PatientTable main, InputTable whole)
    {
        Refuse("It describes the endpoint's own file, and none is named.", "sheet", "unit", "arm", "entry", "weight");
        bool namesColumns = keys["time"].Exists || keys["event"].Exists || keys["censored"].Exists;
        bool hasOtherRows = EndpointRows.Codes(whole) is { } codes && codes.Distinct().Count > 1;
        if (keys["endpoint"].Exists || (hasOtherRows && !namesColumns))
        {
            LinkRows(main, whole);
            return;
        }

        Refuse($"This endpoint is in the trial's own rows, so choose those in {trialKeys["where"].Path}.", "where");
        (Column time, EventCoding status) = main.Columns.Other(endpoint, keys);
        for (int row = 0; row < main.Patients.Length; row++)
        {
            var outcome = new Outcome(main.Times.Time(time, row), status.IsEvent(row));
            main.Patients[row] = main.Patients[row].With(endpoint, outcome);
        }
        string name = endpoint == Endpoint.Progression ? "progression-free time" : endpoint.Describe();
        main.Understand($"{name} is \"{time.Name}\"; {status.Description}");
    }

    /// <summary>
    /// The trial with this endpoint from its own file, under the same conditions, arms and date of cut.
    /// </summary>
    public Trial Attach(Trial trial, Setting? cut)
    {
        Setting file = keys["file"];
        InputTable whole = TrialReader.Table(file, keys["sheet"], analysis, report);
        List<Setting> conditions = Conditions(whole);
        Setting? unmet = conditions.Find(condition => whole.TryNamed(condition.Key) is null);
        if (unmet is not null && !keys["where"].Children.Contains(unmet))
        {
            throw unmet.Error($"{whole.Name} has no such column, so its {endpoint.Describe()} would be of other "
                + "patients. Add the column; or, if the file holds only the right patients, add \"where: "
                + $"all\" to {keys.Path}.");
        }

        InputTable rows = EndpointRows.Choose(RowFilter.Apply(whole, conditions), keys["endpoint"], endpoint);
        var own = new PatientTable(rows, ColumnKeys.Of(trialKeys, endpoint, rows), analysis.Settings);
        own.Understand($"this is {endpoint.Describe()}, with no link to the patients of overall survival");
        Patient[] patients = InArmsOf(trial, own.Finish(cut, conditions), own.Columns.Arm is not null);
        return file.Locate(() => trial.WithEndpoint(endpoint, Trial.Of(patients, trial.Unit)));
    }

    private bool IsNeeded(Setting economics)
    {
        bool IsUsed(string key, string value) =>
            economics["items"].Items.Any(item => item.IsMap && item[key].Value == value);
        if (endpoint == Endpoint.Treatment)
            return IsUsed("while", "on-treatment");
        bool hasUtility = economics["utility"].IsMap && economics["utility"]["progressed"].Exists;
        bool hasItem = IsUsed("while", "progression-free") || IsUsed("while", "progressed")
            || IsUsed("at", "progression");
        return hasUtility || hasItem;
    }

    private void Refuse(string reason, params string[] names)
    {
        if (Array.Find(names, name => keys[name].Exists) is { } given)
            throw keys[given].Error($"{reason} Remove this key.");
    }

    /// <summary>The trial's conditions and the endpoint's own, which replace those on the same column.</summary>
    private List<Setting> Conditions(InputTable table)
    {
        Setting where = keys["where"];
        if (where.Value is not null)
        {
            where.Choice("all");
            return [];
        }

        List<Setting> own = [.. where.Entries];
        List<string> replaced = own.ConvertAll(condition => Spelling.Bare(condition.Key));
        replaced.Add(EndpointRows.Codes(table) is { } codes ? Spelling.Bare(codes.Header) : "paramcd");
        bool Stands(Setting condition) => !replaced.Contains(Spelling.Bare(condition.Key));
        return [.. trialKeys["where"].Entries.Where(Stands), .. own];
    }

    private void LinkRows(PatientTable main, InputTable whole)
    {
        InputTable rows = EndpointRows.Choose(RowFilter.Apply(whole, Conditions(whole)), keys["endpoint"], endpoint);
        string code = keys["endpoint"].Value ?? endpoint.Describe();
        var columns = new TrialColumns(rows, trialKeys);
        var times = new TrialTimes(rows, columns, trialKeys["unit"]);
        if (main.Columns.Id is not { } id || columns.Id is null)
            throw main.Table.Lacks("patient's identifier", "It is needed to match the two endpoints; "
                + "name it in trial.columns.id.");

        Dictionary<string, Outcome> outcomes = [];
        for (int row = 0; row < rows.Rows; row++)
        {
            if (outcomes.TryAdd(columns.Id.Text(row), times.Outcome(row)))
                continue;
            string remedy = $"Keep one row per patient and endpoint, or choose among them in {keys["where"].Path}.";
            throw columns.Id.Error(row, $"An earlier row of this endpoint has the same identifier. {remedy}");
        }
        for (int row = 0; row < main.Patients.Length; row++)
        {
            if (!outcomes.Remove(id.Text(row), out Outcome? outcome))
                throw id.Error(row, $"This patient has no row for {code}. Add one, or remove the patient.");
            main.Patients[row] = main.Patients[row].With(endpoint, outcome);
        }
        if (outcomes.Count > 0)
        {
            string who = $"{Words.Count(outcomes.Count, "patient")} with a row for {code} only";
            report.Add(Note.Warning($"{main.Table.Name}: left out {who}: {Spelling.Few(outcomes.Keys)}."));
        }
        main.Understand($"{endpoint.Describe()} is the endpoint {code}, matched by \"{id.Name}\"");
    }

    /// <summary>
    /// The patients under the trial's spelling of their arms, without the arms that <c>only</c> leaves out.
    /// </summary>
    private Patient[] InArmsOf(Trial trial, Patient[] patients, bool hasArms)
    {
        if (!hasArms && trial.Arms.Count == 1 && !trialKeys["only"].Exists)
            return Array.ConvertAll(patients, patient => patient with { Arm = trial.Control.Name });

        var names = trial.Arms.ToDictionary(arm => arm.Name, arm => arm.Name, StringComparer.OrdinalIgnoreCase);
        Patient Renamed(Patient patient) => patient with { Arm = names.GetValueOrDefault(patient.Arm, patient.Arm) };
        Patient[] renamed = Array.ConvertAll(patients, Renamed);
        Patient[] kept = Array.FindAll(renamed, patient => names.ContainsKey(patient.Arm));
        return trialKeys["only"].Exists && kept.Length > 0 ? kept : renamed;
    }
}
