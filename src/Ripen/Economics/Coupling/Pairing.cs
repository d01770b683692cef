using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>Matches two clouds of points one to one, so that partners lie near each other.</summary>
internal static class Pairing
{
    /// <summary>
    /// For each draw's aim, a draw of its own replicate with scores near it. Each matrix has a column a draw.
    /// </summary>
    public static int[] Nearest(Matrix aims, Matrix scores)
    {
        int count = aims.Columns;
        int[] aiming = [.. Enumerable.Range(0, count)];
        int[] offered = [.. aiming];
        for (int replicate = 0; replicate < Replicates.Count; replicate++)
        {
            Range run = Replicates.Start(replicate, count)..Replicates.Start(replicate + 1, count);
            Match(aiming.AsSpan(run), offered.AsSpan(run), aims, scores, coordinate: 0);
        }

        var partners = new int[count];
        for (int i = 0; i < count; i++)
            partners[aiming[i]] = offered[i];
        return partners;
    }

    // Splits both sets at their medians, on one coordinate after another.
    private static void Match(Span<int> aiming, Span<int> offered, Matrix aims, Matrix scores, int coordinate)
    {
        if (aiming.Length < 2)
            return;
        SortBy(aiming, aims.Row(coordinate));
        SortBy(offered, scores.Row(coordinate));
        if (aims.Rows == 1)
            return;

        int half = aiming.Length / 2;
        int next = (coordinate + 1) % aims.Rows;
        Match(aiming[..half], offered[..half], aims, scores, next);
        Match(aiming[half..], offered[half..], aims, scores, next);
    }

    private static void SortBy(Span<int> draws, ReadOnlySpan<double> key)
    {
        int[] before = draws.ToArray();
        var values = new double[draws.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = key[before[i]];
        int[] order = Sorting.Order(values);
        for (int i = 0; i < order.Length; i++)
            draws[i] = before[order[i]];
    }
}
