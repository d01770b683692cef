using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads the trial that an analysis describes, and notes what it understood.</summary>
internal static class TrialReader
{
    /// <summary>
    /// The trial as it is to be analysed: the chosen rows and arms, at the cut. Sets the report's unit.
    /// </summary>
    public static Trial Read(AnalysisFile analysis, Report report)
    {
        Setting trial = analysis.Settings["trial"];
        if (trial.Value is { } file)
            throw trial.Error($"It must be a set of keys, as in \"trial: {{file: {file}}}\".");
        return Read(trial["file"], trial["sheet"], trial["cut"].Exists ? trial["cut"] : null, analysis, report);
    }

    /// <summary>
    /// The later data cut of a back-test: the file named <c>later</c>, or else the trial's own without its cut.
    /// </summary>
    public static Trial ReadLater(AnalysisFile analysis, Report report)
    {
        Setting trial = analysis.Settings["trial"];
        if (trial["later"].Exists)
            return Read(trial["later"], null, null, analysis, report);
        if (trial["cut"].Exists)
            return Read(trial["file"], trial["sheet"], null, analysis, report);
        throw trial["later"].Error(
            "A back-test needs two data cuts. Name the later one's file here, "
                + "or make an earlier one with trial.cut or --cut.");
    }

    /// <summary>Every row of a trial's file, before any column is given a role.</summary>
    public static InputTable Table(Setting file, Setting? sheet, AnalysisFile analysis, Report report)
    {
        string named = TableKeys.Stems(analysis.Settings["trial"]["columns"]);
        return TableReader.Read(file, analysis, report, TrialHeaders.Known + named, sheet);
    }

    private static Trial Read(Setting file, Setting? sheet, Setting? cut, AnalysisFile analysis, Report report)
    {
        Setting keys = analysis.Settings["trial"];
        Setting[] conditions = [.. keys["where"].Entries];
        InputTable whole = Table(file, sheet, analysis, report);
        InputTable rows = EndpointRows.Choose(RowFilter.Apply(whole, conditions), keys["endpoint"], Endpoint.Overall);
        var main = new PatientTable(rows, ColumnKeys.Of(keys), analysis.Settings);
        TimeUnit unit = main.Times.Unit;
        report.Unit = unit;
        report.LastDay ??= main.Times.LastDay;

        EndpointReader[] others = [.. Endpoints.Secondary.Select(other => new EndpointReader(other, analysis, report))];
        foreach (EndpointReader other in others.Where(other => other.IsWanted && !other.HasOwnFile))
            other.Link(main, whole);

        bool controlIsOutside = NamesComparator(keys["control"], analysis.Settings);
        Setting? control = controlIsOutside ? null : keys["control"];
        Trial trial = Select(main.Finish(cut, conditions), unit, file, control, keys["only"]);
        SettleControl(trial, keys["control"], rows.Name, report);
        foreach (EndpointReader other in others.Where(other => other.HasOwnFile))
            trial = other.Attach(trial, cut);
        if (keys["stage"].Exists)
            trial = trial.WithStage(keys["stage"].Choice<DiseaseStage>());
        if (cut is not null && TrialTimes.CutDate(cut) is null)
            trial = cut.Locate(() => trial.CutAt(cut.Time(unit)));

        report.Add(trial.Notes);
        Phrase? when = cut is null ? null : DescribeCut(cut, unit);
        report.Cut ??= when;
        report.Add(Describe(trial, rows.Name, when, marksControl: !controlIsOutside));
        foreach (Endpoint endpoint in Endpoints.Secondary.Where(other => trial.Has(other) && !trial.IsLinked(other)))
            report.Add(Describe(trial.For(endpoint), keys[endpoint.Key()]["file"].Text(), when, marksControl: false));
        return trial;
    }

    // A comparator has no patients, so it becomes an arm only once the curves are fitted.
    private static bool NamesComparator(Setting control, Setting settings)
    {
        bool IsNamed(Setting comparator) =>
            comparator.IsMap && control.Text().Equals(comparator["name"].Value, StringComparison.OrdinalIgnoreCase);
        return control.Exists && settings["comparators"].Items.Any(IsNamed);
    }

    private static Trial Select(Patient[] patients, TimeUnit unit, Setting file, Setting? control, Setting only)
    {
        Trial all = file.Locate(() => Trial.Of(patients, unit));
        if (control is { Exists: true })
            all = control.Locate(() => all.WithEmptyArms([], control.Text()));
        if (!only.Exists)
            return all;

        Trial kept = only.Locate(() => all.Only(only.Items.Select(arm => arm.Text())));
        if (control is { Exists: true } && kept.Arms.Count > 1 && kept.Control.Name != all.Control.Name)
            throw control.Error($"It is not among the arms that {only.Path} keeps.");
        return kept;
    }

    private static void SettleControl(Trial trial, Setting control, string file, Report report)
    {
        if (control.Exists || trial.Arms.Count < 2)
            return;
        string name = trial.Control.Name;
        control.Or(name);
        if (!Trial.LooksLikeControl(name))
        {
            report.Add(Note.Warning($"{file}: \"{Mention.Name(name)}\" is taken as the control only because it "
                + $"comes first in the file. Every comparison is made with it.")
                .Advising($"Name the control in {control.Path}, or with --control."));
        }
    }

    private static Phrase DescribeCut(Setting cut, TimeUnit unit) => TrialTimes.CutDate(cut) is { } day
        ? Phrase.Of($"cut on {Dates.Show(day)}")
        : Phrase.Of($"cut at {Mention.Time(cut.Time(unit), unit)}");

    private static Note Describe(Trial trial, string file, Phrase? cut, bool marksControl)
    {
        Phrase Counts(Arm arm)
        {
            string role = marksControl && arm == trial.Control && trial.Arms.Count > 1 ? " (the control)" : "";
            return $"\"{Mention.Name(arm.Name)}\"{role} has {Words.Count(arm.Events, "event")} in "
                + $"{Words.Count(arm.Patients.Count, "patient")}";
        }

        Phrase source = cut is null ? Phrase.Of($"{file}") : Phrase.Of($"{file}, {cut}");
        Phrase counts = trial.Arms.Select(Counts).Aggregate((first, next) => $"{first}; {next}");
        return Note.Assumption($"{source}: {counts}.");
    }
}
