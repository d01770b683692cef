using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Value.Futures;

/// <summary>
/// The exact inner expectation. All the models' nodes form one discrete prior, so reweighting them by a data set's likelihood gives the posterior
/// means and the models' new weights at once. Each node's rates and outcomes are worked out once, and serve every data set.
/// </summary>
internal sealed class NestedPreposterior : UpdatingPreposterior
{
    // Nodes are stored and dropped in bundles of four vectors.
    private const int Bundle = 16;
    private const int MostNodes = 24_000;
    private const int FewestNodes = 1000;

    // Posterior mass is a martingale in the follow-up, so a bundle that falls this low is expected to regain no more than this.
    private const double Negligible = 1e-7;

    // With fewer effective nodes than this, a posterior is not resolved.
    private const double LeastEffective = 3;

    // The error in a node's log likelihood that compressing the features may bring.
    private const double Tolerance = 0.02;

    // Turns a data set into the few numbers on which its likelihood depends; null where the features are kept whole.
    private readonly Matrix? basis;
    private readonly int width;
    private readonly int bundles;
    private readonly double[] logPrior;
    private readonly double[] features;
    private readonly double[] outcomes;
    private int unresolved;

    public NestedPreposterior(ArmPlan[] arms, ModelBlock block, Valuation valuation, RandomSource random, Execution execution) : base(arms, block, valuation)
    {
        Formula[] formulas = [.. block.Candidates.Select(candidate => new Formula(Features(candidate)))];
        var nodes = new QuadratureNodes[formulas.Length];
        execution.For(null, nodes.Length, i =>
            nodes[i] = QuadratureNodes.Of(block.Candidates[i], arms, formulas[i], Math.Max(FewestNodes, (int)(MostNodes * Math.Sqrt(block.Weights[i]))), random.Fork(i)));
        var rows = new Matrix(nodes.Sum(each => each.Points.Rows), DataLength);
        bundles = (rows.Rows + Bundle - 1) / Bundle;
        (logPrior, outcomes) = (Linear.Filled(bundles * Bundle, double.NegativeInfinity), new double[bundles * Bundle * OutcomeCount]);
        execution.For(null, nodes.Length, i => Store(i, nodes[i], formulas[i], rows, nodes.Take(i).Sum(each => each.Points.Rows), execution));
        // Where patients stand together, each follow-up touches only its own few cells, and there is nothing to gain.
        if (!Array.TrueForAll(arms, static arm => arm.Survival.StartsTogether) && LowRank.Of(rows, [.. arms.SelectMany(TypicalData)], Tolerance, DataLength / 3) is { } compressed)
            (rows, basis) = compressed;
        (width, features) = (rows.Columns, new double[bundles * Bundle * rows.Columns]);
        for (int node = 0; node < rows.Rows; node++)
        {
            for (int k = 0; k < width; k++)
                features[Place(node, k, width)] = rows[node, k];
        }
    }

    protected override Updater NewUpdater() => new Reweighting(this).Update;

    protected override void Finish()
    {
        if (unresolved > 0.05 * Rows)
        {
            Notes.Add(Note.Warning($"For {Words.Percent(unresolved / (double)Rows)} of the simulated data sets, the new data say so much more than the present data that the nested method's "
                + "nodes barely resolve the posterior. Its EVSI may be a little off; compare it with regression."));
        }
    }

    private static int Place(int node, int column, int columns) => (node / Bundle * columns + column) * Bundle + node % Bundle;

    // Generous sizes for the deaths and the exposure in each cell.
    private static IEnumerable<double> TypicalData(ArmPlan arm) => Enumerable.Range(0, 2 * arm.Survival.Cells).Select(k => k - arm.Survival.Cells is >= 0 and int cell
        ? (arm.Patients + 1) * (arm.Survival.Edges[cell + 1] - arm.Survival.Edges[cell])
        : 1 + 2.0 * arm.Patients / arm.Survival.Cells);

    private void Store(int choice, QuadratureNodes nodes, Formula formula, Matrix rows, int first, Execution execution)
    {
        Evaluator evaluator = formula.NewEvaluator();
        double[][] values = OutcomesAt(Block.Candidates[choice], nodes.Points, execution);
        for (int i = 0; i < nodes.Points.Rows; i++)
        {
            logPrior[first + i] = Math.Log(Block.Weights[choice]) + nodes.LogWeights[i];
            evaluator.Evaluate(nodes.Points.Row(i));
            evaluator.CopyTo(rows.Row(first + i));
            for (int k = 0; k < values.Length; k++)
                outcomes[Place(first + i, k, values.Length)] = values[k][i];
        }
    }

