using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>A problem, and the path of the key that it is about, if it has one.</summary>
internal sealed record Finding(InputException Error, string? Path, string? Remedy);

/// <summary>
/// Finds as many of an analysis's problems as can be found without fitting anything. A reader stops at its first
/// error, so the setting at fault is taken out and the reader is run again. The analysis is used up in this way.
/// </summary>
internal sealed class AnalysisCheck
{
    private const int MostAttempts = 100;

    private readonly AnalysisFile analysis;
    private readonly Report notes = new("check", "");
    private readonly List<Finding> findings = [];

    // Taking out an item renumbers those after it, so the paths are noted first.
    private readonly Dictionary<Setting, string> paths = [];

    private AnalysisCheck(AnalysisFile analysis)
    {
        this.analysis = analysis;
        NotePaths(analysis.Settings);
    }

    private Setting Settings => analysis.Settings;

    public static List<Finding> Of(AnalysisFile analysis, string command)
    {
        var check = new AnalysisCheck(analysis);
        List<Scenario> scenarios = [];
        check.Read(() => scenarios = ScenarioReader.Read(analysis));
        check.ReadAll(command);

        // A scenario repeats the analysis's own problems, so it is checked only once there are none.
        if (check.findings.Count > 0 || command is not ("evsi" or "fit"))
            return check.findings;
        for (int place = 1; place < scenarios.Count; place++)
        {
            string scenario = $"scenarios[{Words.Exact(place)}]";
            foreach (Finding finding in Of(scenarios[place].Analysis, command))
                check.findings.Add(finding with { Path = $"{scenario}.{finding.Path}".TrimEnd('.') });
        }
        return check.findings;
    }

    private void ReadAll(string command)
    {
        foreach (Fault fault in KindCheck.Of(Settings, Keys.Root))
        {
            findings.Add(new(fault.Setting.Error(fault.Remedy), PathOf(fault.Setting), fault.Remedy));
            fault.Setting.Remove();
        }
        Read(() => analysis.NewReport(command, ""));
        if (command is "evsi" or "fit" or "backtest")
            ReadExtrapolation(command);
        if (command is "cea")
        {
            Read(() => TrialReader.Read(analysis, notes), goOn: false);
            Read(() => DesignReader.Plan(analysis));
        }
        if (command is "design")
            ReadDesign();
        if (command is "voi")
            ReadSample();
        if (command is "elicit")
            ReadOpinions();
        if (command is "reconstruct")
            Read(ReadCurves);
    }

    private void ReadDesign()
    {
        Read(() => DesignReader.Plan(analysis));
        Read(() => ResearchReader.Thresholds(Settings["design"]["wtp"]), goOn: false);
        Read(() => DesignReader.Sizes(Settings), goOn: false);
        Read(() => DesignReader.Design(analysis, DesignReader.Unit(Settings)));
    }

    private void ReadSample()
    {
        NumericTable? parameters = null;
        bool areParametersRead = Read(() => parameters = ReadParameters(), goOn: false);
        PsaOutcomes? outcomes = null;
        Read(() => outcomes = OutcomesReader.Read(analysis, notes, parameters), goOn: false);

        var reader = new StudiesReader(analysis, parameters, outcomes?.Table, notes);
        if (areParametersRead)
        {
            Read(() => reader.Groups());
            Read(() => ReadStudies(reader));
        }
        if (IsGiven("research", "population"))
        {
            Read(() => ResearchReader.Population(Settings, reader.Unit));
            Read(() => ResearchReader.Cost(Settings, reader.Unit));
            Read(() => ResearchReader.Lag(Settings, reader.Unit));
        }
    }

    private NumericTable? ReadParameters()
    {
        Setting file = Settings["psa"]["parameters"];
        return file.Exists ? PsaReader.Read(file, analysis, notes) : null;
    }

    private static void ReadStudies(StudiesReader reader)
    {
        foreach (PlannedStudy study in reader.Studies())
        {
            study.Duration(reader.Unit);
            _ = study.Recruitment;
            ResearchReader.CostAt(study.Setting["cost"], reader.Unit);
        }
    }

    private void ReadOpinions()
    {
        if (IsGiven("trial", "file"))
            Read(() => TrialReader.Read(analysis, notes), goOn: false);
        if (IsGiven("trial", "unit"))
            Read(() => notes.Unit ??= Settings["trial"]["unit"].Unit());

        // With a trial that cannot be read, any unit will do for finding what else cannot be.
        if (HasProblem("trial"))
            notes.Unit ??= TimeUnit.Months;
        Read(() =>
        {
            foreach (Setting item in Settings["evidence"].Items.Where(item => item["opinion"].Exists))
                OpinionReader.Read(item, analysis, notes);
        });
    }

