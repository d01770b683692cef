using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// The curves of a deterministic analysis: the weighted average of the models at their maxima, with every input at its
/// mean. Where a model has no maximum, the mean over the draws takes the place of that endpoint's curve.
/// </summary>
internal sealed class EstimatedCurves(EndpointDraws curves, Execution execution)
{
    private const int RunLength = 256;

    // By endpoint, its estimate as a single draw; null where it has none, or is not used.
    private readonly Lazy<CurveDraws?>[] atMaxima =
        Array.ConvertAll(Endpoints.All, endpoint => new Lazy<CurveDraws?>(() => curves.Of(endpoint)?.Central()));

    public bool AreAtMaxima => atMaxima.Count(estimate => estimate.Value is not null) == curves.All.Length;

    public bool IsAtMaxima(Endpoint endpoint) => atMaxima[(int)endpoint].Value is not null;

    public double[] Breaks(int arm) => [.. atMaxima.SelectMany(estimate => estimate.Value?.Of(arm).Breaks ?? [])];

    /// <summary>An endpoint's own curve in an arm, before any cap.</summary>
    public double[] Survival(int arm, Endpoint endpoint, double[] times)
    {
        CurveDraws draws = atMaxima[(int)endpoint].Value ?? curves.Of(endpoint)!.AtMeanInputs();
        return MeanSurvival(draws.Of(arm), times);
    }

    private double[] MeanSurvival(DrawBlock block, double[] times)
    {
        var sums = new Matrix((block.Count + RunLength - 1) / RunLength, Simd.Padded(times.Length));
        execution.ForRuns(null, block.Count, block.Readers(times), (start, end, reader) =>
        {
            var survival = new double[sums.Columns];
            for (int draw = start; draw < end; draw++)
            {
                reader.Read(draw);
                reader.Survival(0, survival);
                Simd.AddScaled(sums.Row(start / RunLength), 1, survival);
            }
        }, RunLength);
        return [.. times.Select((_, i) => Statistics.Sum(sums.Column(i)) / block.Count)];
    }
}
