using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The candidates at which a segment may start or end: time 0, the places tried for a change, and the end. A place
/// that is tried is the middle of a run of places, and carries the prior of the whole run. When every run is one place
/// long, nothing is approximated.
/// </summary>
internal sealed class CandidateChangePoints
{
    // Every segment spans two places, so no change comes sooner.
    private const int FirstPlace = 2;

    private readonly EventSteps steps;

    // Where each run starts, and then where the last one ends.
    private readonly List<int> edges;

    private CandidateChangePoints(EventSteps steps, List<int> edges)
    {
        this.steps = steps;
        this.edges = edges;
        Count = edges.Count + 1;
        Places = new int[Count];
        LogSizes = new double[Count];
        for (int i = 1; i < Count - 1; i++)
        {
            // A run of even length has two middles; taking them in turn leaves no bias.
            Places[i] = (edges[i - 1] + edges[i] - i % 2) / 2;
            LogSizes[i] = Math.Log(edges[i] - edges[i - 1]);
        }
        Places[^1] = steps.Count;

        Deaths = new double[Simd.Padded(Count)];
        Exposure = new double[Simd.Padded(Count)];
        for (int i = 0; i < Count; i++)
        {
            Deaths[i] = steps.Deaths[Places[i]];
            Exposure[i] = steps.Exposure[Places[i]];
        }
    }

    public int Count { get; }

    /// <summary>Each candidate's place among the <see cref="EventSteps"/>.</summary>
    public int[] Places { get; }

    /// <summary>The log of the number of places that each stands for.</summary>
    public double[] LogSizes { get; }

    /// <summary>The deaths up to each, padded to whole vectors.</summary>
    public double[] Deaths { get; }

    /// <summary>The time at risk up to each, padded to whole vectors.</summary>
    public double[] Exposure { get; }

    public bool AreComplete => Count == Math.Max(2, steps.Count - 1);

    /// <summary>At most this many runs, of even length.</summary>
    public static CandidateChangePoints Even(EventSteps steps, int most)
    {
        int lastPlace = steps.Count - FirstPlace;
        int places = Math.Max(0, lastPlace - FirstPlace + 1);
        int runs = Math.Min(places, most);
        List<int> edges = [FirstPlace];
        for (int run = 1; run <= runs; run++)
            edges.Add(FirstPlace + (int)((long)run * places / runs));
        return new(steps, edges);
    }

    /// <summary>
    /// Cuts in four each run that, with its neighbours, holds more than the limit; null if none is cut.
    /// </summary>
    public CandidateChangePoints? Refined(double[] held, double limit)
    {
        const int MostParts = 4;
        List<int> finer = [FirstPlace];
        for (int i = 1; i < Count - 1; i++)
        {
            int start = edges[i - 1];
            int size = edges[i] - start;
            int parts = held[i - 1] + held[i] + held[i + 1] > limit ? Math.Min(MostParts, size) : 1;
            for (int part = 1; part <= parts; part++)
                finer.Add(start + part * size / parts);
        }
        return finer.Count > edges.Count ? new(steps, finer) : null;
    }
}
