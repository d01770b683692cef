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

    // Eight directions usually hold all that matters. But the one that decides may come after many that are better
    // informed, as a tail does after the stretches of a Kaplan-Meier curve. So there are more, up to a limit, for as
    // long as the last has this much signal.
    private const double StrongSignal = 0.05;
    private const int MostDirections = 32;
    private const float LeastEvents = 1e-6f;

    // Added to the information, which is about 1, so that a future with no exposure has a score.
    private const float Cushion = 0.1f;

    // The cells with any exposure, and their usual hazards.
    private readonly int[] cells;
    private readonly float[] rates;

    // For each block of eight directions, and in each of those cells, their φ and φ²/2 side by side.
    private readonly float[][] changes;
    private readonly float[][] halfSquares;

    public Scores(Pilot pilot, CellRange range, int look)
    {
        float[] noiseScales = range.In(pilot.ExpectedEvents[look]).ToArray();
        for (int k = 0; k < noiseScales.Length; k++)
            noiseScales[k] = noiseScales[k] > LeastEvents ? MathF.Sqrt(noiseScales[k]) : 0;
        Directions directions = Informed(pilot, range, noiseScales);
        Count = directions.Sizes.TakeWhile(size => size > LeastSignal * Math.Min(1, directions.Sizes[0])).Count();

        cells = [.. Enumerable.Range(range.Start, range.Length).Where(cell => noiseScales[cell - range.Start] > 0)];
        rates = new float[cells.Length];
        changes = new float[SingleMath.Padded(Count) / Singles.Width][];
        halfSquares = new float[changes.Length][];
        for (int block = 0; block < changes.Length; block++)
        {
            changes[block] = new float[cells.Length * Singles.Width];
            halfSquares[block] = new float[cells.Length * Singles.Width];
        }
        for (int i = 0; i < cells.Length; i++)
        {
            int k = cells[i] - range.Start;
            rates[i] = pilot.Rates[cells[i]];
            for (int direction = 0; direction < Count; direction++)
            {
                (int block, int lane) = Math.DivRem(direction, Singles.Width);
                float change = directions.Vectors[direction][k] / noiseScales[k];
                changes[block][i * Singles.Width + lane] = change;
                halfSquares[block][i * Singles.Width + lane] = change * change / 2;
            }
        }
    }

    /// <summary>The number of scores.</summary>
    public int Count { get; }

    /// <summary>Writes one future's scores, the best informed first, at its place in a column for each.</summary>
    public void Write(CellData data, float[][] columns, int draw)
    {
        for (int block = 0; block < changes.Length; block++)
            WriteBlock(block, data, columns.AsSpan(block * Singles.Width), draw);
    }

    private static Directions Informed(Pilot pilot, CellRange range, float[] noiseScales)
    {
        int most = Singles.Width;
        Directions directions = pilot.Components(range, noiseScales, most);
        while (most < MostDirections && directions.Sizes.Length == most && directions.Sizes[^1] > StrongSignal)
        {
            most *= 2;
            directions = pilot.Components(range, noiseScales, most);
        }
        return directions;
    }

    private void WriteBlock(int block, CellData data, ReadOnlySpan<float[]> columns, int draw)
    {
        int[] active = cells;
        Span<Floats> change = Singles.AsLanes(changes[block])[..active.Length];
        Span<Floats> halfSquare = Singles.AsLanes(halfSquares[block])[..active.Length];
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
        for (int direction = 0; direction < Math.Min(columns.Length, Singles.Width); direction++)
            columns[direction][draw] = estimates[direction];
    }
}
