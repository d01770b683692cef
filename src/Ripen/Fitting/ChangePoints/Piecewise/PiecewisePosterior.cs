using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The exact posterior of one arm's piecewise-exponential model over the number and places of its changes (Cooney 2024,
/// chapter 3): a <see cref="SegmentRecursion"/> at each node of a quadrature over β.
/// </summary>
internal sealed class PiecewisePosterior : IExactPosterior
{
    /// <summary>Above this many times of death, changes are tried at a selection of them.</summary>
    public const int MostExactPlaces = 2000;

    private const int FirstRuns = 500;

    // A run of places is cut if it holds more than this share of the changes.
    private const double MostHeld = 0.02;

    private readonly PiecewiseArm arm;
    private readonly SegmentRecursion[] recursions;

    // [k][node]: the posterior of β given k changes.
    private readonly double[][] nodeWeights;

    private PiecewisePosterior(PiecewiseArm arm, CandidateChangePoints candidates, Execution execution)
    {
        this.arm = arm;
        Candidates = candidates;
        BetaQuadrature rule = BetaQuadrature.For(arm.Steps);
        recursions = new SegmentRecursion[rule.Nodes.Length];
        SegmentRecursion RecursionAt(int node) => new(arm.Steps, candidates, rule.Nodes[node], arm.Most);
        execution.For(null, recursions.Length, node => recursions[node] = RecursionAt(node));

        // p(data | k) = ∫ p(data | k, β)·p(β) dβ.
        LogMarginals = new double[arm.Most + 1];
        nodeWeights = new double[arm.Most + 1][];
        for (int k = 0; k <= arm.Most; k++)
        {
            nodeWeights[k] = new double[recursions.Length];
            for (int node = 0; node < recursions.Length; node++)
                nodeWeights[k][node] = rule.LogWeights[node] + recursions[node].LogMarginal(k);
            LogMarginals[k] = Special.Normalise(nodeWeights[k]);
        }
        Probabilities = arm.Probabilities(LogMarginals);
    }

    public CandidateChangePoints Candidates { get; }

    /// <summary>The log marginal likelihood of each number of changes from 0.</summary>
    public double[] LogMarginals { get; }

    /// <summary>The posterior probability of each.</summary>
    public double[] Probabilities { get; }

    /// <summary>
    /// Works out the posterior. With more than <paramref name="mostExact"/> places it starts from even runs of them,
    /// and cuts the runs where changes are likely until none holds much of the posterior.
    /// </summary>
    public static PiecewisePosterior Of(PiecewiseArm arm, Execution execution, int mostExact = MostExactPlaces)
    {
        int runs = arm.Steps.Count <= mostExact ? mostExact : FirstRuns;
        var posterior = new PiecewisePosterior(arm, CandidateChangePoints.Even(arm.Steps, runs), execution);
        while (posterior.FinerCandidates() is { } finer)
            posterior = new(arm, finer, execution);
        return posterior;
    }

    public double[] LogMarginalsOf(int arm) => LogMarginals;

    public CandidateChangePoints CandidatesOf(int arm) => Candidates;

    public double[] NewScratch() => new double[Simd.Padded(Candidates.Count)];

    public void Draw(Segmentation[] draws, RandomSource random, double[] scratch) =>
        Draw(random.Choose(Probabilities), draws[0], random, scratch);

    /// <summary>An independent draw with this many changes.</summary>
    public void Draw(int changes, Segmentation draw, RandomSource random, double[] scratch)
    {
        SegmentRecursion recursion = recursions[random.Choose(nodeWeights[changes])];
        draw.Changes = changes;
        draw.Beta = recursion.Beta;
        recursion.Draw(draw.Places.AsSpan(1, changes), Candidates.Count - 1, random, scratch);
        draw.DrawEarlierHazards(arm.Steps, Candidates, random);
        draw.Hazards[changes] = arm.Steps.DrawHazard(draw.LastChange, arm.Steps.Count, draw.Beta, random);
    }

    // Every number of changes counts alike here. The fixed seed keeps the probabilities free of the user's.
    private CandidateChangePoints? FinerCandidates()
    {
        const int Draws = 1000;
        if (Candidates.AreComplete)
            return null;

        var random = new RandomSource(0);
        var held = new double[Candidates.Count];
        var changes = new int[arm.Most];
        double[] scratch = NewScratch();
        for (int k = 1; k <= arm.Most; k++)
        {
            for (int draw = 0; draw < Draws; draw++)
            {
                SegmentRecursion recursion = recursions[random.Choose(nodeWeights[k])];
                recursion.Draw(changes.AsSpan(0, k), Candidates.Count - 1, random, scratch);
                for (int j = 0; j < k; j++)
                    held[changes[j]] += 1.0 / (Draws * arm.Most);
            }
        }
        return Candidates.Refined(held, MostHeld);
    }
}
