using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>
/// One drawn curve's cumulative hazard over a cohort's cells, laid out to be inverted for eight patients at once. The cells run down eight columns,
/// so a patient's column is found by comparing with the top row, and each later row is then one shuffle of a vector.
/// </summary>
internal sealed class HazardTable
{
    // Past the last edge time passes so fast that no follow-up sees the event.
    private const float EndlessPace = 1e30f;

    // For each edge: its place in the layout, the cumulative hazard there, the time a unit of it takes after it, and its time from the first edge.
    private readonly int[] places;
    private readonly float[] levels;
    private readonly float[] paces;
    private readonly float[] times;

    // For each cell, its length and what the cumulative hazard gains in it.
    private readonly float[] widths;
    private readonly float[] gains;

    public HazardTable(double[] edges)
    {
        int depth = (edges.Length + Singles.Width - 1) / Singles.Width, size = depth * Singles.Width;
        (places, levels, paces, times, widths, gains) = (new int[edges.Length], new float[size], new float[size], new float[size], new float[size], new float[size]);
        for (int i = 0; i < size; i++)
            (levels[i], widths[i], gains[i]) = (i == 0 ? 0 : float.PositiveInfinity, EndlessPace, 1);
        for (int k = 0; k < edges.Length; k++)
        {
            times[places[k] = k % depth * Singles.Width + k / depth] = (float)(edges[k] - edges[0]);
            if (k > 0)
                widths[places[k - 1]] = (float)(edges[k] - edges[k - 1]);
        }
    }

    /// <summary>Takes a curve's cumulative hazard at the edges.</summary>
    public void Fill(ReadOnlySpan<double> cumulative)
    {
        double level = 0;
        (int[] place, float[] reached, float[] gained) = (places, levels, gains);
        for (int k = 1; k < place.Length; k++)
        {
            double gain = Cohort.Gain(cumulative[k - 1], cumulative[k]);
            (reached[place[k]], gained[place[k - 1]]) = ((float)(level += gain), (float)gain);
        }
        Span<Floats> pace = Singles.AsLanes(paces), width = Singles.AsLanes(widths), gainLanes = Singles.AsLanes(gained);
        for (int row = 0; row < pace.Length; row++)
            pace[row] = width[row] / gainLanes[row];
    }

    /// <summary>The cumulative hazard since the first edge, at a time since then that lies in this cell.</summary>
    public float At(int cell, float time) => levels[places[cell]] + (time - times[places[cell]]) / paces[places[cell]];

    /// <summary>For each goal above zero, the time since the first edge at which the cumulative hazard reaches it, and the cell of that time.</summary>
    public void Invert(ReadOnlySpan<Floats> goals, Span<Floats> reached, Span<Vector256<int>> cells)
    {
        ReadOnlySpan<Floats> level = Singles.AsLanes(levels), pace = Singles.AsLanes(paces)[..level.Length], time = Singles.AsLanes(times)[..level.Length];
        ReadOnlySpan<float> top = levels.AsSpan(1, Singles.Width - 1);
        for (int i = 0; i < goals.Length; i++)
        {
            Floats goal = goals[i];
            Vector256<int> column = Vector256<int>.Zero;
            foreach (float start in top)
                column -= Vector256.LessThan(Vector256.Create(start), goal).AsInt32();
            Vector256<int> cell = column * level.Length;
            Floats from = Singles.Pick(level[0], column), speed = Singles.Pick(pace[0], column), since = Singles.Pick(time[0], column);
            for (int row = 1; row < level.Length; row++)
            {
                Floats next = Singles.Pick(level[row], column), passed = Vector256.LessThan(next, goal);
                from = Singles.Where(passed, next, from);
                speed = Singles.Where(passed, Singles.Pick(pace[row], column), speed);
                since = Singles.Where(passed, Singles.Pick(time[row], column), since);
                cell -= passed.AsInt32();
            }
            reached[i] = since + (goal - from) * speed;
            cells[i] = cell;
        }
    }
}
