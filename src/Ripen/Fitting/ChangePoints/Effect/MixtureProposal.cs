using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// A proposal for the whole posterior: <see cref="LocalProposal"/>s that tile the change-points' range, each weighted
/// by its mass, so that every mode is in it from the start. A tile is halved, at a time of death if it holds one,
/// wherever much mass may lie under an uneven density.
/// </summary>
internal sealed class MixtureProposal
{
    // For one change-point. Each further one multiplies the tiles, and divides the tolerance, by FinerPerChange.
    private const int MostTiles = 400;
    private const int FinerPerChange = 3;

    // A tile is halved if it may add this much to the variance of the importance weights.
    private const double Tolerance = 0.004;

    // This share of the proposals is spread evenly over the tiles, in case a mass is badly underrated.
    private const double EvenShare = 0.02;

    private readonly double[] deaths;
    private readonly int firstChange;
    private readonly double fineness;
    private readonly ProposalTree root;
    private readonly List<ProposalTree> tiles = [];
    private readonly double[] cumulativeShares;

    public MixtureProposal(ChangePointDensity density, Execution execution)
    {
        deaths = density.AllDeaths();
        firstChange = density.Layout.FirstChange;
        fineness = Math.Pow(FinerPerChange, density.Layout.Changes - 1);
        root = new(density.Prior.Region, wider: null);
        CutAtEdges(root, FirstEdges(root.Region.Lows[0], root.Region.Highs[^1]), change: 0);
        FitTiles(density, execution);
        int mostTiles = Math.Max((int)(MostTiles * fineness), 2 * tiles.Count);
        while (tiles.Count < mostTiles && CutCoarseTiles())
            FitTiles(density, execution);

        double[] masses = LogMasses();
        Special.Normalise(masses);
        cumulativeShares = new double[tiles.Count];
        double total = 0;
        for (int i = 0; i < tiles.Count; i++)
        {
            double share = (1 - EvenShare) * masses[i] + EvenShare / tiles.Count;
            total += share;
            cumulativeShares[i] = total;
            tiles[i].LogShare = Math.Log(share);
        }
    }

    /// <summary>The local proposal whose region holds a point's change-points.</summary>
    public LocalProposal Holding(ReadOnlySpan<double> point) => root.LeafHolding(point[firstChange..]).Proposal!;

    /// <summary>Draws a point and returns its log density; z is scratch space.</summary>
    public double Draw(RandomSource random, Span<double> z, Span<double> point)
    {
        int chosen = Math.Min(Sorting.CountBelow(cumulativeShares, random.Uniform()), tiles.Count - 1);
        return tiles[chosen].LogShare + tiles[chosen].Proposal!.Draw(random, z, point);
    }

    /// <summary>The log density of a point that the prior allows; z is scratch space.</summary>
    public double LogDensity(ReadOnlySpan<double> point, Span<double> z)
    {
        ProposalTree tile = root.LeafHolding(point[firstChange..]);
        return tile.LogShare + tile.Proposal!.LogDensity(point, z);
    }

    // Cuts a region into a grid, in this change-point and all later ones.
    private static void CutAtEdges(ProposalTree node, double[] edges, int change)
    {
        ChangePointRegion region = node.Region;
        if (region.IsEmpty || change == region.Count)
            return;

        int first = Sorting.CountBelow(edges, Math.BitIncrement(region.Lows[change]));
        int inside = Sorting.CountBelow(edges, region.Highs[change]) - first;
        if (inside == 0)
        {
            CutAtEdges(node, edges, change + 1);
            return;
        }
        (ProposalTree lower, ProposalTree upper) = node.Cut(change, edges[first + inside / 2]);
        CutAtEdges(lower, edges, change);
        CutAtEdges(upper, edges, change);
    }

    // A tile that the evidence rules out counts only if all are.
    private static double LogHeight(LocalProposal? proposal)
    {
        const double RuledOutPenalty = 1e6;
        const double Lowest = -1e12;
        if (proposal is null)
            return double.NegativeInfinity;
        return Math.Max(Lowest, proposal.LogHeight - (proposal.IsRuledOut ? RuledOutPenalty : 0));
    }

    // Even steps in the deaths, and others in time, since the prior reaches where nobody dies.
    private double[] FirstEdges(double earliest, double latest)
    {
        // A grid's size is a power of its steps, so three change-points start from a coarser one.
        int timeSteps = root.Region.Count < 3 ? 6 : 4;
        int deathSteps = 2 * timeSteps;
        List<double> edges = [];
        for (int i = 1; i < timeSteps; i++)
            edges.Add(earliest + (latest - earliest) * i / timeSteps);

        int skipped = Sorting.CountBelow(deaths, earliest);
        int count = Sorting.CountBelow(deaths, latest) - skipped;
        if (count > 0)
        {
            for (int i = 0; i <= deathSteps; i++)
                edges.Add(deaths[skipped + (int)((long)i * (count - 1) / deathSteps)]);
        }
        return Sorting.Distinct(edges.ToArray());
    }

