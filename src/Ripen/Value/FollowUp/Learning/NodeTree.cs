using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>
/// Sorts nodes so that those with like hazards stand together, and pools those that no follow-up could tell apart,
/// whichever model they come from. New data resolve only a few directions, so thousands of nodes may become hundreds.
/// </summary>
internal sealed class NodeTree
{
    // Pooled nodes may vary by this much in units of the data's noise, and by this share of all the nodes' variance.
    private const double ShareOfNoise = 0.15;
    private const double ShareOfSignal = 0.01;

    // Nodes of so little weight that their weight times their variance is below this are pooled too.
    private const double NegligibleSpread = 1e-4;

    private readonly double[] weights;
    private readonly float[] positions;
    private readonly List<int> ends = [];

    /// <param name="rates">Each node's hazards in the cells.</param>
    /// <param name="weights">Each node's weight.</param>
    /// <param name="pilot">The study's usual hazards and events.</param>
    /// <param name="range">The cells.</param>
    /// <param name="looks">The follow-ups whose data will weigh the nodes.</param>
    public NodeTree(float[][] rates, double[] weights, Pilot pilot, CellRange range, int[] looks)
    {
        this.weights = weights;
        positions = Positions(rates, pilot, range, Scales(pilot, range, looks));
        Order = new int[rates.Length];
        for (int node = 0; node < Order.Length; node++)
            Order[node] = node;
        Split(0, Order.Length);
    }

    public int Pools => ends.Count;

    private int[] Order { get; }

    /// <summary>The nodes of one pool.</summary>
    public ReadOnlySpan<int> this[int pool] => Order.AsSpan()[(pool == 0 ? 0 : ends[pool - 1])..ends[pool]];

    // Each cell's departure is scaled so that a variance of 1 is what the most demanding follow-up can tolerate.
    private static float[] Scales(Pilot pilot, CellRange range, int[] looks)
    {
        float[] spread = pilot.Spread(range);
        var scales = new float[range.Length];
        foreach (int look in looks)
        {
            Span<float> events = range.In(pilot.ExpectedEvents[look]);
            double tolerance = Math.Min(ShareOfNoise, ShareOfSignal * SingleMath.Dot(events, spread));
            for (int cell = 0; tolerance > 0 && cell < scales.Length; cell++)
                scales[cell] = Math.Max(scales[cell], (float)Math.Sqrt(events[cell] / tolerance));
        }
        return scales;
    }

    // Each node's place along the eight principal directions, as one vector.
    private static float[] Positions(float[][] rates, Pilot pilot, CellRange range, float[] scales)
    {
        float[][] directions = pilot.Components(range, scales).Vectors;
        var loadings = new float[range.Length * Singles.Width];
        for (int d = 0; d < directions.Length; d++)
        {
            for (int cell = 0; cell < range.Length; cell++)
                loadings[cell * Singles.Width + d] = directions[d][cell] * scales[cell];
        }

        var positions = new float[rates.Length * Singles.Width];
        var departures = new float[range.Length];
        Span<Floats> byCell = Singles.AsLanes(loadings);
        for (int node = 0; node < rates.Length; node++)
        {
            Pilot.ToDepartures(rates[node], range.In(pilot.Rates), departures);
            Floats position = Floats.Zero;
            for (int cell = 0; cell < departures.Length; cell++)
                position = SingleMath.MulAdd(Vector256.Create(departures[cell]), byCell[cell], position);
            Singles.AsLanes(positions)[node] = position;
        }
        return positions;
    }

    // Halves a run of the order at its mean, along the direction in which it varies most.
    private void Split(int start, int end)
    {
        Span<int> nodes = Order.AsSpan(start..end);
        double weight = Moments(nodes, out Floats mean, out Floats variances);
        double variance = Vector256.Sum(variances);
        int below = 0;
        if (variance > 1 && weight * variance > NegligibleSpread)
        {
            int widest = 0;
            for (int d = 1; d < Singles.Width; d++)
                widest = variances[d] > variances[widest] ? d : widest;
            float middle = mean[widest];
            for (int i = 0; i < nodes.Length; i++)
            {
                if (positions[nodes[i] * Singles.Width + widest] >= middle)
                    continue;
                (nodes[i], nodes[below]) = (nodes[below], nodes[i]);
                below++;
            }
        }
        if (below == 0 || below == nodes.Length)
        {
            ends.Add(end);
            return;
        }
        Split(start, start + below);
        Split(start + below, end);
    }

    // The nodes' total weight, with their weighted mean and variance along each direction.
    private double Moments(Span<int> nodes, out Floats mean, out Floats variances)
    {
        Span<Floats> position = Singles.AsLanes(positions);
        Floats origin = position[nodes[0]];
        Floats sum = Floats.Zero;
        Floats squares = Floats.Zero;
        double total = 0;
        foreach (int node in nodes)
        {
            Floats offset = position[node] - origin;
            Floats weighted = offset * (float)weights[node];
            total += weights[node];
            sum += weighted;
            squares = SingleMath.MulAdd(weighted, offset, squares);
        }
        sum /= (float)total;
        mean = origin + sum;
        variances = squares / (float)total - sum * sum;
        return total;
    }
}
