using System.Runtime.CompilerServices;
using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>
/// One drawn curve's cumulative hazard over a stratum's cells, laid out to be inverted for eight patients at once.
/// The cells run down eight columns, so a patient's column is found by comparing with the top row, and each later row
/// is then one shuffle of a vector.
/// </summary>
internal sealed class HazardTable
{
    // Past the last edge time passes so fast that no follow-up sees the event.
    private const float EndlessPace = 1e30f;

    // For each edge: its place in the layout, its time from the first edge, and the cumulative hazard there.
    private readonly int[] places;
    private readonly float[] times;
    private readonly float[] levels;

    // For each cell: its length, what the cumulative hazard gains in it, and the time that a unit of that takes.
    private readonly float[] widths;
    private readonly float[] gains;
    private readonly float[] paces;

    /// <param name="edges">The edges of the cells, in whole vectors.</param>
    public HazardTable(double[] edges)
    {
        int depth = edges.Length / Singles.Width;
        places = new int[edges.Length];
        times = new float[edges.Length];
        levels = new float[edges.Length];
        widths = new float[edges.Length];
        gains = new float[edges.Length];
        paces = new float[edges.Length];
        for (int k = 0; k < edges.Length; k++)
        {
            int place = k % depth * Singles.Width + k / depth;
            places[k] = place;
            times[place] = (float)(edges[k] - edges[0]);
            widths[place] = k + 1 < edges.Length ? (float)(edges[k + 1] - edges[k]) : EndlessPace;
            gains[place] = 1;
        }
    }

    /// <summary>Takes a curve's cumulative hazard at the edges.</summary>
    public void Fill(ReadOnlySpan<double> cumulative)
    {
        int[] place = places;
        float[] reached = levels;
        float[] gained = gains;
        double level = 0;
        for (int k = 1; k < place.Length; k++)
        {
            double gain = Cohort.Gain(cumulative[k - 1], cumulative[k]);
            level += gain;
            reached[place[k]] = (float)level;
            gained[place[k - 1]] = (float)gain;
        }
        Span<Floats> pace = Singles.AsLanes(paces);
        Span<Floats> width = Singles.AsLanes(widths);
        Span<Floats> gainLanes = Singles.AsLanes(gained);
        for (int row = 0; row < pace.Length; row++)
            pace[row] = width[row] / gainLanes[row];
    }

    /// <summary>The cumulative hazard since the first edge, at a time since then that lies in this cell.</summary>
    public float At(int cell, float time)
    {
        int place = places[cell];
        return levels[place] + (time - times[place]) / paces[place];
    }

    /// <summary>For each cumulative hazard above zero, the time since the first edge at which it is reached.</summary>
    public void Invert(ReadOnlySpan<Floats> targets, Span<Floats> reached)
    {
        ReadOnlySpan<Floats> level = Singles.AsLanes(levels);
        ReadOnlySpan<Floats> pace = Singles.AsLanes(paces)[..level.Length];
        ReadOnlySpan<Floats> time = Singles.AsLanes(times)[..level.Length];
        Floats topRow = level[0];
        reached = reached[..targets.Length];

        // The columns are found in a loop of their own, so that the processor can work on several vectors at once.
        for (int i = 0; i < targets.Length; i++)
        {
            Vector256<int> column = Onward(Vector256<int>.Zero, 4, topRow, targets[i]);
            column = Onward(column, 2, topRow, targets[i]);
            reached[i] = Onward(column, 1, topRow, targets[i]).AsSingle();
        }
        for (int i = 0; i < targets.Length; i++)
        {
            Floats target = targets[i];
            Vector256<int> column = reached[i].AsInt32();
            Floats cellLevel = Singles.Pick(level[0], column);
            Floats cellPace = Singles.Pick(pace[0], column);
            Floats cellTime = Singles.Pick(time[0], column);
            for (int row = 1; row < level.Length; row++)
            {
                Floats next = Singles.Pick(level[row], column);
                Floats passed = Vector256.LessThan(next, target);
                cellLevel = Singles.Where(passed, next, cellLevel);
                cellPace = Singles.Where(passed, Singles.Pick(pace[row], column), cellPace);
                cellTime = Singles.Where(passed, Singles.Pick(time[row], column), cellTime);
            }
            reached[i] = cellTime + (target - cellLevel) * cellPace;
        }
    }

    // One step of a binary search: each lane moves on by so many columns, if that column starts below its target.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Onward(Vector256<int> column, int step, Floats topRow, Floats target)
    {
        Vector256<int> steps = Vector256.Create(step);
        return column + (steps & Vector256.LessThan(Singles.Pick(topRow, column + steps), target).AsInt32());
    }
}
