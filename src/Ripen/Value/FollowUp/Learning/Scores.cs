using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>
/// The summaries that the likelihood chooses for one endpoint of one arm, at one follow-up. With dₖ events in cell k
/// and eₖ expected at the usual hazard, the score for a change φ in the log hazard is Σ φₖ(dₖ − eₖ). The changes are
/// those along which today's draws differ most, measured against the noise of the new data. Each score is divided by
/// its information, Σ φₖ²(dₖ + eₖ)/2, which makes it nearly the estimate of that change.
/// </summary>
internal sealed class Scores
{
    // Directions with less signal than this, against the noise or against the first direction, are dropped.
    private const double LeastSignal = 0.002;
    private const float LeastEvents = 1e-6f;

    // Added to the information, which is about 1, so that a future with no exposure has a score.
    private const float Cushion = 0.1f;

    // The cells with any exposure; their usual hazards; and in each, φ and φ²/2 for all the directions side by side.
    private readonly int[] cells;
    private readonly float[] rates;
    private readonly float[] changes;
    private readonly float[] halfSquares;

    public Scores(Pilot pilot, CellRange range, int look)
    {
        float[] noiseScales = range.In(pilot.ExpectedEvents[look]).ToArray();
        for (int k = 0; k < noiseScales.Length; k++)
            noiseScales[k] = noiseScales[k] > LeastEvents ? MathF.Sqrt(noiseScales[k]) : 0;
        Directions directions = pilot.Components(range, noiseScales);
        Count = directions.Sizes.TakeWhile(size => size > LeastSignal * Math.Min(1, directions.Sizes[0])).Count();

        cells = [.. Enumerable.Range(range.Start, range.Length).Where(cell => noiseScales[cell - range.Start] > 0)];
        rates = new float[cells.Length];
        changes = new float[cells.Length * Singles.Width];
        halfSquares = new float[changes.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            int k = cells[i] - range.Start;
            rates[i] = pilot.Rates[cells[i]];
            for (int direction = 0; direction < Count; direction++)
            {
                float change = directions.Vectors[direction][k] / noiseScales[k];
                changes[i * Singles.Width + direction] = change;
                halfSquares[i * Singles.Width + direction] = change * change / 2;
            }
        }
    }

    /// <summary>The number of scores, up to eight.</summary>
    public int Count { get; }

    /// <summary>Writes one future's scores, the best informed first, at its place in a column for each.</summary>
    public void Write(CellData data, float[][] columns, int draw)
    {
        int[] active = cells;
        Span<Floats> change = Singles.AsLanes(changes)[..active.Length];
        Span<Floats> halfSquare = Singles.AsLanes(halfSquares)[..active.Length];
        float[] events = data.Events;
        float[] exposure = data.Exposure;
        Floats score = Floats.Zero;
        Floats information = Vector256.Create(Cushion);
        for (int i = 0; i < active.Length; i++)
        {
            float seen = events[active[i]];
            float expected = rates[i] * exposure[active[i]];
            score = SingleMath.MulAdd(Vector256.Create(seen - expected), change[i], score);
            information = SingleMath.MulAdd(Vector256.Create(seen + expected), halfSquare[i], information);
        }
        Span<float> estimates = stackalloc float[Singles.Width];
        SingleMath.AsLanes(estimates)[0] = score / information;
        for (int direction = 0; direction < columns.Length; direction++)
            columns[direction][draw] = estimates[direction];
    }
}