    // One thread's posterior, carried from each follow-up to the next by the data that came in between.
    private sealed class Reweighting(NestedPreposterior prior)
    {
        private readonly double[] logWeights = new double[prior.logPrior.Length];
        private readonly double[] seen = new double[prior.width];
        private readonly double[] reduced = new double[prior.width];
        private readonly double[] changes = new double[prior.width];
        private readonly int[] changed = new int[prior.width];
        private readonly int[] live = new int[prior.bundles];
        private readonly double[] masses = new double[prior.bundles];
        private readonly double[] sums = new double[prior.OutcomeCount * Simd.Width];
        private int liveCount;

        public void Update(int row, int followUp, ReadOnlySpan<double> data, Span<double> means)
        {
            if (followUp == 0)
            {
                prior.logPrior.CopyTo(logWeights, 0);
                Array.Clear(seen);
                for (liveCount = 0; liveCount < live.Length; liveCount++)
                    live[liveCount] = liveCount;
            }
            prior.basis?.Times(data, reduced);
            data = prior.basis is null ? data : reduced;
            int count = 0;
            for (int k = 0; k < data.Length; k++)
            {
                if (Math.Abs(data[k] - seen[k]) > 1e-10 * Math.Abs(data[k]))
                    (changed[count], changes[count++], seen[k]) = (k * Bundle / Simd.Width, data[k] - seen[k], data[k]);
            }
            double total = Average(AddLikelihood(count), out double squares);
            for (int k = 0; k < means.Length; k++)
                means[k] = Vector256.Sum(Simd.AsLanes(sums)[k]) / total;
            if (followUp == prior.FollowUps.Length - 1 && total * total < LeastEffective * squares)
                Interlocked.Increment(ref prior.unresolved);
            int kept = 0;
            for (int i = 0; i < liveCount; i++)
            {
                live[kept] = live[i];
                kept += masses[i] > Negligible * total ? 1 : 0;
            }
            liveCount = kept;
        }

        // Gives the greatest log weight.
        private double AddLikelihood(int count)
        {
            Span<Lanes> all = Simd.AsLanes(logWeights), table = Simd.AsLanes(prior.features);
            ReadOnlySpan<int> places = changed.AsSpan(0, count);
            ReadOnlySpan<double> factors = changes.AsSpan(0, places.Length);
            Lanes most = Simd.All(double.NegativeInfinity);
            foreach (int bundle in live.AsSpan(0, liveCount))
            {
                Span<Lanes> weights = all.Slice(4 * bundle, 4), own = table.Slice(4 * bundle * seen.Length, 4 * seen.Length);
                (Lanes a, Lanes b, Lanes c, Lanes d) = (weights[0], weights[1], weights[2], weights[3]);
                for (int k = 0; k < places.Length; k++)
                {
                    Span<Lanes> feature = own.Slice(places[k], 4);
                    Lanes factor = Simd.All(factors[k]);
                    a = Simd.MulAdd(factor, feature[0], a);
                    b = Simd.MulAdd(factor, feature[1], b);
                    c = Simd.MulAdd(factor, feature[2], c);
                    d = Simd.MulAdd(factor, feature[3], d);
                }
                (weights[0], weights[1], weights[2], weights[3]) = (a, b, c, d);
                most = Simd.Max(most, Simd.Max(Simd.Max(a, b), Simd.Max(c, d)));
            }
            return Math.Max(Math.Max(most[0], most[1]), Math.Max(most[2], most[3]));
        }

        // Gives the total weight, and leaves the weighted outcomes in the sums.
        private double Average(double most, out double squares)
        {
            Span<Lanes> all = Simd.AsLanes(logWeights), table = Simd.AsLanes(prior.outcomes), totals = Simd.AsLanes(sums);
            totals.Clear();
            Lanes top = Simd.All(most), floor = Simd.All(most + Math.Log(Negligible)), squared = Lanes.Zero;
            double total = 0;
            for (int i = 0; i < liveCount; i++)
            {
                Span<Lanes> logs = all.Slice(4 * live[i], 4);
                if (Vector256.LessThanAll(Simd.Max(Simd.Max(logs[0], logs[1]), Simd.Max(logs[2], logs[3])), floor))
                {
                    masses[i] = 0;
                    continue;
                }
                Lanes a = Simd.Exp(logs[0] - top), b = Simd.Exp(logs[1] - top), c = Simd.Exp(logs[2] - top), d = Simd.Exp(logs[3] - top);
                total += masses[i] = Vector256.Sum(a + b + (c + d));
                squared += Simd.MulAdd(a, a, b * b) + Simd.MulAdd(c, c, d * d);
                for (int k = 0; k < totals.Length; k++)
                {
                    Span<Lanes> values = table.Slice(4 * (live[i] * totals.Length + k), 4);
                    totals[k] += Simd.MulAdd(a, values[0], b * values[1]) + Simd.MulAdd(c, values[2], d * values[3]);
                }
            }
            squares = Vector256.Sum(squared);
            return total;
        }
    }
}
