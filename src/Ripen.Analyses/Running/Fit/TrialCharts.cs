using Ripen.Analyses.Reports;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Charts of a trial's own data, which guide the choice of a model. Arm i has colour i.</summary>
internal static class TrialCharts
{
    private const string Time = "Time";
    private const int ConditionalPoints = 200;

    // The trend of the residuals: its points, the fewest deaths that it needs, and its width as a share of the deaths.
    private const int TrendPoints = 60;
    private const int FewestForTrend = 10;
    private const double TrendWidth = 0.12;

    public static IEnumerable<Chart> All(Trial trial, KaplanMeier[] curves, ArmContrast[] contrasts, Display show)
    {
        Series[] ByArm(Func<int, Series> series) => [.. Enumerable.Range(0, curves.Length).Select(series)];
        Series[] cumulative = ByArm(i => CumulativeHazard(trial, i, curves[i]));
        Series[] hazards = ByArm(i => Hazard(trial, i, limits: true));
        Series[] conditional = ByArm(i => Conditional(trial, i, curves[i]));
        Chart[] diagnostics =
        [
            new("cumulative-hazard", "Cumulative hazard", Time, "Cumulative hazard", cumulative)
            {
                Caption = "Nelson-Aalen estimates. A straight line means a constant hazard, and a bend a change in it.",
            },
            LogCumulativeHazards(ByArm(i => LogCumulativeHazard(trial, i, curves[i]))),
            new("smoothed-hazard", "Smoothed hazard", Time, "Hazard", hazards)
            {
                Caption = "Local estimates with 95% limits, while ten or more patients remain. "
                    + "A model should be able to take this shape.",
                YMeasure = Measure.Rate,
            },
            new("conditional-survival", "One-year conditional survival", Time, "Living one more year", conditional)
            {
                Caption = "Among patients alive at each time, the Kaplan-Meier share who live another year, "
                    + "while ten or more remain.",
                YMeasure = Measure.Share,
            },
            .. contrasts.Select((contrast, i) => Schoenfeld(trial, i + 1, contrast, show)),
        ];
        return [Survival(trial), .. Drawable(diagnostics)];
    }

    /// <summary>The charts that test proportional hazards, for an endpoint whose other charts come with its fits.</summary>
    public static IEnumerable<Chart> Proportionality(Trial trial, Display show)
    {
        int[] arms = [.. Enumerable.Range(0, trial.Arms.Count).Where(i => trial.Arms[i].HasPatients)];
        Series[] lines = Array.ConvertAll(arms, i => LogCumulativeHazard(trial, i, KaplanMeier.Of(trial.Arms[i])));
        IEnumerable<Chart> residuals = arms
            .Where(i => i > 0 && trial.Control.HasPatients)
            .Select(i => Schoenfeld(trial, i, ArmContrast.Of(trial.Arms[i], trial.Control), show));
        return Drawable([LogCumulativeHazards(lines), .. residuals]);
    }

    /// <summary>The Kaplan-Meier curve of every arm that has patients, with limits and numbers at risk.</summary>
    public static Chart Survival(Trial trial)
    {
        double[] times = Ticks.Even(0, trial.LastTime > 0 ? trial.LastTime : 1, trial.Unit == TimeUnit.Months);
        RiskRow AtRisk(Arm arm)
        {
            Func<double, int> count = new RiskSet(arm).AtRisk;
            return new(arm.Name, times, [.. times.Select(count)]) { CountAt = count };
        }

        IEnumerable<int> arms = Enumerable.Range(0, trial.Arms.Count).Where(i => trial.Arms[i].HasPatients);
        Series[] curves = [.. arms.Select(i => Survival(trial, i, limits: true))];
        return new("kaplan-meier", "Observed survival", Time, "Survival", curves)
        {
            Caption = "Kaplan-Meier estimates with 95% limits, a tick for each censored patient, "
                + "and the numbers at risk.",
            XMeasure = Measure.Time,
            YMeasure = Measure.Share,
            XRange = (0, trial.LastTime),
            YRange = (0, 1),
            AtRisk = [.. arms.Select(i => AtRisk(trial.Arms[i]))],
        };
    }

    /// <summary>One arm's Kaplan-Meier curve, from 0 to its last time; empty where it has no patients.</summary>
    public static Series Survival(Trial trial, int armIndex, bool limits = false)
    {
        Arm arm = trial.Arms[armIndex];
        if (!arm.HasPatients)
            return new(arm.Name, SeriesKind.Step, [], []) { Colour = armIndex };

        var curve = KaplanMeier.Of(arm);
        double[] censored = [.. arm.Patients.Where(patient => !patient.Event).Select(patient => patient.Time)];
        return new(arm.Name, SeriesKind.Step, [0, .. curve.Times, curve.LastTime], Held(1, curve.Survival))
        {
            Colour = armIndex,
            Lower = limits ? Held(1, curve.Lower) : null,
            Upper = limits ? Held(1, curve.Upper) : null,
            TicksAt = limits ? Sorting.Distinct(censored) : [],
        };
    }

