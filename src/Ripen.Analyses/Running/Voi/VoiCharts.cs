using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Smoothing;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>
/// The charts of <c>ripen voi</c>. Fitted values are too bulky to keep for every parameter, so the few that are shown
/// are fitted again.
/// </summary>
internal sealed class VoiCharts(PsaSample sample, double[] thresholds, Report report, Execution execution)
{
    private const int MostBars = 20;
    private const int MostCurves = 5;
    private const int MostResiduals = 3;
    private const int ThresholdSteps = 40;
    private const int ResidualGroups = 20;

    private readonly double wtp = thresholds[0];
    private readonly Display show = report.Show;
    private readonly Measure price = Measure.MoneyPer(report.Effect);

    private string At => sample.Increments.HasCosts ? $" at {show.Of(price, wtp)}" : "";

    public IEnumerable<Chart> All(VoiResult[] partial, List<VoiResult> sampled)
    {
        VoiResult[] ranked = VoiResult.Ranked(partial);
        VoiResult[] leaders = [.. ranked.Where(result => result.First.Method != Smooth.MeanOnly).Take(MostCurves)];
        ValueRegression[] fits = [.. leaders.Select(result => sample.Regress(result.Parameters!, execution))];
        if (ranked.Length > 0)
            yield return Bars(ranked);
        if (sample.Increments.HasCosts)
            yield return OverThresholds(leaders, fits);
        for (int k = 0; k < Math.Min(fits.Length, MostResiduals); k++)
            yield return Residuals(k + 1, Label(leaders[k]), fits[k]);

        List<Series> lines = SizePoint.Lines(sampled.Select(result =>
            new SizePoint(result.Study!.Name, result.Patients, result.First.Value, result.First.StandardError)));
        if (lines.Count > 0)
            yield return OverSizes(lines);
    }

    private Chart Bars(VoiResult[] ranked)
    {
        VoiResult[] shown = [.. ranked.Take(MostBars)];
        RegressionValue[] values = [.. shown.Select(result => result.First)];
        double[] ranks = [.. shown.Select((_, rank) => (double)rank)];
        var bars = new Series(null, SeriesKind.Bars, ranks, [.. values.Select(value => value.Value)])
        {
            Lower = [.. values.Select(value => Math.Max(value.Value - Special.Z95 * value.StandardError, 0))],
            Upper = [.. values.Select(value => value.Value + Special.Z95 * value.StandardError)],
        };
        string cut = shown.Length < ranked.Length ? $" The greatest {shown.Length} of {ranked.Length} are shown." : "";
        return new("partial-evpi", $"Partial EVPI{At}", "Partial EVPI per patient", "", [bars])
        {
            Categories = [.. shown.Select(Label)],
            XMeasure = report.Benefit,
            Caption = "The value of knowing each exactly, with 95% limits for simulation error. The EVPI is "
                + $"{show.Of(report.Benefit, sample.Evpi(wtp).Value)}; the parts need not add up to it.{cut}",
        };
    }

    private Chart OverThresholds(VoiResult[] leaders, ValueRegression[] fits)
    {
        double[] grid = DecisionCharts.ThresholdGrid(sample.Outcomes, thresholds, ThresholdSteps);
        List<Series> lines = [Line("EVPI", sample.Evpi) with { Colour = Series.Neutral }];
        for (int k = 0; k < fits.Length; k++)
            lines.Add(Line(Label(leaders[k]), fits[k].At));
        const string Title = "Value of information over thresholds";
        return new("value-by-threshold", Title, "Threshold", "Value per patient", lines)
        {
            Caption = "The EVPI, and the partial EVPI of the leading parameters. "
                + "Each turns sharply where the best option changes.",
            XMeasure = price,
            YMeasure = report.Benefit,
            Markers = [new("Threshold", X: wtp)],
        };

        Series Line(string label, Func<double, InformationValue> valueAt) =>
            new(label, SeriesKind.Line, grid, [.. grid.Select(threshold => valueAt(threshold).Value)]);
    }

    private Chart OverSizes(List<Series> lines) =>
        new("evsi-by-size", $"Value of each study{At}", "Patients in the study", "EVSI per patient affected", lines)
        {
            Caption = "The limits are 95% limits for simulation error. No study can be worth more than the EVPI.",
            YMeasure = report.Benefit,
            LogX = SizePoint.AreWide(lines),
            Markers = [new(null, Y: 0), new("EVPI", Y: sample.Evpi(wtp).Value)],
        };

    private Chart Residuals(int rank, string label, ValueRegression fit)
    {
        (int first, int second) = ClosestContest();
        double[][] fitted = fit.FittedAt(wtp);
        double[][] actual = sample.Outcomes.NetBenefit(wtp);
        double[] gains = [.. fitted[second].Select((value, draw) => value - fitted[first][draw])];
        double[] residuals = [.. gains.Select((gain, draw) => actual[second][draw] - actual[first][draw] - gain)];

        int[] shown = DecisionCharts.SomeRows(gains.Length);
        int[][] groups = [.. Sorting.Order(gains).Chunk((gains.Length + ResidualGroups - 1) / ResidualGroups)];
        Series[] series =
        [
            new("Draws", SeriesKind.Points, Shown(gains), Shown(residuals)),
            new("Mean residual", SeriesKind.Line, GroupMeans(gains), GroupMeans(residuals)) { Colour = Series.Neutral },
        ];
        IReadOnlyList<string> options = sample.Outcomes.Options;
        string axis = $"Fitted net benefit, {show.Name(options[second])} minus {show.Name(options[first])}";
        return new($"residuals-{rank}", $"Residuals of the regression on {label}", axis, "Residual", series)
        {
            Caption = "The mean residual should lie along zero, above all where the fitted value crosses zero. "
                + "The spread may vary.",
            XMeasure = report.Benefit,
            YMeasure = report.Benefit,
            Markers = [new(null, X: 0), new(null, Y: 0)],
        };

        double[] Shown(double[] values) => [.. shown.Select(draw => values[draw])];
        double[] GroupMeans(double[] values) => [.. groups.Select(group => group.Average(draw => values[draw]))];
    }

    // Today's best option and the other that is most often the best, in the options' own order.
    private (int First, int Second) ClosestContest()
    {
        Decision today = sample.Outcomes.Decide(wtp);
        double[] shares = [.. today.ProbabilityBest];
        shares[today.Best] = -1;
        int rival = Decision.BestOf(shares);
        return (Math.Min(today.Best, rival), Math.Max(today.Best, rival));
    }

    private string Label(VoiResult result)
    {
        string[] names = Array.ConvertAll(result.Parameters!, show.Name);
        return names.Length > 4 ? Spelling.Few(names, 3) : string.Join(", ", names);
    }
}
