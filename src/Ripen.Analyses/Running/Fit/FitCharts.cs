using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Charts of an extrapolation over the whole horizon.</summary>
internal sealed class FitCharts
{
    private const int Points = 100;

    // More draws would not move a band by the width of a line.
    private const int MostDraws = 2000;

    // A model's line is its estimate, or where it has none the median of so many draws.
    private const int DrawsPerModel = 300;

    // Times go as this power of their place, so they are closer together early on, where curves bend.
    private const double Crowding = 1.6;

    private readonly Extrapolation fits;
    private readonly Display show;
    private readonly Trial trial;
    private readonly double[] times;

    private FitCharts(Extrapolation fits, Display show)
    {
        this.fits = fits;
        this.show = show;
        trial = fits.Trial;
        times = [.. Enumerable.Range(1, Points).Select(i => fits.Horizon * Math.Pow((double)i / Points, Crowding))];
    }

    private IReadOnlyList<Prediction>[] ByModel =>
        field ??= [.. fits.Models.Select(Predicted)];

    public static IEnumerable<Chart> All(Extrapolation fits, Display show)
    {
        var charts = new FitCharts(fits, show);
        bool HasCurves(int arm) => charts.Lines(arm, Quantity.Survival).Any();
        int[] arms = [.. Enumerable.Range(0, fits.Trial.Arms.Count).Where(HasCurves)];
        int[] observed = Array.FindAll(arms, arm => fits.Trial.Arms[arm].HasPatients);

        // A comparator's curves are another arm's times a ratio, which the charts of overall survival show once.
        if (fits.Trial.Endpoint != Endpoint.Overall)
            arms = observed;
        return
        [
            charts.Average(),
            .. observed.Select(charts.WithinTrial),
            .. fits.Models.Count > 1 ? arms.Select(charts.Survival) : [],
            .. arms.Select(charts.Hazards),
            .. arms.Where(arm => arm > 0).Select(charts.Ratios),
            .. TraceCharts.All(fits, show),
        ];
    }

    /// <summary>The same charts for progression-free survival or time on treatment, under names of their own.</summary>
    public static IEnumerable<Chart> OfEndpoint(Extrapolation fits, Display show)
    {
        Endpoint endpoint = fits.Trial.Endpoint;
        string name = endpoint.Describe();
        string share = endpoint == Endpoint.Treatment ? "On treatment" : "Alive and progression-free";
        foreach ((int i, Chart chart) in All(fits, show).Concat(TrialCharts.Proportionality(fits.Trial, show)).Index())
        {
            Chart labelled = chart.YMeasure == Measure.Share ? chart with { YLabel = share } : chart;
            yield return i == 0
                ? labelled with { Name = "extrapolation-" + name.Replace(' ', '-'), Title = $"Extrapolated {name}" }
                : labelled with { Name = $"{endpoint.Key()}-{chart.Name}", Title = $"{chart.Title} ({name})" };
        }
    }

    private IReadOnlyList<Prediction> Predicted(Model model)
    {
        IReadOnlyList<Prediction> few = fits.Predict(model, Replicates.Count, horizon: null, times);
        bool hasEstimates = few.All(each => each.Quantity != Quantity.Survival || !double.IsNaN(each.Estimate.Value));
        return hasEstimates ? few : fits.Predict(model, DrawsPerModel, horizon: null, times);
    }

    private string NameOf(int arm) => show.Name(trial.Arms[arm].Name);

    private Prediction[] Select(IReadOnlyList<Prediction> all, int arm, Quantity quantity)
    {
        bool isContrast = quantity == Quantity.HazardRatio;
        IEnumerable<Prediction> own = all.Where(each => each.Arm == trial.Arms[arm].Name && each.Quantity == quantity);
        return [.. own.Where(each => each.Versus is not null == isContrast)];
    }

    private Chart OverHorizon(string name, string title, string yLabel, Measure y, IReadOnlyList<Series> series) =>
        new(name, title, "Time", yLabel, series) { XMeasure = Measure.Time, YMeasure = y, XRange = (0, fits.Horizon) };

