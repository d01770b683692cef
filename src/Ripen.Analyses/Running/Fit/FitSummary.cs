using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Fits an analysis's models, and reports them as every command that extrapolates does.</summary>
internal static class FitSummary
{
    /// <summary>Fits the models, and adds the <c>models</c>, <c>parameters</c> and <c>sources</c> tables with their notes and methods.</summary>
    public static Extrapolation Fit(AnalysisFile analysis, Trial trial, Report report, Execution execution)
    {
        DriftReader.FillInDefault(analysis);
        Model[] models = DriftReader.WithPrior(ModelReader.Read(analysis.Settings, trial.Unit), analysis.Settings);
        if (!analysis.Settings["inference"].Exists && Array.Find(models, model => model.HasChangePoints) is { } irregular)
        {
            analysis.Settings["inference"].Set("bayes");
            report.Add(Extrapolation.WhyBayesian(irregular));
        }
        FitOptions options = FitOptionsReader.Read(analysis, trial, report);
        EvidenceSource[] evidence = EvidenceReader.Read(analysis, trial, report);
        Extrapolation fits = Extrapolation.Fit(trial, models, evidence, options, execution);
        report.Seed = options.Seed;
        report.Add(fits.Notes);
        if (options is { WeightBy: null, Weights: null })
            analysis.Settings["weights"].Or(Words.Key(Weighting.CriterionFor(fits.Context)));
        report.Tables.Add(Models("models", "The models", fits));
        report.Tables.Add(Parameters("parameters", "Parameters", fits, report));
        report.Tables.Add(Sources(fits));
        report.Tables.Add(Formulas(fits));
        report.Methods.AddRange(FitMethods.Of(fits));
        ElicitationSummary.Add([.. evidence.SelectMany((source, i) => source is Opinion opinion ? [Elicitation.Of(opinion, trial, fits.Context.Evidence[i].Name)] : (Elicitation[])[])], report);
        ChangePointReport.Add(fits, report);
        return fits;
    }

    public static Table Models(string name, string title, Extrapolation fits)
    {
        var table = new Table(
            name, title, "model", "arm", "status", "reason", "parameters", "logLikelihood", "aic", "bic", "dbar", "dic", "waic", "looic", "pml", "ess", "rhat", "weight", "tailEss", "divergences");
        foreach (ModelFit fit in fits.Fits)
        {
            table.AddRow(
                fit.Model.Name, fit.Arm, fit.Failure is null ? "ok" : "failed", fit.Failure, fit.ParameterCount, fit.LogLikelihood, fit.Aic, fit.Bic,
                fit.MeanDeviance, fit.Dic, fit.Waic, fit.Looic, fit.Pml, fit.Ess, fit.Rhat, fit.Weight, fit.TailEss, fit.Divergences);
        }
        return table;
    }

    public static Table Parameters(string name, string title, Extrapolation fits, Report report)
    {
        bool shown = report.Command == "fit" && fits.Fits.Sum(fit => fit.Parameters.Count) <= 16;
        var table = new Table(name, title, "model", "arm", "name", "estimate", "mean", "median", "lower", "upper", "ess", "mcse") { InTerminal = _ => shown };
        foreach (ModelFit fit in fits.Fits)
        {
            foreach (ParameterEstimate parameter in fit.Parameters)
            {
                Estimate value = parameter.Estimate;
                table.AddRow(fit.Model.Name, parameter.Arm, parameter.Name, value.Value, value.Mean, value.Median, value.Lower, value.Upper, parameter.Ess, value.StandardError);
            }
        }
        return table;
    }

    private static Table Sources(Extrapolation fits)
    {
        var table = new Table("sources", "Fit to each source", "model", "arm", "source", "logLikelihood", "dbar", "dic") { InTerminal = _ => fits.Context.Evidence.Count > 0 };
        foreach (ModelFit fit in fits.Fits)
        {
            foreach (SourceFit source in fit.Sources)
                table.AddRow(fit.Model.Name, fit.Arm, source.Source, source.LogLikelihood, source.MeanDeviance, source.Dic);
        }
        return table;
    }

    // Signs and scales differ between packages, so parameters never travel without their formula.
    private static Table Formulas(Extrapolation fits)
    {
        var table = new Table("formulas", "What the parameters mean", "model", "arm", "formula") { InTerminal = _ => false };
        foreach (IGrouping<string, ModelFit> model in fits.Fits.Where(fit => fit.Failure is null).GroupBy(fit => fit.Model.Name))
        {
            bool alike = model.All(fit => fit.Definition == model.First().Definition);
            foreach (ModelFit fit in alike ? model.Take(1) : model)
                table.AddRow(model.Key, alike ? null : fit.Arm, fit.Definition);
        }
        return table;
    }
}
