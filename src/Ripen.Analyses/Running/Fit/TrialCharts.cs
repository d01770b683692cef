using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Charts of a trial's own data, which guide the choice of a model. Arm i has colour i.</summary>
internal static class TrialCharts
{
    public static IEnumerable<Chart> All(Trial trial, KaplanMeier[] curves, ArmContrast[] contrasts)
    {
        Series[] ByArm(Func<int, Series> series) => [.. Enumerable.Range(0, curves.Length).Select(series)];
        string time = TimeLabel(trial);
        Chart[] charts =
        [
            Survival(trial),
            new("cumulative-hazard", "Cumulative hazard", time, "Cumulative hazard", ByArm(i => CumulativeHazard(trial, i, curves[i])))
            {
                Caption = "Nelson-Aalen estimates. A straight line means a constant hazard, and a bend a change in it.",
            },
            new("log-cumulative-hazard", "Log-cumulative hazard", time, "Cumulative hazard", ByArm(i => LogCumulativeHazard(trial, i, curves[i])))
            {
                Caption = "Both axes are logarithmic. Straight lines suit a Weibull model, and parallel lines proportional hazards.",
                LogX = true,
                LogY = true,
            },
            new("smoothed-hazard", "Smoothed hazard", time, $"Hazard (a {trial.Unit.Singular()})", ByArm(i => Hazard(trial, i, limits: true)))
            {
                Caption = "Local estimates with 95% limits, while ten or more patients remain. A model should be able to take this shape.",
            },
            new("conditional-survival", "One-year conditional survival", time, "Probability of living one more year", ByArm(i => Conditional(trial, i, curves[i])))
            {
                Caption = "Among patients alive at each time, the Kaplan-Meier share who live another year, while ten or more remain.",
            },
            .. contrasts.Select((contrast, i) => Schoenfeld(trial, i + 1, contrast)),
        ];
        return charts.Where((chart, i) => i == 0 || chart.Series.Any(series => series.X.Length > 1));
    }

    public static string TimeLabel(Trial trial) => $"Time ({Words.Key(trial.Unit)})";

    /// <summary>Every arm's Kaplan-Meier curve, with limits and numbers at risk.</summary>
    public static Chart Survival(Trial trial)
    {
        double[] times = Ticks.Even(0, trial.LastTime > 0 ? trial.LastTime : 1, trial.Unit == TimeUnit.Months);
        Series[] curves = [.. trial.Arms.Select((_, i) => Survival(trial, i, limits: true))];
        return new("kaplan-meier", "Observed survival", TimeLabel(trial), "Survival", curves)
        {
            Caption = "Kaplan-Meier estimates with 95% limits, and the numbers of patients at risk.",
            XRange = (0, trial.LastTime),
            YRange = (0, 1),
            AtRisk = [.. trial.Arms.Select(arm => new RiskRow(arm.Name, times, [.. times.Select(KaplanMeier.Of(arm).AtRisk)]))],
        };
    }

    /// <summary>One arm's Kaplan-Meier curve, from 0 to its last time.</summary>
    public static Series Survival(Trial trial, int arm, bool limits = false)
    {
        var curve = KaplanMeier.Of(trial.Arms[arm]);
        return new(trial.Arms[arm].Name, SeriesKind.Step, [0, .. curve.Times, curve.LastTime], Held(1, curve.Survival))
        {
            Colour = arm,
            Lower = limits ? Held(1, curve.Lower) : null,
            Upper = limits ? Held(1, curve.Upper) : null,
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

    private static double[] Held(double first, IReadOnlyList<double> values) => [first, .. values, values.Count > 0 ? values[^1] : first];

    private static Series CumulativeHazard(Trial trial, int arm, KaplanMeier curve) =>
        new(trial.Arms[arm].Name, SeriesKind.Step, [0, .. curve.Times, curve.LastTime], Held(0, curve.CumulativeHazard)) { Colour = arm };

    private static Series LogCumulativeHazard(Trial trial, int arm, KaplanMeier curve) =>
        new(trial.Arms[arm].Name, SeriesKind.Step, [.. curve.Times], [.. curve.CumulativeHazard]) { Colour = arm };

    private static Series Conditional(Trial trial, int arm, KaplanMeier curve)
    {
        double year = trial.Unit.PerYear(), last = new RiskSet(trial.Arms[arm].Patients).LastTimeWith(SmoothedHazard.FewestAtRisk) - year;
        double[] times = last > 0 ? [.. Enumerable.Range(0, 200).Select(i => last * i / 200)] : [];
        return new(trial.Arms[arm].Name, SeriesKind.Line, times, [.. times.Select(time => curve.ConditionalSurvival(time, time + year))]) { Colour = arm };
    }

    private static Chart Schoenfeld(Trial trial, int arm, ArmContrast contrast)
    {
        string name = trial.Arms[arm].Name;
        double[] times = [.. contrast.ResidualTimes], residuals = [.. contrast.SchoenfeldResiduals];
        Series[] series = [new("Residuals", SeriesKind.Points, times, residuals) { Colour = Series.Neutral }, LocalMean(times, residuals) with { Colour = arm }];
        return new($"schoenfeld-{name}", $"Schoenfeld residuals: {name} against {trial.Control.Name}", TimeLabel(trial), "Log hazard ratio", series)
        {
            Caption = $"A level trend means proportional hazards (p = {Words.Number(contrast.ProportionalHazardsP, 2)}).",
            Markers = [new("Cox estimate", Y: Math.Log(contrast.HazardRatio))],
        };
    }

    // A kernel mean over the order of the deaths, so that every part of the line rests on as many of them.
    private static Series LocalMean(double[] times, double[] values)
    {
        int count = times.Length < 10 ? 0 : Math.Min(60, times.Length);
        double[] at = new double[count], means = new double[count], lower = new double[count], upper = new double[count];
        double variance = count > 0 ? Numerics.Statistics.Variance(values) : 0;
        for (int point = 0; point < count; point++)
        {
            int centre = (int)((long)point * (times.Length - 1) / (count - 1));
            double total = 0, squares = 0, sum = 0;
            for (int i = 0; i < values.Length; i++)
            {
                double distance = (i - centre) / (0.12 * values.Length), weight = Math.Exp(-0.5 * distance * distance);
                (total, squares, sum) = (total + weight, squares + weight * weight, sum + weight * values[i]);
            }
            double reach = Numerics.Special.Z95 * Math.Sqrt(variance * squares) / total;
            (at[point], means[point], lower[point], upper[point]) = (times[centre], sum / total, sum / total - reach, sum / total + reach);
        }
        return new("Trend", SeriesKind.Line, at, means) { Lower = lower, Upper = upper };
    }
}
