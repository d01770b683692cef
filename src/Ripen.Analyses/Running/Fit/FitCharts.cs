using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Charts of an extrapolation over the whole horizon.</summary>
internal sealed class FitCharts
{
    private const int Points = 100;
    private const int MostDraws = 20_000;
    private const int MostTraces = 12;

    private readonly Extrapolation fits;
    private readonly Trial trial;
    private readonly double[] times;
    private readonly Prediction[][] byModel;

    private FitCharts(Extrapolation fits)
    {
        (this.fits, trial) = (fits, fits.Trial);
        // Closer together early on, where curves bend.
        times = [.. Enumerable.Range(1, Points).Select(i => Horizon * Math.Pow((double)i / Points, 1.6))];
        byModel = [.. fits.Models.Select(model => Predict(model.Name, 300))];
    }

    private double Horizon => fits.Context.Options.Horizon;

    /// <param name="fits">The models.</param>
    /// <param name="draws">The number of draws behind the table of predictions, so that the band agrees with it.</param>
    /// <param name="endpoint">What they are models of, where that is not overall survival.</param>
    public static IEnumerable<Chart> All(Extrapolation fits, int draws, string? endpoint = null)
    {
        var charts = new FitCharts(fits);
        IEnumerable<int> arms = Enumerable.Range(0, fits.Trial.Arms.Count).Where(arm => charts.ByModel(arm, Quantity.Survival).Any());
        if (endpoint is not null)
            return [charts.Average(draws) with { Name = "extrapolation-" + endpoint.Replace(' ', '-'), Title = $"Extrapolated {endpoint}" }];
        return
        [
            charts.Average(draws),
            .. arms.Select(charts.WithinTrial),
            .. fits.Models.Count > 1 ? arms.Select(charts.Survival) : [],
            .. arms.Select(charts.Hazards),
            .. arms.Where(arm => arm > 0).Select(charts.Ratios),
            .. charts.Traces(),
        ];
    }

    private static double[] Of(IEnumerable<Prediction> predictions, Func<Estimate, double> select, double[] start) => [.. start, .. predictions.Select(each => select(each.Estimate))];

    private Prediction[] Predict(string? model, int draws) => fits.Draw(model, draws) is { } drawn ? Predictions.Of(drawn, null, times, fits.Context.Execution) : [];

    private Prediction[] Select(Prediction[] all, int arm, Quantity quantity) =>
        [.. all.Where(each => each.Arm == trial.Arms[arm].Name && each.Quantity == quantity && each.Versus is null == (quantity != Quantity.HazardRatio))];

    private Chart Average(int draws)
    {
        Prediction[] average = Predict(null, Math.Min(draws, MostDraws));
        List<Series> series = [];
        for (int arm = 0; arm < trial.Arms.Count; arm++)
        {
            if (Select(average, arm, Quantity.Survival) is not { Length: > 0 } curve)
                continue;
            double[] mean = Of(curve, value => value.Mean, [1]);
            series.Add(new(trial.Arms[arm].Name, SeriesKind.Line, [0, .. times], mean) { Lower = Of(curve, value => value.Lower, [1]), Upper = Of(curve, value => value.Upper, [1]), Colour = arm });
            series.AddRange(fits.Context.Evidence.Where(term => term.Arms[0] == arm && term.Marks.Count > 0).Select((term, i) => Marks(term, [0, .. times], mean, i == 0 ? arm : trial.Arms.Count + series.Count)));
        }
        series.AddRange(Enumerable.Range(0, trial.Arms.Count).Select(arm => Observed(TrialCharts.Survival(trial, arm), "Kaplan-Meier")));
        return new("extrapolation", "Extrapolated survival", TrialCharts.TimeLabel(trial), "Survival", [.. series, .. Population(Quantity.Survival)])
        {
            Leads = true,
            Caption = $"The mean of the draws{(fits.Models.Count > 1 ? " of the model average" : "")}, with 95% limits."
                + (fits.Context.Evidence.Any(term => term.Marks.Any(mark => mark.From > 0)) ? " Evidence on conditional survival is drawn from the curve's value at the start of its interval." : ""),
            XRange = (0, Horizon),
            YRange = (0, 1),
        };
    }

    private static Series Marks(EvidenceTerm term, double[] grid, double[] curve, int colour)
    {
        SurvivalMark[] marks = [.. term.Marks.Where(mark => mark.Time <= grid[^1])];
        double[] Scaled(Func<SurvivalMark, double> select) => [.. marks.Select(mark =>
        {
            int next = Math.Max(1, Numerics.Sorting.CountBelow(grid, mark.From));
            return select(mark) * double.Lerp(curve[next - 1], curve[next], (mark.From - grid[next - 1]) / (grid[next] - grid[next - 1]));
        })];
        return new($"Evidence: {term.Name}", SeriesKind.Points, [.. marks.Select(mark => mark.Time)], Scaled(mark => mark.Survival))
        {
            Lower = Scaled(mark => mark.Lower),
            Upper = Scaled(mark => mark.Upper),
            Colour = colour,
        };
    }

    private static Series Observed(Series series, string label) => series with { Label = label, Colour = Series.Neutral };

    private Chart Survival(int arm) => new(
        $"models-{trial.Arms[arm].Name}", $"Each model's survival: {trial.Arms[arm].Name}", TrialCharts.TimeLabel(trial), "Survival",
        [.. ByModel(arm, Quantity.Survival), Observed(TrialCharts.Survival(trial, arm), "Kaplan-Meier"), .. Population(Quantity.Survival)])
    {
        Caption = "Models that agree within the trial can part widely beyond it. Weights are in brackets.",
        XRange = (0, Horizon),
        YRange = (0, 1),
    };

