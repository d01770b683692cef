using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// What a spreadsheet model needs of the fits: probabilities by cycle, draws of the parameters, and a sheet of live
/// formulas for each model.
/// </summary>
internal static class ModelExports
{
    /// <summary>A spreadsheet model rarely takes more draws than this.</summary>
    public const int MostDraws = 10_000;

    private const int MostCycles = 20_000;

    public static void Add(Extrapolation fits, Setting settings, Report report)
    {
        double[] times = CycleEnds(settings["cycle"], fits.Trial.Unit, fits.Horizon);
        // The economic model's sheets refer to the models', so where there is one they are made together.
        if (!settings["economics"].Exists)
            report.Sheets.Add(() => LiveSheets(fits, times, new(), report.Show).Select(sheet => sheet.Finish()));
        report.Exports.Add(() => [Cycles(fits, times)]);
        report.Exports.Add(() => ParameterDraws(fits, report.Show));
    }

    /// <summary>
    /// Adds the economic model as live sheets, with those of every endpoint's models, and their draws.
    /// </summary>
    public static void AddEconomicModel(
        EconomicResults results, Extrapolation fits, double wtp, Setting settings, Report report)
    {
        double[] times = CycleEnds(settings["cycle"], fits.Trial.Unit, fits.Horizon);
        report.Sheets.Add(() => EconomicWorkbook.Sheets(results, fits, wtp, times, report.Show));
        foreach (Endpoint endpoint in Endpoints.Secondary.Where(results.Ledger.Model.Needs))
            report.Exports.Add(() => ParameterDraws(fits.For(endpoint), report.Show));
    }

    /// <summary>A sheet for each model that could be fitted.</summary>
    public static List<LiveSheet> LiveSheets(Extrapolation fits, double[] cycleEnds, SheetNames names, Display show) =>
        [.. Samples(fits).Select(each => new LiveSheet(each.Samples, fits, cycleEnds, names, show))];

    private static IEnumerable<Table> ParameterDraws(Extrapolation fits, Display show) =>
        Samples(fits).Select(each => ParameterDraws(each.Samples, each.Draws, show));

    private static CurveDraws? Draws(Extrapolation fits, Model? model) =>
        fits.Draw(model?.Name, Math.Min(fits.Options.Draws, MostDraws));

    private static IEnumerable<(List<FitSample> Samples, CurveDraws Draws)> Samples(Extrapolation fits)
    {
        foreach (Model model in fits.Models)
        {
            if (Draws(fits, model) is { } draws && FitSample.Of(draws, model).ToList() is { Count: > 0 } samples)
                yield return (samples, draws);
        }
    }

    private static double[] CycleEnds(Setting cycle, TimeUnit unit, double horizon)
    {
        const double Rounding = 1e-9;
        double length = cycle.Or("1 month").Time(unit);
        double count = Math.Ceiling(horizon / length - Rounding);
        if (!(count <= MostCycles))
            throw cycle.Error($"The horizon may hold at most {Words.Number(MostCycles)} cycles. Make it longer.");
        return [.. Enumerable.Range(0, (int)Math.Max(count, 1) + 1).Select(i => i * length)];
    }

    private static Table Cycles(Extrapolation fits, double[] times)
    {
        string basis = fits.IsBayesian ? "from the posterior mean of survival" : "at the estimates";
        string title = $"Survival at the end of each cycle and the probability of dying in it, {basis}";
        var table = new Table("cycles", title, "model", "arm", "cycle", "time", "survival", "transitionProbability");
        foreach (Model? model in fits.Models.Append(null))
        {
            // The curve at the estimates is the same however few draws are made.
            CurveDraws? central = fits.IsBayesian ? null : fits.Draw(model?.Name, Replicates.Count)?.Central();
            foreach (DrawBlock block in (central ?? Draws(fits, model))?.Blocks ?? [])
            {
                Matrix cumulative = block.CumulativeOfMean(times);
                foreach ((int place, int arm) in block.Arms.Index())
                {
                    string name = model?.Name ?? Extrapolation.AverageName;
                    if (model is null || fits.Covers(model, arm))
                        AddArm(name, fits.Trial.Arms[arm].Name, cumulative.Row(place));
                }
            }
        }
        return table;

        void AddArm(string model, string arm, ReadOnlySpan<double> cumulative)
        {
            for (int i = 0; i < times.Length; i++)
            {
                object? dying = i == 0 ? null : Transition.Probability(cumulative[i - 1], cumulative[i]);
                table.AddRow(model, arm, i, times[i], Math.Exp(-cumulative[i]), dying);
            }
        }
    }

    private static Table ParameterDraws(List<FitSample> samples, CurveDraws draws, Display show)
    {
        string model = samples[0].Fit.Model.Name;
        IEnumerable<string> names = samples
            .SelectMany(sample => sample.Parameters(Expr.Parameters(sample.Points.Columns)))
            .Select(parameter => ParameterCells.Label(parameter, draws.Trial));
        string[] inputs = [.. draws.Inputs.Select(input => input.Name)];
        Endpoint endpoint = draws.Trial.Endpoint;
        string name = endpoint == Endpoint.Overall ? $"draws-{model}" : $"draws-{endpoint.Key()}-{model}";
        string title = $"{show.Model(model)}, {endpoint.Describe()}: draws of its parameters";
        string[] columns = ["draw", .. names, .. inputs];
        Matrix[] parameters = [.. samples.Select(sample => sample.NaturalDraws())];
        double[][] inputValues = Array.ConvertAll(inputs, draws.InputValues);
        var numbers = new Matrix(draws.Count, columns.Length);
        for (int draw = 0; draw < draws.Count; draw++)
        {
            int column = 0;
            numbers[draw, column++] = draw + 1;
            foreach (Matrix ofFit in parameters)
            {
                foreach (double value in ofFit.Row(draw))
                    numbers[draw, column++] = value;
            }
            foreach (double[] values in inputValues)
                numbers[draw, column++] = values[draw];
        }
        return new(name, title, columns) { Numbers = numbers };
    }
}