    private Chart Average()
    {
        int draws = Math.Min(fits.Options.Draws, MostDraws);
        IReadOnlyList<Prediction> average = fits.Predict(null, draws, horizon: null, times);
        List<Series> series = [];
        for (int arm = 0; arm < trial.Arms.Count; arm++)
        {
            Estimate[] curve = Array.ConvertAll(Select(average, arm, Quantity.Survival), each => each.Estimate);
            if (curve.Length == 0)
                continue;
            double[] means = [1, .. curve.Select(value => value.Mean)];
            var band = new Series(NameOf(arm), SeriesKind.Line, [0, .. times], means)
            {
                Lower = [1, .. curve.Select(value => value.Lower)],
                Upper = [1, .. curve.Select(value => value.Upper)],
                Colour = arm,
            };
            series.Add(band);
            EvidenceTerm[] marked = [.. fits.Evidence.Where(term => term.Arms[0] == arm && term.Marks.Count > 0)];
            foreach ((int i, EvidenceTerm term) in marked.Index())
                series.Add(Marks(term, band) with { Colour = i == 0 ? arm : trial.Arms.Count + series.Count });
        }
        for (int arm = 0; arm < trial.Arms.Count; arm++)
            series.AddRange(KaplanMeier(arm).Select(steps => steps with { Label = null, Colour = arm }));
        Series[] later = [.. LaterData.Curves(trial)];
        series.AddRange([.. later, .. Population(Quantity.Survival)]);

        string source = fits.AveragedModels.Count > 1 ? " of the model average" : "";
        string caption = $"The mean of the draws{source}, with 95% limits. "
            + "The steps are the Kaplan-Meier estimates.";
        if (later.Length > 0)
            caption += LaterData.Caption;
        if (fits.Evidence.Any(term => term.Marks.Any(mark => mark.From > 0)))
            caption += " Evidence on conditional survival is drawn from the curve at the start of its interval.";
        Chart chart = OverHorizon("extrapolation", "Extrapolated survival", "Survival", Measure.Share, series);
        return chart with { Caption = caption, XRange = (0, EndOfCurves(series)), YRange = (0, 1) };
    }

    // An endpoint that everyone has long reached, as time on treatment often is, would leave most of the chart empty.
    private double EndOfCurves(List<Series> series)
    {
        const double Visible = 0.002;
        const double Margin = 1.2;
        double end = trial.LastTime;
        foreach (Series curve in series.Where(each => each.Upper is not null || each.Kind == SeriesKind.Step))
        {
            int last = Array.FindLastIndex(curve.Upper ?? curve.Y, alive => alive > Visible);
            end = Math.Max(end, last < 0 ? 0 : curve.X[last]);
        }
        return Math.Min(fits.Horizon, Margin * end);
    }

    private static Series Marks(EvidenceTerm term, Series curve)
    {
        SurvivalMark[] marks = [.. term.Marks.Where(mark => mark.Time <= curve.X[^1])];
        double[] at = Array.ConvertAll(marks, mark => mark.Time);
        return new($"Evidence: {term.Name}", SeriesKind.Points, at, Scaled(mark => mark.Survival))
        {
            Lower = Scaled(mark => mark.Lower),
            Upper = Scaled(mark => mark.Upper),
        };

        double[] Scaled(Func<SurvivalMark, double> select) =>
            Array.ConvertAll(marks, mark => select(mark) * AliveAt(mark.From));

        double AliveAt(double time)
        {
            int next = Math.Max(1, Sorting.CountBelow(curve.X, time));
            double share = (time - curve.X[next - 1]) / (curve.X[next] - curve.X[next - 1]);
            return double.Lerp(curve.Y[next - 1], curve.Y[next], share);
        }
    }

    private static Series Observed(Series series, string label) =>
        series with { Label = label, Colour = Series.Neutral };

    // None for a comparator.
    private Series[] KaplanMeier(int arm) =>
        trial.Arms[arm].HasPatients ? [Observed(TrialCharts.Survival(trial, arm), "Kaplan-Meier")] : [];

    private Chart Survival(int arm)
    {
        Series[] series = [.. Lines(arm, Quantity.Survival), .. KaplanMeier(arm), .. Population(Quantity.Survival)];
        string title = $"Each model's survival: {NameOf(arm)}";
        return OverHorizon($"models-{trial.Arms[arm].Name}", title, "Survival", Measure.Share, series) with
        {
            Caption = "Models that agree within the trial can part widely beyond it. Weights are in brackets.",
            YRange = (0, 1),
        };
    }

