using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// Gives draws of overall and progression-free survival the correlation that comes from sharing patients. A patient's score contribution to an
/// arm's mean survival is the covariance, over draws, of that mean with the patient's log likelihood, which holds for any model or average.
/// The progression-free draws are only put in another order, so their own distribution does not change.
/// </summary>
internal static class EndpointCoupling
{
    private const int MostRows = 4000;
    private const int MostPatients = 1500;

    public static CurveDraws Couple(CurveDraws survival, CurveDraws free, double horizon, RandomSource random, List<Note> notes, Execution execution)
    {
        Trial trial = survival.Trial;
        if (free.Count != survival.Count || !free.Trial.Arms.Select(arm => (arm.Name, arm.Patients.Count)).SequenceEqual(trial.Arms.Select(arm => (arm.Name, arm.Patients.Count))))
            throw new InputException("Overall and progression-free survival must have the same arms and patients, and the same number of draws.");
        List<DrawBlock> blocks = [];
        foreach (DrawBlock block in free.Blocks)
        {
            // Draws that come from elsewhere are already paired.
            if (block is not ModelBlock fitted)
                return free;
            Matrix x = Scores(survival, block.Arms, horizon, execution), y = Scores(free, block.Arms, horizon, execution);
            Matrix correlation = Contributions(free, block.Arms, y).Times(Contributions(survival, block.Arms, x).Transposed());
            blocks.Add(fitted.Reordered(Pairing(x, y, correlation, random.Fork(block.Arms[0]))));
            notes.Add(Note.Assumption($"Draws of overall and progression-free survival in {Words.List(block.Arms.Select(arm => trial.Arms[arm].Name))} share patients, "
                + $"and are correlated at about {Words.Number(Enumerable.Range(0, x.Rows).Average(i => correlation[i, i]), 2)}."));
        }
        return new(free.Trial, blocks);
    }

    // Uncorrelated normal scores of the arms' restricted means, a row an arm.
    private static Matrix Scores(CurveDraws draws, int[] arms, double horizon, Execution execution)
    {
        var scores = new Matrix(arms.Length, draws.Count);
        for (int place = 0; place < arms.Length; place++)
        {
            DrawBlock block = draws.Of(arms[place]);
            AreaRule rule = AreaRule.UpTo(horizon, block);
            var means = new double[block.Count];
            block.ForEachRow(rule.Times, hazards: false, execution, (row, _, _, survival) => means[row] = Simd.Dot(rule.Weights, survival));
            int[] order = Sorting.Order(means);
            for (int rank = 0; rank < order.Length; rank++)
                scores[place, order[rank]] = Special.NormalQuantile((rank + 0.5) / order.Length);
        }
        return Power(Gram(scores), value => 1 / Math.Sqrt(Math.Max(value / draws.Count, 1e-6))).Times(scores);
    }

    // A row a score, and a column a patient; scaled down where they would account for more than the scores' whole variance.
    private static Matrix Contributions(CurveDraws draws, int[] arms, Matrix scores)
    {
        int rows = Math.Min(MostRows, draws.Count);
        List<double[]> columns = [];
        foreach (int arm in arms)
        {
            IReadOnlyList<Patient> all = draws.Trial.Arms[arm].Patients;
            int step = (all.Count + MostPatients - 1) / MostPatients;
            Matrix likelihoods = draws.Of(arm).LogLikelihoods([.. all.Where((_, i) => i % step == 0)], rows);
            double[] totals = [.. Enumerable.Range(0, rows).Select(row => Statistics.Sum(likelihoods.Row(row)))];
            // A normal approximation yields a few absurd curves, which would swamp the covariances.
            double least = Statistics.Quantile(Sorting.Sorted(totals), 0.5) - 15;
            int[] kept = [.. Enumerable.Range(0, rows).Where(row => totals[row] >= least)];
            var covariances = new Matrix(scores.Rows, likelihoods.Columns);
            for (int k = 0; k < scores.Rows; k++)
            {
                double mean = kept.Average(row => scores[k, row]);
                foreach (int row in kept)
                    Simd.AddScaled(covariances.Row(k), (scores[k, row] - mean) * Math.Sqrt(step) / kept.Length, likelihoods.Row(row));
            }
            columns.AddRange(Enumerable.Range(0, covariances.Columns).Select(covariances.Column));
        }
        Matrix contributions = Matrix.Of(scores.Rows, columns.Count, (k, patient) => columns[patient][k]);
        return Power(Gram(contributions), value => 1 / Math.Sqrt(Math.Max(value, 1))).Times(contributions);
    }

    // Each row of overall survival aims at scores with the right correlation, and gets the nearest progression-free row of its own replicate.
    private static int[] Pairing(Matrix x, Matrix y, Matrix correlation, RandomSource random)
    {
        Matrix aims = correlation.Times(x);
        Matrix noise = Power(Gram(correlation), value => Math.Sqrt(Math.Max(1 - value, 0))).Times(Matrix.Of(x.Rows, x.Columns, (_, _) => random.Normal()));
        Simd.AddScaled(aims.Values, 1, noise.Values);
        int[] left = [.. Enumerable.Range(0, x.Columns)], right = [.. left], partners = new int[left.Length];
        for (int r = 0; r < Replicates.Count; r++)
        {
            Range run = Replicates.Start(r, left.Length)..Replicates.Start(r + 1, left.Length);
            Match(left.AsSpan(run), right.AsSpan(run), aims, y, 0);
        }
        for (int i = 0; i < left.Length; i++)
            partners[left[i]] = right[i];
        return partners;
    }

    // Splits both sets at their medians, on one coordinate after another.
    private static void Match(Span<int> left, Span<int> right, Matrix aims, Matrix scores, int coordinate)
    {
        if (left.Length < 2)
            return;
        SortBy(left, aims.Row(coordinate));
        SortBy(right, scores.Row(coordinate));
        if (aims.Rows == 1)
            return;
        int half = left.Length / 2, next = (coordinate + 1) % aims.Rows;
        Match(left[..half], right[..half], aims, scores, next);
        Match(left[half..], right[half..], aims, scores, next);
    }

    private static void SortBy(Span<int> rows, ReadOnlySpan<double> key)
    {
        int[] before = rows.ToArray();
        var values = new double[rows.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = key[before[i]];
        int[] order = Sorting.Order(values);
        for (int i = 0; i < order.Length; i++)
            rows[i] = before[order[i]];
    }

    private static Matrix Gram(Matrix matrix) => Matrix.Of(matrix.Rows, matrix.Rows, (i, j) => Simd.Dot(matrix.Row(i), matrix.Row(j)));

    // A function of a symmetric matrix, by way of its eigenvalues.
    private static Matrix Power(Matrix symmetric, Func<double, double> function)
    {
        (double[] values, Matrix vectors) = symmetric.Eigen();
        return vectors.Transposed().Times(Matrix.Of(vectors.Rows, vectors.Columns, (i, j) => function(values[i]) * vectors[i, j]));
    }
}