    /// <summary>One arm's smoothed hazard; empty where it has too few deaths.</summary>
    public static Series Hazard(Trial trial, int arm, bool limits = false)
    {
        var smooth = SmoothedHazard.Of(trial.Arms[arm]);
        return new(trial.Arms[arm].Name, SeriesKind.Line, [.. smooth.Times], [.. smooth.Hazard])
        {
            Colour = arm,
            Lower = limits ? [.. smooth.Lower] : null,
            Upper = limits ? [.. smooth.Upper] : null,
        };
    }

    private static IEnumerable<Chart> Drawable(Chart[] charts) => charts
        .Where(chart => chart.Series.Any(series => series.X.Length > 1))
        .Select(chart => chart with { XMeasure = Measure.Time });

    private static Chart LogCumulativeHazards(Series[] lines) =>
        new("log-cumulative-hazard", "Log-cumulative hazard", Time, "Cumulative hazard", lines)
        {
            Caption = "Both axes are logarithmic. Straight lines suit a Weibull model, "
                + "and parallel lines proportional hazards.",
            LogX = true,
            LogY = true,
        };

    private static double[] Held(double first, IReadOnlyList<double> values) =>
        [first, .. values, values.Count > 0 ? values[^1] : first];

    private static Series CumulativeHazard(Trial trial, int arm, KaplanMeier curve)
    {
        double[] times = [0, .. curve.Times, curve.LastTime];
        return new(trial.Arms[arm].Name, SeriesKind.Step, times, Held(0, curve.CumulativeHazard)) { Colour = arm };
    }

    private static Series LogCumulativeHazard(Trial trial, int arm, KaplanMeier curve) =>
        new(trial.Arms[arm].Name, SeriesKind.Step, [.. curve.Times], [.. curve.CumulativeHazard]) { Colour = arm };

    private static Series Conditional(Trial trial, int arm, KaplanMeier curve)
    {
        double year = trial.Unit.PerYear();
        double last = new RiskSet(trial.Arms[arm]).LastTimeWith(SmoothedHazard.FewestAtRisk) - year;
        int points = last > 0 ? ConditionalPoints : 0;
        double[] times = [.. Enumerable.Range(0, points).Select(i => last * i / points)];
        double[] shares = [.. times.Select(time => curve.ConditionalSurvival(time, time + year))];
        return new(trial.Arms[arm].Name, SeriesKind.Line, times, shares) { Colour = arm };
    }

    private static Chart Schoenfeld(Trial trial, int arm, ArmContrast contrast, Display show)
    {
        string name = trial.Arms[arm].Name;
        double[] times = [.. contrast.ResidualTimes];
        double[] residuals = [.. contrast.SchoenfeldResiduals];
        Series points = new("Residuals", SeriesKind.Points, times, residuals) { Colour = Series.Neutral };
        Series trend = LocalMean(times, residuals) with { Colour = arm };
        string title = $"Schoenfeld residuals: {show.Name(name)} against {show.Name(trial.Control.Name)}";
        return new($"schoenfeld-{name}", title, Time, "Log hazard ratio", [points, trend])
        {
            Caption = "A level trend means proportional hazards (p = "
                + $"{Words.Number(contrast.ProportionalHazardsP, 2)}).",
            Markers = [new("Cox estimate", Y: Math.Log(contrast.HazardRatio))],
        };
    }

    // A kernel mean over the order of the deaths, so that every part of the line rests on as many of them.
    // With kernel weights k, its variance is Var(residual)·Σk²/(Σk)².
    private static Series LocalMean(double[] times, double[] values)
    {
        int count = times.Length < FewestForTrend ? 0 : Math.Min(TrendPoints, times.Length);
        var at = new double[count];
        var means = new double[count];
        var lower = new double[count];
        var upper = new double[count];
        double variance = count > 0 ? Statistics.Variance(values) : 0;
        for (int point = 0; point < count; point++)
        {
            int centre = (int)((long)point * (times.Length - 1) / (count - 1));
            double total = 0;
            double squares = 0;
            double sum = 0;
            for (int i = 0; i < values.Length; i++)
            {
                double distance = (i - centre) / (TrendWidth * values.Length);
                double weight = Math.Exp(-0.5 * distance * distance);
                total += weight;
                squares += weight * weight;
                sum += weight * values[i];
            }
            double reach = Special.Z95 * Math.Sqrt(variance * squares) / total;
            at[point] = times[centre];
            means[point] = sum / total;
            lower[point] = means[point] - reach;
            upper[point] = means[point] + reach;
        }
        return new("Trend", SeriesKind.Line, at, means) { Lower = lower, Upper = upper };
    }
}