    private void ReadCurves()
    {
        bool everyArmHasGone = Settings["reconstruct"]["arms"] is { IsList: true, Children.Count: 0 };
        if (!everyArmHasGone)
            PublishedCurvesReader.Read(analysis, notes);
    }

    private void ReadExtrapolation(string command)
    {
        Trial? trial = null;
        Read(() => trial = TrialReader.Read(analysis, notes), goOn: false);

        // Without a trial, any unit will do for finding what cannot be read.
        TimeUnit unit = trial?.Unit ?? TimeUnit.Months;
        Read(() => DriftReader.FillInDefault(analysis));
        Read(() => ModelReader.Read(Settings, unit));
        if (!HasProblem("models"))
            Read(() => DriftReader.WithPrior(ModelReader.Read(Settings, unit), Settings));
        Read(() => FitOptionsReader.Times(Settings["times"], unit));
        Read(() => AdjustmentsReader.Waning(Settings, unit));
        Read(() => EconomicsReader.Discount(Settings, "costs"));
        Read(() => EconomicsReader.Discount(Settings, "effects"));

        bool valuesOwnFits = command == "fit" || (command == "evsi" && !IsGiven("psa", "curves"));
        bool hasEconomics = valuesOwnFits && Settings["economics"].Exists;
        if (hasEconomics)
            Read(() => ResearchReader.Thresholds(Settings["economics"]["wtp"]), goOn: false);
        if (command == "evsi")
        {
            Read(() => ResearchReader.Population(Settings, unit));
            Read(() => ResearchReader.Cost(Settings, unit));
        }
        if (trial is not null)
            ReadWithTrial(trial, hasEconomics, command);
    }

    private void ReadWithTrial(Trial trial, bool hasEconomics, string command)
    {
        FitOptions? options = null;
        Read(() => options = FitOptionsReader.Read(analysis, trial, notes));
        Trial? allArms = null;
        if (options is not null && !HasProblem("comparators"))
            Read(() => allArms = Adjustments.WithComparators(trial, options.Comparators));
        if (command == "evsi")
            Read(() => FollowUpReader.FollowUps(Settings, trial.Unit, notes));
        if (command == "evsi" && !HasProblem("research.population"))
            Read(() => FollowUpReader.Research(Settings, trial, notes));
        if (options is null || allArms is null)
            return;

        Read(() => EvidenceReader.Read(analysis, allArms, notes));
        if (hasEconomics && !HasProblem("background"))
            Read(() => EconomicsReader.Read(analysis, allArms, options, notes));
    }

    // Says whether the reader came to its end.
    private bool Read(Action read, bool goOn = true)
    {
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            try
            {
                read();
                return true;
            }
            catch (InputException error)
            {
                Fault? fault = Fault.In(error);
                Record(error, fault);
                if (!goOn || fault is null || !TakeOut(fault.Setting))
                    break;
            }
        }
        return false;
    }

    // What follows from taking a setting out, such as its being missed, is no problem of the user's.
    private void Record(InputException error, Fault? fault)
    {
        string? path = fault is null ? null : PathOf(fault.Setting);
        bool isKnown = path is null ? findings.Exists(other => other.Error.Message == error.Message) : HasProblem(path);
        if (!isKnown)
            findings.Add(new(error, path, fault?.Remedy));
    }

    // Where the setting is absent already, the nearest that holds it goes. A design cannot do without an arm,
    // so there a number that suits every parameter stands in.
    private static bool TakeOut(Setting setting)
    {
        if (!setting.Exists && setting.Parent is { Path: "design.control" or "design.treatment" })
            return setting.Set("1").Exists;
        while (setting.Parent is { IsList: false } holder && !setting.Exists)
            setting = holder;
        return setting.Remove();
    }

    private bool HasProblem(string path) => findings.Exists(finding => IsWithin(finding.Path, path));

    private static bool IsWithin(string? inner, string outer) => inner is not null
        && inner.StartsWith(outer, StringComparison.Ordinal)
        && (inner.Length == outer.Length || inner[outer.Length] is '.' or '[');

    private bool IsGiven(string parent, string key) => Settings[parent].IsMap && Settings[parent][key].Exists;

    private void NotePaths(Setting setting)
    {
        paths[setting] = setting.Path;
        foreach (Setting child in setting.Children)
            NotePaths(child);
    }

    private string PathOf(Setting setting)
    {
        if (paths.TryGetValue(setting, out string? path))
            return path;
        return setting.Parent is { } holder ? $"{PathOf(holder)}.{setting.Key}".Trim('.') : "";
    }
}
