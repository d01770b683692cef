using Ripen.Analyses.Reports;
using Ripen.Fitting;

namespace Ripen.Analyses.Running;

/// <summary>For each sampled fit, the chains of the parameter that mixed worst.</summary>
internal static class TraceCharts
{
    private const int MostCharts = 12;

    public static IEnumerable<Chart> All(Extrapolation fits, Display show) => fits.Fits
        .OrderByDescending(fit => fit.Weight)
        .Select(fit => ParameterTrace.OfWorst(fit) is { } trace ? ChartOf(fit, trace, show) : null)
        .OfType<Chart>()
        .Take(MostCharts);

    private static Chart ChartOf(ModelFit fit, ParameterTrace trace, Display show)
    {
        Series ChainOf(double[] values, int i) => new($"Chain {i + 1}", SeriesKind.Line, trace.Draws, values);
        Series[] series = [.. trace.Chains.Select(ChainOf)];
        string name = fit.Arm is null ? fit.Model.Name : $"{fit.Model.Name}-{fit.Arm}";
        return new($"trace-{name}", $"Trace of {show.Say(fit.Subject)}", "Draw", trace.Parameter, series)
        {
            Caption = "The parameter with the fewest effective draws. The chains should overlap, with no trend.",
        };
    }
}
