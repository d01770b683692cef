using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>
/// A discrete prior, laid out to be reweighted by the likelihood of one endpoint's data. Each node's features are
/// worked out once and serve every data set. Nodes are stored in bundles of neighbours, column by column.
/// </summary>
internal sealed class NodeTable
{
    /// <summary>The nodes in a bundle: four vectors.</summary>
    public const int BundleSize = 32;

    // The log weight of the nodes that pad the last bundle.
    private const float Impossible = -1e30f;

    private readonly NodeTree tree;
    private readonly double[] weights;

    /// <param name="nodes">The nodes.</param>
    /// <param name="study">The study.</param>
    /// <param name="endpoint">The endpoint whose data will weigh the nodes.</param>
    /// <param name="looks">The follow-ups at which they will.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public NodeTable(Nodes nodes, Study study, Endpoint endpoint, int[] looks, Execution execution)
    {
        CellRange range = study.Plan.RangeOf(endpoint);
        Cohort[] cohorts = study.Plan.CohortsOf(endpoint);
        float[][] rates = RatesOf(nodes, cohorts, range, execution);
        weights = nodes.Weights;
        tree = new NodeTree(rates, nodes.Weights, study.Pilot, range, looks);
        var pooledRates = new float[tree.Pools][];
        for (int pool = 0; pool < tree.Pools; pool++)
            pooledRates[pool] = Pooled(rates, nodes.Weights, tree[pool]);
        bool areAlike = cohorts.Length == study.Plan.Arms.Length;
        bool standTogether = areAlike && cohorts.All(cohort => cohort.Stratum.StandsTogether);
        Likelihood = new(pooledRates, study.Pilot, range, looks, standTogether);

        Bundles = (tree.Pools + BundleSize - 1) / BundleSize;
        LogPrior = new float[Bundles * BundleSize];
        LogPrior.AsSpan().Fill(Impossible);
        Roughness = new float[LogPrior.Length];
        Features = new float[LogPrior.Length * Likelihood.Length];
        var scratch = new float[Likelihood.WholeLength];
        var features = new float[Likelihood.Length];
        for (int pool = 0; pool < tree.Pools; pool++)
        {
            Likelihood.Features(pooledRates[pool], scratch, features);
            for (int k = 0; k < features.Length; k++)
                Features[Place(pool, k, features.Length)] = features[k];
            double weight = TotalWeight(nodes.Weights, tree[pool]);
            LogPrior[pool] = (float)Math.Log(weight);
            foreach (int node in tree[pool])
            {
                double share = nodes.Weights[node] / weight;
                Roughness[pool] += (float)(share * share * nodes.Roughness[node]);
            }
        }
    }

    public CellLikelihood Likelihood { get; }

    public int Bundles { get; }

    public float[] LogPrior { get; }

    /// <summary>For each node, the reciprocal of the number of random draws that it is worth.</summary>
    public float[] Roughness { get; }

    public float[] Features { get; }

    /// <summary>Lays out the nodes' outcomes as their features are, as departures from each column's mean.</summary>
    public float[] LayOut(double[][] outcomes)
    {
        var laidOut = new float[LogPrior.Length * outcomes.Length];
        double[] means = Array.ConvertAll(outcomes, column => Simd.Dot(column, weights));
        for (int pool = 0; pool < tree.Pools; pool++)
        {
            double weight = TotalWeight(weights, tree[pool]);
            foreach (int node in tree[pool])
            {
                double share = weights[node] / weight;
                for (int k = 0; k < outcomes.Length; k++)
                    laidOut[Place(pool, k, outcomes.Length)] += (float)(share * (outcomes[k][node] - means[k]));
            }
        }
        return laidOut;
    }

    private static int Place(int node, int column, int columns) =>
        (node / BundleSize * columns + column) * BundleSize + node % BundleSize;

    private static float[][] RatesOf(Nodes nodes, Cohort[] cohorts, CellRange range, Execution execution)
    {
        CurveDraws draws = nodes.Curves.Of(cohorts[0].Endpoint)!;
        Func<CurveReader>[] sources = [.. cohorts.Select(each => each.CurveIn(draws).Readers(each.Stratum.Edges))];
        CurveReader[] NewReaders() => Array.ConvertAll(sources, source => source());
        var rates = new float[nodes.Count][];
        execution.ForRuns(null, nodes.Count, NewReaders, (start, end, readers) =>
        {
            for (int node = start; node < end; node++)
            {
                rates[node] = new float[range.Length];
                for (int c = 0; c < cohorts.Length; c++)
                {
                    readers[c].Read(nodes.First + node);
                    Span<float> own = rates[node].AsSpan(cohorts[c].Range.Start - range.Start);
                    cohorts[c].WriteRates(readers[c].Cumulative(0), own);
                }
            }
        });
        return rates;
    }

    private static double TotalWeight(double[] weights, ReadOnlySpan<int> members)
    {
        double total = 0;
        foreach (int node in members)
            total += weights[node];
        return total;
    }

    // The weighted mean of the square roots, on which scale a count's noise is the same at any hazard.
    private static float[] Pooled(float[][] rates, double[] weights, ReadOnlySpan<int> members)
    {
        if (members.Length == 1)
            return rates[members[0]];
        double total = TotalWeight(weights, members);
        var pooled = new float[rates[0].Length];
        Span<Floats> roots = Singles.AsLanes(pooled);
        foreach (int node in members)
        {
            Span<Floats> own = Singles.AsLanes(rates[node]);
            float share = (float)(weights[node] / total);
            for (int i = 0; i < roots.Length; i++)
                roots[i] += Vector256.Sqrt(own[i]) * share;
        }
        foreach (ref Floats root in roots)
            root *= root;
        return pooled;
    }
}
