using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// Gives the endpoints' draws the correlation that comes from sharing patients. Two estimates that are sums of
/// patients' contributions, x = Σ a_i and y = Σ b_i, have the covariance Σ a_i·b_i. Progression-free survival follows
/// overall survival, and time on treatment follows both. Draws are only put in another order, so each endpoint's own
/// distribution does not change.
/// </summary>
internal sealed class EndpointCoupling
{
    // Keeps the whitening finite where two scores are the same.
    private const double LeastVariance = 1e-6;

    private readonly DrawnValues[][] pairedBy = [[], [], []];
    private readonly List<Note> notes = [];

    // For each reordered posterior, the first place of each of its draws.
    private readonly Dictionary<ModelBlock, int[]> firstPlaces = [];

    public EndpointCoupling(EndpointDraws given, double horizon, RandomSource random, Execution execution)
    {
        CurveDraws[] all = given.All;
        Array.ForEach(all, draws => RequireMatching(given.Overall, draws));
        Curves = given;

        // Draws that come from elsewhere are already paired.
        if (all.Length == 1 || !Array.TrueForAll(all, draws => draws.AreFitted))
            return;
        var scores = new EndpointScores?[pairedBy.Length];
        execution.For(null, scores.Length, place =>
        {
            if (given.Of((Endpoint)place) is not { } draws)
                return;
            PatientLinks links = PatientLinks.Of(given.Overall.Trial, draws.Trial, (Endpoint)place, random);
            scores[place] = new(draws, links, horizon, execution);
        });
        CurveDraws? progression = Follow(Endpoint.Progression, given.Progression, scores, random);
        CurveDraws? treatment = Follow(Endpoint.Treatment, given.Treatment, scores, random.Fork("treatment"));
        Curves = new(given.Overall, progression, treatment);
        for (int place = 0; place < scores.Length; place++)
        {
            IEnumerable<double[]> ofArms = scores[place]?.ByArm.SelectMany(ofArm => ofArm) ?? [];
            pairedBy[place] = [.. ofArms.Select(values => DrawnValues.Of(values))];
        }
    }

    public EndpointDraws Curves { get; }

    public IReadOnlyList<Note> Notes => notes;

    /// <summary>
    /// The normal scores by which an endpoint was paired, for each arm with patients; none if it was not.
    /// </summary>
    public IReadOnlyList<DrawnValues> ScoresOf(Endpoint endpoint) => pairedBy[(int)endpoint];

    /// <summary>The draws in their first order.</summary>
    public EndpointDraws Given() => Curves.Select(draws =>
        draws.Posteriors.Any(firstPlaces.ContainsKey) ? draws.With([.. draws.Posteriors.Select(PutBack)]) : draws);

    private ModelBlock PutBack(ModelBlock reordered)
    {
        var places = new int[reordered.Count];
        foreach ((int now, int first) in firstPlaces[reordered].Index())
            places[first] = now;
        return reordered.Reordered(places);
    }

    private static void RequireMatching(CurveDraws overall, CurveDraws other)
    {
        static IEnumerable<string> Names(CurveDraws draws) => draws.Trial.Arms.Select(arm => arm.Name);
        bool sameArms = Names(other).SequenceEqual(Names(overall));
        if (!sameArms || other.Count != overall.Count)
            throw new InputException("Every endpoint must have the same arms, and the same number of draws.");
    }

    private CurveDraws? Follow(Endpoint endpoint, CurveDraws? draws, EndpointScores?[] scores, RandomSource random)
    {
        if (draws is null)
            return null;

        EndpointScores own = scores[(int)endpoint]!;
        EndpointScores[] leaders = [.. scores[..(int)endpoint].OfType<EndpointScores>()];
        List<ModelBlock> reordered = [];
        foreach (ModelBlock posterior in draws.Posteriors)
        {
            (Matrix x, Matrix ofX) = Whitened(leaders, posterior.Arms);
            (Matrix y, Matrix ofY) = Whitened([own], posterior.Arms);
            Matrix correlation = Matrix.Of(y.Rows, x.Rows, (i, j) => Simd.Dot(ofY.Row(i), ofX.Row(j)));
            int[] partners = Pairing.Nearest(Aims(x, correlation, random.Fork(posterior.Arms[0])), y);
            reordered.Add(posterior.Reordered(partners));
            firstPlaces[reordered[^1]] = partners;
            own.Reorder(posterior.Arms, partners);
        }
        notes.Add(Describe(endpoint, draws.Trial, own, overall: scores[0]!));
        return draws.With(reordered);
    }