    private Chart WithinTrial(int arm)
    {
        Chart observed = TrialCharts.Survival(trial);
        return new($"fit-{trial.Arms[arm].Name}", $"Fit within the trial: {trial.Arms[arm].Name}", observed.XLabel, observed.YLabel,
            [Observed(observed.Series[arm], "Kaplan-Meier"), .. ByModel(arm, Quantity.Survival)])
        {
            Caption = "Each model against the Kaplan-Meier estimate and its 95% limits. The vertical axis may not start at 0.",
            XRange = observed.XRange,
            AtRisk = [observed.AtRisk[arm]],
        };
    }

    private Chart Hazards(int arm)
    {
        Series[] series = [.. ByModel(arm, Quantity.Hazard), Observed(TrialCharts.Hazard(trial, arm), "Smoothed, from the trial"), .. Population(Quantity.Hazard)];
        double typical = trial.Arms[arm].Events / trial.Arms[arm].Patients.Sum(patient => patient.Time - patient.Entry);
        return new($"hazards-{trial.Arms[arm].Name}", $"Each model's hazard: {trial.Arms[arm].Name}", TrialCharts.TimeLabel(trial), $"Hazard (a {trial.Unit.Singular()})", series)
        {
            Caption = "Ask whether each shape is clinically plausible beyond the trial.",
            LogY = true,
            XRange = (0, Horizon),
            YRange = typical > 0 ? Within(series, typical / 30, typical * 100) : null,
        };
    }

    private Chart Ratios(int arm)
    {
        Series[] series = [.. ByModel(arm, Quantity.HazardRatio)];
        return new($"hazard-ratios-{trial.Arms[arm].Name}", $"Implied hazard ratio: {trial.Arms[arm].Name} against {trial.Control.Name}", TrialCharts.TimeLabel(trial), "Hazard ratio", series)
        {
            Caption = "The treatment effect that each model assumes, within the trial and beyond it.",
            LogY = true,
            XRange = (0, Horizon),
            YRange = Within([.. series, new(null, SeriesKind.Line, [0], [1])], 0.05, 20),
            Markers = [new("No effect", Y: 1), new("End of the trial", X: trial.LastTime)],
        };
    }

    // The range of the values, less any part that a runaway curve would stretch it to.
    private static (double, double) Within(Series[] series, double least, double most)
    {
        double[] values = [.. series.SelectMany(each => each.Y).Where(double.IsFinite).DefaultIfEmpty(Math.Sqrt(least * most)).Select(value => Math.Clamp(value, least, most))];
        return (values.Min() / 1.2, values.Max() * 1.2);
    }

    private IEnumerable<Series> ByModel(int arm, Quantity quantity)
    {
        for (int i = 0; i < byModel.Length; i++)
        {
            if (Select(byModel[i], arm, quantity) is not { Length: > 0 } curve)
                continue;
            ModelFit fit = fits.Fits.First(each => each.Model == fits.Models[i] && each.Arms.Contains(arm));
            string label = byModel.Length == 1 || (quantity == Quantity.HazardRatio && !fits.IsJoint) ? fit.Model.Name : $"{fit.Model.Name} ({Words.Percent(Math.Round(fit.Weight, 3))})";
            bool fromOne = quantity == Quantity.Survival;
            yield return new(label, SeriesKind.Line, fromOne ? [0, .. times] : times, Of(curve, value => double.IsNaN(value.Value) ? value.Median : value.Value, fromOne ? [1] : [])) { Colour = i };
        }
    }

    private IEnumerable<Series> Population(Quantity quantity) => fits.Context.Population?.At(times) is { } population
        ? [new("General population", SeriesKind.Line, times, (quantity == Quantity.Survival ? population.Survival : Expr.Exp(population.Log)).Values!) { Colour = Series.Neutral, Dashed = true }]
        : [];

    // For each sampled fit, the parameter that mixed worst.
    private IEnumerable<Chart> Traces()
    {
        foreach (ModelFit fit in fits.Fits.Where(fit => fit.Posterior is SampledPosterior).OrderByDescending(fit => fit.Weight).Take(MostTraces))
        {
            Inference.Chains chains = ((SampledPosterior)fit.Posterior!).Chains;
            int worst = Enumerable.Range(0, fit.Parameters.Count).MinBy(i => double.IsNaN(fit.Parameters[i].Ess) ? double.MaxValue : fit.Parameters[i].Ess);
            int length = chains.Draws.Rows / chains.Count, step = Math.Max(1, length / 250);
            int[] places = [.. Enumerable.Range(0, length / step).Select(i => i * step)];
            ReportedParameter parameter = fit.Composition!.Parameters(Expr.Parameters(chains.Draws.Columns))[worst];
            Evaluator evaluator = new Formula(parameter.Parameter.Natural(parameter.Working)).NewEvaluator();
            Series[] series = [.. Enumerable.Range(0, chains.Count).Select(chain => new Series($"Chain {chain + 1}", SeriesKind.Line, [.. places.Select(i => i + 1.0)], [.. places.Select(i =>
            {
                evaluator.Evaluate(chains.Draws.Row(Inference.Chains.Start(chain, chains.Count, chains.Draws.Rows) + i));
                return evaluator[0][0];
            })]))];
            yield return new($"trace-{fit.Model.Name}{(fit.Arm is null ? "" : "-" + fit.Arm)}", $"Trace of {fit.Label}", "Draw", parameter.Parameter.Name, series)
            {
                Caption = "The parameter with the fewest effective draws. The chains should overlap, with no drift.",
            };
        }
    }
}