    private void FitTiles(ChangePointDensity density, Execution execution)
    {
        tiles.Clear();
        root.CollectLeaves(tiles);
        execution.For(null, tiles.Count, density.Copy, (i, own) => tiles[i].Fit(own));
    }

    private double[] LogMasses()
    {
        var masses = new double[tiles.Count];
        for (int i = 0; i < masses.Length; i++)
            masses[i] = LogHeight(tiles[i].Proposal) + Math.Log(tiles[i].Proposal!.Volume);
        return masses;
    }

    // Says whether any was cut. All are judged first, since a tile is judged by its neighbours.
    private bool CutCoarseTiles()
    {
        double logTotal = Special.LogSumExp(LogMasses());
        List<Stretch?> coarse = tiles.ConvertAll(tile => StretchToCut(tile.Proposal!, logTotal));
        for (int i = 0; i < tiles.Count; i++)
        {
            if (coarse[i] is { } stretch)
                tiles[i].Cut(stretch.Change, stretch.Middle);
        }
        return coarse.Exists(static stretch => stretch is not null);
    }

    // The tile's most uneven stretch, or null if the tile is fine enough.
    private Stretch? StretchToCut(LocalProposal tile, double logTotal)
    {
        // The peak also drifts across a tile, which its ends need not show.
        const double VarianceOfDrift = 0.03;
        const double MostUneven = 3.5;
        Stretch? roughest = null;
        double rise = 0;
        double stepUp = double.NegativeInfinity;
        double wanderSquared = 0;
        double variance = VarianceOfDrift;
        for (int change = 0; change < tile.Region.Count; change++)
        {
            Stretch stretch = StretchOf(tile, change);
            rise += tile.Rises[change];
            stepUp = Math.Max(stepUp, stretch.StepUp);
            wanderSquared += stretch.Wander * stretch.Wander;

            // A log density that is spread evenly over a range has the variance range²/12.
            variance += Math.Pow(Math.Min(MostUneven, stretch.Unevenness), 2) / 12;
            if (stretch.CanBeCut && !(stretch.Unevenness <= roughest?.Unevenness))
                roughest = stretch;
        }
        double highest = LogHeight(tile) + Math.Max(rise, stepUp) + Math.Sqrt(wanderSquared);
        double mostMass = tile.Volume * Math.Exp(highest - logTotal);
        return mostMass * variance > Tolerance / fineness ? roughest : null;
    }

    private Stretch StretchOf(LocalProposal tile, int change)
    {
        // The log density jumps at each death, so it may wander by about half the root of their number.
        const double WanderPerDeath = 0.5;
        const double LargestSmoothStep = 3;
        const double NarrowestShare = 1e-9;
        double low = tile.Region.Lows[change];
        double high = tile.Region.Highs[change];
        int firstDeath = Sorting.CountBelow(deaths, Math.BitIncrement(low));
        int inside = Math.Max(0, Sorting.CountBelow(deaths, high) - firstDeath);
        double wander = WanderPerDeath * Math.Sqrt(inside);
        double stepUp = Math.Max(LogHeightAt(low), LogHeightAt(Math.BitIncrement(high))) - LogHeight(tile);
        return new(
            change,
            Middle: inside > 0 ? deaths[firstDeath + inside / 2] : low + (high - low) / 2,
            CanBeCut: high - low > NarrowestShare * high,
            StepUp: inside > 0 ? stepUp : Math.Min(stepUp, LargestSmoothStep),
            wander,
            Unevenness: Math.Max(tile.Ranges[change], wander));

        double LogHeightAt(double time)
        {
            double[] changes = tile.Centre.ToArray();
            changes[change] = time;
            return LogHeight(root.LeafHolding(changes).Proposal);
        }
    }

    /// <summary>How the log density behaves across one change-point's interval in a tile.</summary>
    /// <param name="Change">The change-point.</param>
    /// <param name="Middle">Where to cut the interval.</param>
    /// <param name="CanBeCut">Whether it is wide enough.</param>
    /// <param name="StepUp">How much higher the higher neighbouring tile is.</param>
    /// <param name="Wander">How far the jumps at deaths may take it.</param>
    /// <param name="Unevenness">The range that it may cover.</param>
    private sealed record Stretch(
        int Change, double Middle, bool CanBeCut, double StepUp, double Wander, double Unevenness);
}
