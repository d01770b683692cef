using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>What a spreadsheet model needs of the fits: probabilities by cycle, draws of the parameters, and a sheet of live formulas for each model.</summary>
internal static class ModelExports
{
    /// <summary>A spreadsheet model rarely takes more draws than this.</summary>
    public const int MostDraws = 10_000;

    private const int MostCycles = 20_000;

    public static void Add(Extrapolation fits, Setting settings, Report report)
    {
        double[] times = CycleEnds(settings["cycle"], fits.Trial.Unit, fits.Context.Options.Horizon);
        CurveDraws? Draws(string? model) => fits.Draw(model, Math.Min(fits.Context.Options.Draws, MostDraws));
        IEnumerable<List<FitSample>> Samples() => fits.Models.Select(model => Draws(model.Name)).OfType<CurveDraws>().Select(draws => FitSample.Of(draws).ToList());

        report.Sheets.Add(() => Samples().Select(samples => LiveSheet.Of(samples, fits.Context, times)));
        report.Exports.Add(() => [Cycles(fits, Draws, times), .. Samples().Select(samples => ParameterDraws(samples, fits.Trial))]);
    }

    private static double[] CycleEnds(Setting cycle, TimeUnit unit, double horizon)
    {
        double length = cycle.Or("1 month").Time(unit);
        double count = Math.Ceiling(horizon / length - 1e-9);
        return count <= MostCycles
            ? [.. Enumerable.Range(0, (int)Math.Max(count, 1) + 1).Select(i => i * length)]
            : throw cycle.Error($"It must be long enough that the horizon holds at most {Words.Number(MostCycles)} cycles.");
    }

    private static Table Cycles(Extrapolation fits, Func<string?, CurveDraws?> drawsOf, double[] times)
    {
        bool atEstimates = !fits.Context.IsBayesian;
        string basis = atEstimates ? "at the estimates" : "from the posterior mean of survival";
        var table = new Table("cycles", $"Survival at the end of each cycle and the probability of dying in it, {basis}",
            "model", "arm", "cycle", "time", "survival", "transitionProbability");
        foreach (string? model in fits.Models.Select(model => model.Name).Append(null))
        {
            foreach (ModelBlock block in (drawsOf(model)?.Blocks ?? []).Cast<ModelBlock>())
            {
                Matrix cumulative = MeanCumulative(atEstimates ? FormulaBlock.Of(block.Arms, block.Central()!) : block, times);
                foreach ((int place, int arm) in block.Arms.Index())
                {
                    for (int i = 0; i < times.Length; i++)
                    {
                        table.AddRow(model ?? Extrapolation.AverageName, fits.Trial.Arms[arm].Name, i, times[i], Math.Exp(-cumulative[place, i]),
                            i == 0 ? null : Transition.Probability(cumulative[place, i - 1], cumulative[place, i]));
                    }
                }
            }
        }
        return table;
    }

    // Minus the log of the mean survival, a row an arm.
    private static Matrix MeanCumulative(DrawBlock block, double[] times)
    {
        var sums = new Matrix(block.Arms.Length, Simd.Padded(times.Length));
        double[] survival = new double[sums.Columns];
        CurveReader reader = block.Readers(times)();
        for (int row = 0; row < block.Count; row++)
        {
            reader.Read(row);
            for (int place = 0; place < sums.Rows; place++)
            {
                reader.Survival(place, survival);
                Simd.AddScaled(sums.Row(place), 1, survival);
            }
        }
        return Matrix.Of(sums.Rows, times.Length, (place, i) => -Math.Log(sums[place, i] / block.Count));
    }

    private static Table ParameterDraws(List<FitSample> samples, Trial trial)
    {
        string model = samples[0].Fit.Model.Name;
        IEnumerable<string> names = samples.SelectMany(sample => sample.Parameters(Expr.Parameters(sample.Points.Columns)))
            .Select(parameter => ParameterCells.Label(parameter, trial));
        var table = new Table($"draws-{model}", $"{model}: draws of its parameters, for probabilistic sensitivity analysis", ["draw", .. names]);
        Matrix[] draws = [.. samples.Select(sample => sample.NaturalDraws())];
        for (int row = 0; row < draws[0].Rows; row++)
            table.AddRow([row + 1, .. draws.SelectMany(each => each.Row(row).ToArray()).Cast<object>()]);
        return table;
    }
}
