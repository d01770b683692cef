using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The places where a segment may start or end: time 0, the candidates for a change, and the end. A candidate is the middle of a run of places
/// and carries the prior of the whole run; when every run is one place long, nothing is approximated.
/// </summary>
internal sealed class Stops
{
    private readonly EventSteps steps;

    // Where each run starts, and then where the last one ends.
    private readonly List<int> edges;

    private Stops(EventSteps steps, List<int> edges)
    {
        (this.steps, this.edges, Count) = (steps, edges, edges.Count + 1);
        (Places, LogSizes, Deaths, Exposure) = (new int[Count], new double[Count], new double[Simd.Padded(Count)], new double[Simd.Padded(Count)]);
        for (int stop = 1; stop < Count - 1; stop++)
            (Places[stop], LogSizes[stop]) = ((edges[stop - 1] + edges[stop] - stop % 2) / 2, Math.Log(edges[stop] - edges[stop - 1]));
        Places[^1] = steps.Count;
        for (int stop = 0; stop < Count; stop++)
            (Deaths[stop], Exposure[stop]) = (steps.Deaths[Places[stop]], steps.Exposure[Places[stop]]);
    }

    public int Count { get; }

    public int[] Places { get; }

    public double[] LogSizes { get; }

    public double[] Deaths { get; }

    public double[] Exposure { get; }

    public bool AreComplete => Count == Math.Max(2, steps.Count - 1);

    /// <summary>At most this many runs, of even length.</summary>
    public static Stops Even(EventSteps steps, int most)
    {
        int places = Math.Max(0, steps.Count - 3), runs = Math.Min(places, most);
        List<int> edges = [2];
        for (int run = 1; run <= runs; run++)
            edges.Add(2 + (int)((long)run * places / runs));
        return new(steps, edges);
    }

    /// <summary>Cuts in four each run that, with its neighbours, holds more than the limit; null if none can be cut.</summary>
    public Stops? Refined(double[] held, double limit)
    {
        List<int> finer = [2];
        for (int stop = 1; stop < Count - 1; stop++)
        {
            int start = edges[stop - 1], size = edges[stop] - start, parts = held[stop - 1] + held[stop] + held[stop + 1] > limit ? Math.Min(4, size) : 1;
            for (int part = 1; part <= parts; part++)
                finer.Add(start + part * size / parts);
        }
        return finer.Count > edges.Count ? new(steps, finer) : null;
    }
}
