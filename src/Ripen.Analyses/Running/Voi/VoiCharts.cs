using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The charts of <c>ripen voi</c>. Fitted values are too bulky to keep for every parameter, so the few that are shown are fitted again.</summary>
internal sealed class VoiCharts(PsaSample sample, PsaOutcomes read, VoiResult[] partial, List<VoiResult> sampled, Execution execution)
{
    private const int MostBars = 20;
    private const int MostCurves = 5;
    private const int MostResiduals = 3;

    private readonly double wtp = read.Thresholds[0];

    private string At => sample.Increments.HasCosts ? $" at {Words.Number(wtp)} a {read.Unit}" : "";

    public IEnumerable<Chart> All()
    {
        VoiResult[] ranked = VoiResult.Ranked(partial), leaders = [.. ranked.Where(result => result.First.Method != "mean").Take(MostCurves)];
        ValueRegression[] fits = [.. leaders.Select(result => sample.Regress(result.Parameters!, execution))];
        if (ranked.Length > 0)
            yield return Bars(ranked);
        if (sample.Increments.HasCosts)
            yield return OverThresholds(leaders, fits);
        for (int k = 0; k < Math.Min(fits.Length, MostResiduals); k++)
            yield return Residuals(k + 1, Label(leaders[k]), fits[k]);
        List<Series> sizes = SampleSizeSummary.BySize(sampled.Select(result => new SizedStudy(result.Study!.Name, result.Patients, 0, result.First)),
            study => study.Evsi.Value, study => study.Evsi.StandardError);
        if (sizes.Count > 0)
        {
            yield return new("evsi-by-size", $"Value of each study{At}", "Patients in the study", "EVSI, a patient affected", sizes)
            {
                Caption = "The limits are 95% limits for simulation error. No study can be worth more than the EVPI.",
                LogX = SampleSizeSummary.IsWide(sizes),
                Markers = [new(null, Y: 0), new("EVPI", Y: sample.Evpi(wtp).Value)],
            };
        }
    }

    private Chart Bars(VoiResult[] ranked)
    {
        VoiResult[] shown = [.. ranked.Take(MostBars)];
        Series bars = new(null, SeriesKind.Bars, [.. shown.Select((_, place) => (double)place)], [.. shown.Select(result => result.First.Value)])
        {
            Lower = [.. shown.Select(result => Math.Max(result.First.Value - Special.Z95 * result.First.StandardError, 0))],
            Upper = [.. shown.Select(result => result.First.Value + Special.Z95 * result.First.StandardError)],
        };
        return new("partial-evpi", $"Partial EVPI{At}", "Partial EVPI, a patient", "", [bars])
        {
            Leads = true,
            Categories = [.. shown.Select(Label)],
            Caption = $"The value of knowing each exactly, with 95% limits for simulation error. The EVPI is {Words.Number(sample.Evpi(wtp).Value)}; the parts need not add up to it."
                + (shown.Length < ranked.Length ? $" The greatest {shown.Length} of {ranked.Length} are shown." : ""),
        };
    }

    private Chart OverThresholds(VoiResult[] leaders, ValueRegression[] fits)
    {
        double[] grid = DecisionCharts.ThresholdGrid(sample.Outcomes, read.Thresholds, 40);
        Series whole = new("EVPI", SeriesKind.Line, grid, [.. grid.Select(threshold => sample.Evpi(threshold).Value)]) { Colour = Series.Neutral };
        return new("value-by-threshold", "Value of information over thresholds", DecisionCharts.ThresholdLabel(read.Unit), "Value, a patient",
            [whole, .. fits.Select((fit, k) => new Series(Label(leaders[k]), SeriesKind.Line, grid, [.. grid.Select(threshold => fit.At(threshold).Value)]))])
        {
            Caption = "The EVPI, and the partial EVPI of the leading parameters. Each turns sharply where the best option changes.",
            Markers = [new("Threshold", X: wtp)],
        };
    }

    // For the option that is most often the best after today's, against today's.
    private Chart Residuals(int rank, string label, ValueRegression fit)
    {
        const int Groups = 20;
        Economics.Decision today = sample.Outcomes.Decide(wtp);
        int best = today.Best, rival = Economics.Decision.BestOf([.. today.ProbabilityBest.Select((share, d) => d == best ? -1 : share)]);
        (int first, int second) = (Math.Min(best, rival), Math.Max(best, rival));
        double[][] fitted = fit.FittedAt(wtp), seen = sample.Outcomes.NetBenefit(wtp);
        double[] x = [.. fitted[second].Select((value, i) => value - fitted[first][i])], y = [.. x.Select((value, i) => seen[second][i] - seen[first][i] - value)];
        int[] rows = DecisionCharts.SomeRows(x.Length);
        int[][] groups = [.. Sorting.Order(x).Chunk((x.Length + Groups - 1) / Groups)];
        return new($"residuals-{rank}", $"Residuals of the regression on {label}", $"Fitted net benefit, {sample.Outcomes.Options[second]} minus {sample.Outcomes.Options[first]}", "Residual",
        [
            new("Draws", SeriesKind.Points, [.. rows.Select(i => x[i])], [.. rows.Select(i => y[i])]),
            new("Mean residual", SeriesKind.Line, [.. groups.Select(group => group.Average(i => x[i]))], [.. groups.Select(group => group.Average(i => y[i]))]) { Colour = Series.Neutral },
        ])
        {
            Caption = "The mean residual should lie along zero, above all where the fitted value crosses zero. The spread may vary.",
            Markers = [new(null, X: 0), new(null, Y: 0)],
        };
    }

    private static string Label(VoiResult result) => result.Parameters!.Length > 4 ? Spelling.Few(result.Parameters, 3) : result.Group!;
}
