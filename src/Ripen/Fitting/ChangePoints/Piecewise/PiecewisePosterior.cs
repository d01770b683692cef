using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The exact posterior of a piecewise-exponential model over the number and places of its changes (Cooney 2024, chapter 3):
/// a <see cref="SegmentRecursion"/> at each node of a quadrature over β.
/// </summary>
internal sealed class PiecewisePosterior
{
    /// <summary>Above this many times of death, changes are tried at a selection of them.</summary>
    public const int MostExactPlaces = 2000;

    private const int FirstRuns = 500;
    private const double NodeSpacing = 0.3;

    private readonly SegmentRecursion[] recursions;

    // [k][node]: the posterior of β given k changes.
    private readonly double[][] nodeWeights;

    private PiecewisePosterior(EventSteps steps, Stops stops, int mostChanges, Execution execution)
    {
        (Steps, Stops) = (steps, stops);
        (double[] nodes, double[] logWeights) = Quadrature(steps);
        recursions = new SegmentRecursion[nodes.Length];
        execution.For(null, nodes.Length, node => recursions[node] = new(steps, stops, nodes[node], mostChanges));
        (LogMarginals, nodeWeights) = (new double[mostChanges + 1], new double[mostChanges + 1][]);
        for (int k = 0; k <= mostChanges; k++)
        {
            double[] weights = nodeWeights[k] = new double[nodes.Length];
            for (int node = 0; node < nodes.Length; node++)
                weights[node] = logWeights[node] + recursions[node].LogMarginal(k);
            LogMarginals[k] = Special.Normalise(weights);
        }
    }

    public EventSteps Steps { get; }

    public Stops Stops { get; }

    /// <summary>The log marginal likelihood of each number of changes from 0.</summary>
    public double[] LogMarginals { get; }

    public int MostChanges => LogMarginals.Length - 1;

    /// <summary>
    /// Works out the posterior for up to this many changes, or as many as the deaths allow. With more than <paramref name="mostExact"/> places it
    /// starts from even runs of them, and cuts the runs where changes are likely until none holds much of the posterior.
    /// </summary>
    public static PiecewisePosterior Of(EventSteps steps, int mostChanges, Execution execution, int mostExact = MostExactPlaces)
    {
        mostChanges = Math.Min(mostChanges, steps.MostChanges);
        var posterior = new PiecewisePosterior(steps, Stops.Even(steps, steps.Count <= mostExact ? mostExact : FirstRuns), mostChanges, execution);
        while (!posterior.Stops.AreComplete && posterior.Stops.Refined(posterior.ChangesByStop(), limit: 0.02) is { } finer)
            posterior = new(steps, finer, mostChanges, execution);
        return posterior;
    }

    /// <summary>The Poisson prior with mean 1, up to a constant.</summary>
    public static double LogPrior(int changes) => -Special.LogGamma(changes + 1);

    /// <summary>The posterior probability of each number of changes, given that there are at least so many.</summary>
    public double[] Probabilities(int fewest)
    {
        var probabilities = new double[LogMarginals.Length];
        for (int k = 0; k < probabilities.Length; k++)
            probabilities[k] = k < fewest ? double.NegativeInfinity : LogMarginals[k] + LogPrior(k);
        Special.Normalise(probabilities);
        return probabilities;
    }

    public double[] NewScratch() => new double[Simd.Padded(Stops.Count)];

    /// <summary>An independent draw with this many changes.</summary>
    public void Draw(int changes, Segmentation draw, RandomSource random, double[] scratch)
    {
        SegmentRecursion recursion = recursions[random.Choose(nodeWeights[changes])];
        (draw.Changes, draw.PriorExposure) = (changes, recursion.PriorExposure);
        recursion.Draw(draw.Places.AsSpan(1, changes), random, scratch);
        for (int j = 0; j <= changes; j++)
        {
            draw.Places[j + 1] = j < changes ? Stops.Places[draw.Places[j + 1]] : Steps.Count;
            draw.Hazards[j] = Steps.DrawHazard(draw.Places[j], draw.Places[j + 1], draw.PriorExposure, random);
        }
    }

    // The trapezoid rule in x, with β = start·exp(x − e⁻ˣ). Given the hazards, β is gamma with their sum in its rate, so below the inverse
    // of the steepest hazard the integrand is a mere power, which the double exponential cuts short.
    private static (double[] Nodes, double[] LogWeights) Quadrature(EventSteps steps)
    {
        double mean = steps.MeanPriorExposure, steepest = 0;
        for (int to = Math.Min(2, steps.Count); to <= steps.Count; to++)
        {
            int from = Math.Max(0, to - 2);
            steepest = Math.Max(steepest, (steps.Deaths[to] - steps.Deaths[from]) / (steps.Exposure[to] - steps.Exposure[from] + 1e-12 * mean));
        }
        const double First = -2.4;
        double start = 0.5 / (1 / mean + steepest);
        int count = (int)((Math.Log(40 * mean / start) - First) / NodeSpacing) + 1;
        double[] nodes = new double[count], logWeights = new double[count];
        for (int node = 0; node < count; node++)
        {
            double x = First + node * NodeSpacing, beta = nodes[node] = start * Math.Exp(x - Math.Exp(-x));
            logWeights[node] = Math.Log(NodeSpacing * (1 + Math.Exp(-x)) * beta / mean) - beta / mean;
        }
        return (nodes, logWeights);
    }

    // The expected changes at each stop, every number of changes counting alike. The fixed seed keeps the probabilities free of the user's.
    private double[] ChangesByStop()
    {
        const int Draws = 1000;
        var random = new RandomSource(0);
        double[] held = new double[Stops.Count], scratch = NewScratch();
        var stops = new int[MostChanges];
        for (int k = 1; k <= MostChanges; k++)
        {
            for (int draw = 0; draw < Draws; draw++)
            {
                recursions[random.Choose(nodeWeights[k])].Draw(stops.AsSpan(0, k), random, scratch);
                for (int j = 0; j < k; j++)
                    held[stops[j]] += 1.0 / (Draws * MostChanges);
            }
        }
        return held;
    }
}
