using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Fits an analysis's models, and reports them as every command that extrapolates does.</summary>
internal static class FitSummary
{
    /// <summary>Fits the models of overall survival, and adds their tables, notes and methods.</summary>
    /// <remarks>
    /// Unless told not to, it also values the decision arm by arm where the arms are forced to share.
    /// </remarks>
    public static Extrapolation Fit(
        AnalysisFile analysis, Trial trial, Report report, Execution execution, bool compareByArm = true)
    {
        Setting settings = analysis.Settings;
        DriftReader.FillInDefault(analysis);
        Model[] models = DriftReader.WithPrior(ModelReader.Read(settings, trial.Unit), settings);
        if (!settings["inference"].Exists && Array.Find(models, model => model.HasChangePoints) is { } irregular)
        {
            settings["inference"].Set("bayes");
            report.Add(Extrapolation.WhyBayesian(irregular));
        }
        FitOptions options = FitOptionsReader.Read(analysis, trial, report);
        Trial allArms = Adjustments.WithComparators(trial, options.Comparators);
        EvidenceSource[] evidence = EvidenceReader.Read(analysis, allArms, report);
        Extrapolation fits = Extrapolation.Fit(trial, models, evidence, options, execution);
        if (fits.Fits.All(fit => fit.Failure is not null))
        {
            IEnumerable<string> reasons = fits.Fits.Select(fit => $"{fit.Label}: {fit.Failure}");
            throw new InputException($"No model could be fitted, so there is no result. {string.Join(' ', reasons)}");
        }
        report.Seed = options.Seed;
        report.Add(fits.Notes);
        if (options is { WeightBy: null, Weights: null })
            settings["weights"].Or(Words.Key(fits.Criterion));

        report.Tables.Add(FitTables.Models("models", "The models", fits));
        report.Tables.Add(FitTables.Parameters("parameters", "Parameters", fits, report));
        report.Tables.Add(FitTables.Sources(fits));
        report.Tables.Add(FitTables.Formulas(fits));
        if (FitTables.Inputs("curveInputs", "Waning and ratios, as understood", fits) is { } inputs)
            report.Tables.Add(inputs);
        InputWords.Add(fits, report);
        report.Methods.Topic = FitMethods.Topic;
        report.Methods.AddRange(FitMethods.Of(fits, report.Show));
        DriftReport.AddPrior(fits, "driftPrior", report);
        if (report.Basis.Count == 0)
            report.Basis.Add(Basis(fits, report.Show));
        report.Basis[^1] += Beside(fits, report.Show);
        ElicitationSummary.Add([.. Elicitations(evidence, fits)], report);
        ChangePointReport.Add(fits, report);
        if (compareByArm)
            SharedFamilies.Warn(fits, analysis, report);
        return fits;
    }

    /// <summary>
    /// The fits of an analysis that differs from the first only in keys other than the trial, the models and the
    /// evidence. Whatever its horizon, waning, comparators, weights and the like leave alone is not fitted again.
    /// </summary>
    /// <param name="fits">The first analysis's fits.</param>
    /// <param name="analysis">The other analysis.</param>
    /// <param name="report">Takes the notes of its reading.</param>
    /// <param name="sameBackground">Whether its <c>background</c> is the first's too.</param>
    public static Extrapolation Refit(
        Extrapolation fits, AnalysisFile analysis, Report report, bool sameBackground = false)
    {
        FitOptions options = FitOptionsReader.Read(analysis, fits.Trial, report);
        return fits.With(sameBackground ? options with { Background = fits.Options.Background } : options);
    }

    private static string Basis(Extrapolation fits, Display show)
    {
        IReadOnlyList<Model> models = fits.AveragedModels;
        string by = models is [Model only]
            ? $"one model, {show.Model(only.Name)}"
            : $"an average of {models.Count} models";
        return $"Survival is observed to {show.Time(fits.Trial.LastTime)}, "
            + $"and carried on to {show.Time(fits.Horizon)} by {by}.";
    }

    // What shapes the curves beside the trial and the models; empty where nothing does.
    private static string Beside(Extrapolation fits, Display show)
    {
        List<string> sources = [];
        if (fits.Options.Background is { Apply: not BackgroundUse.None })
            sources.Add("a life table");
        if (fits.Evidence.Count > 0)
            sources.Add($"{Words.Count(fits.Evidence.Count, "source")} of outside evidence");
        if (fits.Adjustments.Waning is { } waning)
        {
            string about = waning.IsFixed ? "" : "about ";
            sources.Add($"waning of the treatment effect from {about}{show.Time(waning.From)}");
        }
        if (fits.Options.Comparators.Count > 0)
        {
            IEnumerable<string> names = fits.Options.Comparators.Select(each => show.Name(each.Name));
            sources.Add($"a hazard ratio for {Words.List(names)}");
        }
        return sources.Count == 0 ? "" : $" The curves also take in {Words.List(sources)}.";
    }

    public static bool HasEndpoint(Report report, Endpoint endpoint) =>
        report.Tables.Exists(table => table.Name == $"{endpoint.Key()}Models");

    /// <summary>Fits progression or treatment, and adds its tables, notes and chart unless they are there.</summary>
    public static Extrapolation AddEndpoint(Extrapolation overall, Endpoint endpoint, Report report)
    {
        Extrapolation fits = overall.For(endpoint);
        string key = endpoint.Key();
        string name = endpoint.Describe();
        if (HasEndpoint(report, endpoint))
            return fits;

        IEnumerable<Note> notes = fits.Trial.Notes.Concat(fits.Notes).Except(overall.Notes).Except(overall.Trial.Notes);
        report.Add(notes.Select(note => note.After($"{Heading(endpoint)}")));
        report.Tables.Add(FitTables.Models($"{key}Models", $"The models of {name}", fits));
        report.Tables.Add(FitTables.Parameters($"{key}Parameters", $"Parameters of {name}", fits, report));
        if (fits.Adjustments.HasComparators)
            report.Tables.Add(FitTables.Inputs($"{key}Inputs", $"Waning and ratios of {name}", fits)!);
        report.Charts.Add(() => FitCharts.OfEndpoint(fits, report.Show));
        InputWords.Add(fits, report);
        report.Methods.Topic = FitMethods.Topic;
        report.Methods.Add(FitMethods.OfEndpoint(fits, overall, report.Show));
        DriftReport.AddPrior(fits, $"{key}DriftPrior", report);
        return fits;
    }

    private static string Heading(Endpoint endpoint) => Words.Capitalised(endpoint.Describe()) + ": ";

    private static IEnumerable<Elicitation> Elicitations(EvidenceSource[] evidence, Extrapolation fits)
    {
        string[] names = EvidenceSource.Names(evidence);
        for (int i = 0; i < evidence.Length; i++)
        {
            if (evidence[i] is Opinion opinion)
                yield return Elicitation.Of(opinion, fits.Trial, names[i]);
        }
    }
}