    private Chart WithinTrial(int arm)
    {
        Chart observed = TrialCharts.Survival(trial);
        int place = trial.Arms.Take(arm).Count(earlier => earlier.HasPatients);
        return observed with
        {
            Name = $"fit-{trial.Arms[arm].Name}",
            Title = $"Fit within the trial: {NameOf(arm)}",
            Series = [Observed(observed.Series[place], "Kaplan-Meier"), .. Lines(arm, Quantity.Survival)],
            Caption = "Each model against the Kaplan-Meier estimate and its 95% limits. The axis may not start at 0.",
            YRange = null,
            AtRisk = [observed.AtRisk[place]],
        };
    }

    private Chart Hazards(int arm)
    {
        const double LeastOfTypical = 1.0 / 30;
        const double MostOfTypical = 100;
        Series Smoothed() => Observed(TrialCharts.Hazard(trial, arm), "Smoothed, from the trial");
        Series[] smoothed = trial.Arms[arm].HasPatients ? [Smoothed()] : [];
        Series[] series = [.. Lines(arm, Quantity.Hazard), .. smoothed, .. Population(Quantity.Hazard)];
        Arm fitted = trial.Arms[fits.Adjustments.FittedArm(arm)];
        double typical = fitted.Events / fitted.Patients.Sum(patient => patient.Time - patient.Entry);
        string title = $"Each model's hazard: {NameOf(arm)}";
        return OverHorizon($"hazards-{trial.Arms[arm].Name}", title, "Hazard", Measure.Rate, series) with
        {
            Caption = "Ask whether each shape is clinically plausible beyond the trial.",
            LogY = true,
            YRange = typical > 0 ? Within(series, typical * LeastOfTypical, typical * MostOfTypical) : null,
        };
    }

    private Chart Ratios(int arm)
    {
        const double MostRatio = 20;
        Series[] series = [.. Lines(arm, Quantity.HazardRatio)];
        Series noEffect = new(null, SeriesKind.Line, [0], [1]);
        string title = $"Implied hazard ratio: {NameOf(arm)} against {NameOf(0)}";
        return OverHorizon($"hazard-ratios-{trial.Arms[arm].Name}", title, "Hazard ratio", Measure.Ratio, series) with
        {
            Caption = "The treatment effect that each model assumes, within the trial and beyond it.",
            LogY = true,
            YRange = Within([.. series, noEffect], 1 / MostRatio, MostRatio),
            Markers = [new("No effect", Y: 1), new("End of the trial", X: trial.LastTime)],
        };
    }

    // The range of the values, less any part that a runaway curve would stretch it to.
    private static (double, double) Within(Series[] series, double least, double most)
    {
        const double Margin = 1.2;
        IEnumerable<double> finite = series.SelectMany(each => each.Y).Where(double.IsFinite);
        double middle = Math.Sqrt(least * most);
        double[] values = [.. finite.DefaultIfEmpty(middle).Select(value => Math.Clamp(value, least, most))];
        return (values.Min() / Margin, values.Max() * Margin);
    }

    // A line for each model of the arm.
    private IEnumerable<Series> Lines(int arm, Quantity quantity)
    {
        foreach ((int i, Model model) in fits.Models.Index())
        {
            Prediction[] curve = Select(ByModel[i], arm, quantity);
            if (curve.Length == 0)
                continue;

            // A ratio of two arms that are weighted apart has no one weight.
            double weight = fits.WeightOf(model, arm);
            bool isWeighted = fits.Models.Count > 1 && (quantity != Quantity.HazardRatio || fits.IsJoint);
            string label = show.Model(model.Name) + (isWeighted ? $" ({Words.Percent(Math.Round(weight, 3))})" : "");
            static double Centre(Estimate estimate) => double.IsNaN(estimate.Value) ? estimate.Median : estimate.Value;
            double[] values = Array.ConvertAll(curve, each => Centre(each.Estimate));
            Series line = quantity == Quantity.Survival
                ? new(label, SeriesKind.Line, [0, .. times], [1, .. values])
                : new(label, SeriesKind.Line, times, values);
            yield return line with { Colour = i, Emphasis = isWeighted ? weight : null };
        }
    }

    private Series[] Population(Quantity quantity)
    {
        if (fits.Adjustments.Population is not { } population || trial.Endpoint == Endpoint.Treatment)
            return [];
        Hazard general = population.At(times);
        double[] values = (quantity == Quantity.Survival ? general.Survival : Expr.Exp(general.Log)).Values!;
        return [new("General population", SeriesKind.Line, times, values) { Colour = Series.Neutral, Dashed = true }];
    }
}