    private static Note Describe(Endpoint endpoint, Trial trial, EndpointScores own, EndpointScores overall)
    {
        IEnumerable<Phrase> correlations =
            from arm in Enumerable.Range(0, trial.Arms.Count)
            where own.ByArm[arm].Length > 0
            let correlation = Statistics.Correlation(own.ByArm[arm][0], overall.ByArm[arm][0])
            let rounded = Math.Round(correlation, 2) + 0.0
            select Phrase.Of($"{Words.Exact(rounded)} in {Mention.Name(trial.Arms[arm].Name)}");
        string link = own.AreLinked ? "" : " The files do not say whose times belong together, so they were matched at "
            + "random, with no time after its patient's death.";
        return Note.Assumption($"Draws of overall survival and {endpoint.Describe()} share patients, and are "
            + $"correlated at about {Phrase.List(correlations)}.{link}");
    }

    // Uncorrelated combinations of some arms' scores, a row each, and the patients' contributions to them. Those are
    // scaled down where they would account for more than the scores' whole variance.
    private static (Matrix Scores, Matrix Contributions) Whitened(EndpointScores[] endpoints, int[] arms)
    {
        // Draws cannot be matched closely on many scores, so arms that share a posterior have only their first.
        int most = arms.Length == 1 ? int.MaxValue : 1;
        List<double[]> rows = [];
        List<double[]> ofPatients = [];
        foreach (EndpointScores endpoint in endpoints)
        {
            foreach (int arm in arms)
            {
                for (int score = 0; score < Math.Min(most, endpoint.ByArm[arm].Length); score++)
                {
                    rows.Add(endpoint.ByArm[arm][score]);
                    ofPatients.Add(endpoint.Contributions(arm, score, arms));
                }
            }
        }
        Matrix scores = Stacked([.. rows]);
        Matrix contributions = Stacked([.. ofPatients]);
        Matrix whitening = OfGram(scores, value => 1 / Math.Sqrt(Math.Max(value / scores.Columns, LeastVariance)));
        contributions = whitening.Times(contributions);
        Matrix shrinking = OfGram(contributions, value => 1 / Math.Sqrt(Math.Max(value, 1)));
        return (whitening.Times(scores), shrinking.Times(contributions));
    }

    // y = R·x + (I − R·Rᵀ)^½·z, with z standard normal, has unit variance and the correlation R with x.
    private static Matrix Aims(Matrix x, Matrix correlation, RandomSource random)
    {
        Matrix aims = correlation.Times(x);
        Matrix spread = OfGram(correlation, value => Math.Sqrt(Math.Max(1 - value, 0)));
        Matrix noise = Matrix.Of(aims.Rows, aims.Columns, (_, _) => random.Normal());
        Simd.AddScaled(aims.Values, 1, spread.Times(noise).Values);
        return aims;
    }

    private static Matrix Stacked(double[][] rows)
    {
        var matrix = new Matrix(rows.Length, rows[0].Length);
        for (int row = 0; row < rows.Length; row++)
            rows[row].CopyTo(matrix.Row(row));
        return matrix;
    }

    // A function of the symmetric matrix M·Mᵀ, by way of its eigenvalues.
    private static Matrix OfGram(Matrix matrix, Func<double, double> function)
    {
        Matrix gram = Matrix.Of(matrix.Rows, matrix.Rows, (i, j) => Simd.Dot(matrix.Row(i), matrix.Row(j)));
        (double[] values, Matrix vectors) = gram.Eigen();
        Matrix scaled = Matrix.Of(vectors.Rows, vectors.Columns, (i, j) => function(values[i]) * vectors[i, j]);
        return vectors.Transposed().Times(scaled);
    }
}
