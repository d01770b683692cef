using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>A scenario with its fits, and the notes that its reading and running gave.</summary>
internal sealed record ScenarioRun(Scenario Scenario, Report Scratch, Extrapolation Fits)
{
    public Setting Settings => Scenario.Analysis.Settings;

    /// <summary>Null where there is no <c>economics</c>.</summary>
    public EconomicModel? Model { get; init; }
}

/// <summary>
/// Runs scenarios, doing once whatever they share. Those with the same trial, models and evidence share fits; those
/// whose curves are the same too share their draws, and one pass over them.
/// </summary>
internal sealed class ScenarioRuns
{
    // Keys that leave the draws of the curves alone.
    private static readonly string[] AfterTheCurves = ["economics", "discount", "research", "cycle", "times", "report"];

    // Keys of the options of a fit; the library knows which fits a change in them leaves standing.
    private static readonly string[] FitOptionKeys =
        ["horizon", "waning", "comparators", "weights", "families", "draws"];

    private readonly Appraisal baseCase;
    private readonly Dictionary<string, ScenarioRun> byModels = [];
    private readonly Dictionary<string, Extrapolation> byCurves = [];

    private ScenarioRuns(Appraisal baseCase) => this.baseCase = baseCase;

    /// <summary>
    /// Gives each scenario but the base to a function with its appraisal, those that share curves side by side.
    /// </summary>
    /// <param name="scenarios">The base, and then the others.</param>
    /// <param name="baseCase">The base's appraisal.</param>
    /// <param name="command">The command that is running.</param>
    /// <param name="use">
    /// Takes what it needs; the draws are then let go, so memory does not grow with the scenarios. Any thread may
    /// call it.
    /// </param>
    public static void ForEach(
        List<Scenario> scenarios, Appraisal baseCase, string command, Action<ScenarioRun, Appraisal> use)
    {
        var runs = new ScenarioRuns(baseCase);
        runs.Fit(scenarios[0], command, baseCase.Fits);
        ScenarioRun Read(Scenario scenario) => scenario.Locate(() => runs.Read(scenario, command));
        List<ScenarioRun> left = [.. scenarios[1..].Select(Read)];
        while (left.Count > 0)
        {
            // Those that share the base's curves come first, while its simulated futures are at hand.
            ScenarioRun first = left.Find(runs.IsLikeBase) ?? left[0];
            List<ScenarioRun> group = left.FindAll(run => ShareCurves(run, first.Fits, first.Model));
            left.RemoveAll(group.Contains);
            Func<Appraisal>[] appraisals = first.Scenario.Locate(() => runs.Appraise(group));
            void Run(int place) => group[place].Scenario.Locate(() =>
            {
                use(group[place], appraisals[place]());
                return place;
            });

            // The first does, on every thread, the work that the rest will share.
            Run(0);
            Execution sideBySide = Simulation.SideBySide(first.Fits.Execution, first.Fits.Options.Draws);
            sideBySide.For(null, group.Count - 1, place => Run(place + 1));
        }
    }

    private static bool ShareCurves(ScenarioRun run, Extrapolation? fits, EconomicModel? model)
    {
        if (run.Model is null || model is null)
            return run.Fits == fits && run.Model == model;
        return run.Fits == fits && EconomicResults.SharesCurves(run.Model, model);
    }

    private bool IsLikeBase(ScenarioRun run) => ShareCurves(run, baseCase.Fits, baseCase.Results?.Ledger.Model);

    private ScenarioRun Read(Scenario scenario, string command)
    {
        ScenarioRun run = Fit(scenario, command, known: null);
        if (!run.Settings["economics"].Exists)
            return run;
        EconomicModel model = EconomicsReader.Read(scenario.Analysis, run.Fits.Trial, run.Fits.Options, run.Scratch);
        return run with { Model = model };
    }

    private ScenarioRun Fit(Scenario scenario, string command, Extrapolation? known)
    {
        AnalysisFile analysis = scenario.Analysis;
        Report scratch = analysis.NewReport(command, scenario.Name);
        DriftReader.FillInDefault(analysis);

        // An item can call for an endpoint that the trial's keys do not name.
        bool IsRead(Endpoint endpoint) => new EndpointReader(endpoint, analysis, scratch).IsWanted;
        string endpoints = string.Concat(Endpoints.Secondary.Where(IsRead).Select(endpoint => endpoint.Key()));
        string Print(Func<string, bool> keys) => endpoints + ScenarioReader.Fingerprint(analysis.Settings, keys);
        string curveKeys = Print(key => !AfterTheCurves.Contains(key));
        string modelKeys = Print(key => !AfterTheCurves.Contains(key) && !FitOptionKeys.Contains(key));

        Extrapolation? fits = known ?? byCurves.GetValueOrDefault(curveKeys);
        if (fits is null && byModels.TryGetValue(modelKeys, out ScenarioRun? earlier))
        {
            scratch.Unit = earlier.Fits.Trial.Unit;
            fits = FitSummary.Refit(earlier.Fits, analysis, scratch, sameBackground: true);
        }
        Execution execution = baseCase.Fits!.Execution;
        fits ??= FitSummary.Fit(analysis, TrialReader.Read(analysis, scratch), scratch, execution, compareByArm: false);

        scratch.Unit = fits.Trial.Unit;
        scratch.Add(fits.Notes);
        var run = new ScenarioRun(scenario, scratch, fits);
        byCurves.TryAdd(curveKeys, fits);
        byModels.TryAdd(modelKeys, run);
        return run;
    }

    // Does what the scenarios share, and gives what makes each one's appraisal.
    private Func<Appraisal>[] Appraise(List<ScenarioRun> group)
    {
        Extrapolation fits = group[0].Fits;
        if (group[0].Model is null)
        {
            CurveDraws survival = IsLikeBase(group[0]) ? baseCase.Survival : fits.Average();
            Func<Appraisal> OfLifeTime(ScenarioRun run) =>
                () => Appraisal.OfLifeTime(fits, run.Settings) with { Survival = survival };
            return [.. group.Select(OfLifeTime)];
        }

        EconomicModel[] models = [.. group.Select(run => run.Model!)];
        EconomicResults source = IsLikeBase(group[0]) ? baseCase.Results! : EconomicResults.Of(models[0], fits);
        return [.. group.Zip(source.Prepare(models), OfModel)];
    }

    private static Func<Appraisal> OfModel(ScenarioRun run, Func<EconomicResults> make) => () =>
    {
        EconomicResults results = make();
        run.Scratch.Add(results.Notes);
        foreach (Endpoint endpoint in Endpoints.Secondary.Where(run.Model!.Needs))
            FitSummary.AddEndpoint(run.Fits, endpoint, run.Scratch);
        return Appraisal.Of(results, ResearchReader.Thresholds(run.Settings["economics"]["wtp"]), run.Fits);
    };
}
