using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Analyses.Running;

/// <summary>The tables that describe fitted models.</summary>
internal static class FitTables
{
    private const int MostParametersInTerminal = 16;

    public static Table Models(string name, string title, Extrapolation fits)
    {
        var table = new Table(
            name, title, "model", "arm", "status", "reason", "parameters", "logLikelihood", "aic", "bic",
            "dbar", "dic", "waic", "looic", "pml", "ess", "rhat", "weight", "tailEss", "divergences")
        {
            ForReaders = all => [all.With(Ranked(all))],
        };
        foreach (ModelFit fit in fits.Fits)
        {
            string status = fit.Failure is null ? "ok" : "failed";
            table.AddRow(
                fit.Model.Name, fit.Arm, status, fit.Failure, fit.ParameterCount, fit.LogLikelihood, fit.Aic, fit.Bic,
                fit.MeanDeviance, fit.Dic, fit.Waic, fit.Looic, fit.Pml, fit.Ess, fit.Rhat, fit.Weight, fit.TailEss,
                fit.Divergences);
        }
        return table;
    }

    // Arm by arm, from the heaviest model down; among equals, from the best fit.
    private static IEnumerable<object?[]> Ranked(Table models) => models.Rows
        .GroupBy(row => row[models.IndexOf("arm")])
        .SelectMany(arm => arm
            .OrderByDescending(row => Table.Number(row[models.IndexOf("weight")]))
            .ThenBy(row => row[models.IndexOf("reason")] is not null)
            .ThenBy(row => Table.Number(row[models.IndexOf("aic")])));

    // Drift's parameters are its hazard at each of many steps, which a chart shows better.
    private static Table[] WithoutDrift(Table table, Extrapolation fits)
    {
        bool IsDrift(object?[] row) => fits.Models.Any(model => model.IsDrift && model.Name.Equals(row[0]));
        return [table.With(table.Rows.Where(row => !IsDrift(row)))];
    }

    public static Table Parameters(string name, string title, Extrapolation fits, Report report)
    {
        bool shown = report.Command == "fit" && fits.Fits.Sum(fit => fit.Parameters.Count) <= MostParametersInTerminal;
        string[] columns = ["model", "arm", "name", "estimate", "mean", "median", "lower", "upper", "ess", "mcse"];
        var table = new Table(name, title, columns)
        {
            InTerminal = _ => shown,
            Remark = $"The parameters are for time in {Words.Key(fits.Trial.Unit)}.",
            ForReaders = all => WithoutDrift(all, fits),
        };
        foreach (ModelFit fit in fits.Fits)
        {
            foreach (ParameterEstimate parameter in fit.Parameters)
            {
                Estimate value = parameter.Estimate;
                table.AddRow(
                    fit.Model.Name, parameter.Arm, parameter.Name, value.Value, value.Mean, value.Median,
                    value.Lower, value.Upper, parameter.Ess, value.StandardError);
            }
        }
        return table;
    }

    public static Table Sources(Extrapolation fits)
    {
        string[] columns = ["model", "arm", "source", "logLikelihood", "dbar", "dic"];
        var table = new Table("sources", "Fit to each source", columns)
        {
            ForReaders = all => fits.Evidence.Count > 0 ? [all] : [],
        };
        foreach (ModelFit fit in fits.Fits)
        {
            foreach (SourceFit each in fit.Sources)
                table.AddRow(fit.Model.Name, fit.Arm, each.Source, each.LogLikelihood, each.MeanDeviance, each.Dic);
        }
        return table;
    }

    // Signs and scales differ between packages, so parameters never travel without their formula.
    public static Table Formulas(Extrapolation fits)
    {
        string[] columns = ["model", "arm", "formula"];
        var table = new Table("formulas", "What the parameters mean", columns)
        {
            InTerminal = _ => false,
            ForReaders = all => WithoutDrift(all, fits),
        };
        IEnumerable<ModelFit> fitted = fits.Fits.Where(fit => fit.Failure is null);
        foreach (IGrouping<string, ModelFit> model in fitted.GroupBy(fit => fit.Model.Name))
        {
            bool alike = model.All(fit => fit.Definition == model.First().Definition);
            foreach (ModelFit fit in alike ? model.Take(1) : model)
                table.AddRow(model.Key, alike ? null : fit.Arm, fit.Definition);
        }
        return table;
    }

    /// <summary>The times of waning and the ratios, each with its mean and limits; null if there are none.</summary>
    public static Table? Inputs(string name, string title, Extrapolation fits)
    {
        IReadOnlyList<CurveInput> inputs = fits.Adjustments.StatedInputs;
        if (inputs.Count == 0)
            return null;

        var table = new Table(name, title, "input", "distribution", "mean", "lower", "upper");
        foreach ((string input, Distribution value, _) in inputs)
        {
            if (value.IsFixed)
                table.AddRow(input, "fixed", value.Mean, null, null);
            else
                table.AddRow(input, value.ToString(), value.Mean, value.Quantile(0.025), value.Quantile(0.975));
        }

        HashSet<string> times = [.. fits.Adjustments.Waning?.Inputs.Select(input => input.Name) ?? []];
        Measure MeasureOf(object?[] row) => times.Contains((string)row[0]!) ? Measure.Time : Measure.Plain;
        return table
            .Describe("mean", "Mean", MeasureOf)
            .Describe("lower", "Lower 95% limit", MeasureOf)
            .Describe("upper", "Upper 95% limit", MeasureOf);
    }
}
