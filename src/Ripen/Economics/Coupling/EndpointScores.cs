using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// For one endpoint, the normal scores of each arm's restricted means at every draw, and what each patient contributes
/// to them. One mean runs to the horizon, and one to the end of the data, which matters more where an effect wanes. A
/// contribution is the covariance, over the draws, of the score with the patient's log likelihood, which holds for any
/// model or average of models (the infinitesimal jackknife).
/// </summary>
internal sealed class EndpointScores
{
    // The second score is left out if it is correlated with the first by more than this, as it is for an exponential.
    private const double Redundant = 0.98;

    private readonly CurveDraws draws;
    private readonly PatientLinks links;

    // By arm; null for one with no patients.
    private readonly PatientLikelihoods?[] likelihoods;
    private readonly double[][][] unordered;

    public EndpointScores(CurveDraws draws, PatientLinks links, double horizon, Execution execution)
    {
        this.draws = draws;
        this.links = links;
        IReadOnlyList<Arm> arms = draws.Trial.Arms;
        likelihoods = new PatientLikelihoods?[arms.Count];
        unordered = new double[arms.Count][][];
        execution.For(null, arms.Count, arm =>
        {
            unordered[arm] = [];
            if (!arms[arm].HasPatients)
                return;
            DrawBlock own = draws.Posteriors[draws.PosteriorOf(arm)].Only(arm);
            double[] whole = NormalScores(RestrictedMeans(own, horizon, execution));
            double[] early = NormalScores(RestrictedMeans(own, Math.Min(horizon, arms[arm].LastTime), execution));
            unordered[arm] = Statistics.Correlation(whole, early) > Redundant ? [whole] : [whole, early];
            likelihoods[arm] = new(own, arms[arm]);
        });
        ByArm = [.. unordered];
    }

    /// <summary>Each arm's scores in the draws' present order, the horizon's first; none if it has no patients.</summary>
    public double[][][] ByArm { get; }

    public bool AreLinked => links.AreKnown;

    /// <summary>The standard normal quantile of each value's rank.</summary>
    public static double[] NormalScores(double[] values)
    {
        int[] order = Sorting.Order(values);
        var scores = new double[order.Length];
        for (int rank = 0; 2 * rank < order.Length; rank++)
        {
            double score = Special.NormalQuantile((rank + 0.5) / order.Length);
            scores[order[rank]] = score;
            scores[order[^(rank + 1)]] = -score;
        }
        return scores;
    }

    /// <summary>
    /// The contributions to one of an arm's scores of the patients of some arms, in overall survival's order.
    /// </summary>
    public double[] Contributions(int arm, int score, int[] ofArms)
    {
        List<double> all = [];
        foreach (int other in ofArms)
        {
            bool informs = draws.PosteriorOf(other) == draws.PosteriorOf(arm);
            int patients = draws.Trial.Arms[other].Patients.Count;
            double[] own = informs ? likelihoods[other]!.Covariances(unordered[arm][score]) : new double[patients];
            all.AddRange(links.InOverallOrder(other, own));
        }
        return [.. all];
    }

    /// <summary>Follows a reordering of some arms' draws, in which each new draw names an old one.</summary>
    public void Reorder(int[] arms, int[] partners)
    {
        foreach (int arm in arms)
            ByArm[arm] = Array.ConvertAll(unordered[arm], scores => Array.ConvertAll(partners, draw => scores[draw]));
    }

    // Only their ranks are used, so a short fixed rule on √t serves.
    private static double[] RestrictedMeans(DrawBlock block, double horizon, Execution execution)
    {
        (double[] roots, double[] weights) = GaussRule.OnPanels([0, 0.25, 1]);
        double[] times = Array.ConvertAll(roots, root => horizon * root * root);
        for (int i = 0; i < weights.Length; i++)
            weights[i] *= 2 * horizon * roots[i];

        var means = new double[block.Count];
        void Integrate(int draw, int place, CurveReader reader, double[] survival) =>
            means[draw] = Simd.Dot(weights, survival);
        block.ForEachRow(times, hazards: false, execution, Integrate);
        return means;
    }
}
