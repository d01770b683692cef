using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Value.Futures;

/// <summary>
/// Weighted points of all the models, which stand for today's posterior and are close enough to resolve any posterior
/// after the new data. A normal approximation in up to three parameters gets a trapezoid lattice; any other model gets
/// quasi-random draws, for importance sampling.
/// </summary>
/// <param name="Block">The points.</param>
/// <param name="Weights">They add up to 1, and each model's to its own weight.</param>
/// <param name="Roughness">See <see cref="Nodes.Roughness"/>.</param>
/// <param name="AreSampled">Whether most of the weight lies on draws from a chain, or in many dimensions.</param>
internal sealed record QuadratureNodes(ModelBlock Block, double[] Weights, double[] Roughness, bool AreSampled)
{
    private const int MostLatticeDimensions = 3;
    private const int MostQuasiRandomDimensions = 5;

    // A model's points number about this times the square root of its weight.
    private const int PointsAtFullWeight = 10_000;
    private const int FewestPoints = 200;

    // On a normal integrand, the trapezoid rule with steps of c standard deviations errs by 2·exp(−2π²/c²): 2e-5 at 1.3.
    private const double Step = 1.3;
    private const double WidestStep = 0.6;
    private const double Radius = 4.6;
    private const double LatticeRoughness = 0.05;

    public static QuadratureNodes Of(ModelBlock posterior, ArmGroup group, RandomSource random, Execution execution)
    {
        var models = new ModelPoints[posterior.Candidates.Count];
        for (int m = 0; m < models.Length; m++)
            models[m] = PointsOf(posterior, m, group, random.Fork(m), execution);

        int count = models.Sum(model => model.Points.Rows);
        var choices = new int[count];
        var points = new Matrix(count, posterior.Points.Columns);
        var weights = new double[count];
        var roughness = new double[count];
        double sampledWeight = 0;
        int node = 0;
        for (int m = 0; m < models.Length; m++)
        {
            Candidate model = posterior.Candidates[m];
            if (model.Normal is null || model.JointModel.Dimension > MostQuasiRandomDimensions)
                sampledWeight += posterior.Weights[m];
            for (int i = 0; i < models[m].Points.Rows; i++, node++)
            {
                choices[node] = m;
                models[m].Points.Row(i).CopyTo(points.Row(node));
                weights[node] = posterior.Weights[m] * models[m].Weights[i];
                roughness[node] = models[m].Roughness;
            }
        }
        return new(posterior.At(choices, points), weights, roughness, sampledWeight > 0.5);
    }

    private static ModelPoints PointsOf(
        ModelBlock posterior, int choice, ArmGroup group, RandomSource random, Execution execution)
    {
        Candidate model = posterior.Candidates[choice];
        int budget = Math.Max(FewestPoints, (int)(PointsAtFullWeight * Math.Sqrt(posterior.Weights[choice])));
        if (model.JointModel.Dimension <= MostLatticeDimensions && model.Normal is { } normal)
            return Lattice(normal, Information(posterior, choice, group), budget);

        // A sample has no more to give than its own draws.
        int available = model.Fits.Sum(fit => (fit.Posterior as StoredPosterior)?.Sample.Rows ?? budget);
        int count = Math.Min(budget, available);
        var weights = new double[count];
        weights.AsSpan().Fill(1.0 / count);
        return new(ModelBlock.Draw([model], count, random, execution).Points, weights, Roughness: 1);
    }

    // What the longest follow-up should tell of the model's parameters, in standard errors of today's posterior:
    //   Iᵢⱼ = Σ over cells of expected events × ∂log rate/∂zᵢ × ∂log rate/∂zⱼ.
    private static Matrix Information(ModelBlock posterior, int choice, ArmGroup group)
    {
        const double Nudge = 0.05;
        NormalPosterior normal = posterior.Candidates[choice].Normal!;
        int size = normal.Dimension;
        var nudged = new Matrix(2 * size, posterior.Points.Columns);
        for (int row = 0; row < nudged.Rows; row++)
        {
            var z = new double[size];
            z[row / 2] = row % 2 == 0 ? Nudge : -Nudge;
            normal.Place(z, nudged.Row(row)[..size], null);
        }
        ModelBlock block = posterior.At([.. Enumerable.Repeat(choice, nudged.Rows)], nudged);
        CurveDraws curves = group.Plan.Curves.Overall.With([block]);

        var information = new Matrix(size, size);
        foreach (Cohort cohort in group.Plan.Cohorts)
        {
            CurveReader reader = cohort.CurveIn(curves).Readers(cohort.Stratum.Edges)();
            var rates = new float[nudged.Rows][];
            for (int row = 0; row < rates.Length; row++)
            {
                rates[row] = new float[cohort.Range.Length];
                reader.Read(row);
                cohort.WriteRates(reader.Cumulative(0), rates[row]);
            }
            Span<float> events = cohort.Range.In(group.Study.Pilot.ExpectedEvents[^1]);
            var slopes = new double[size];
            for (int cell = 0; cell < events.Length; cell++)
            {
                for (int i = 0; i < size; i++)
                    slopes[i] = Math.Log(rates[2 * i][cell] / rates[2 * i + 1][cell]) / (2 * Nudge);
                for (int i = 0; i < size; i++)
                    Simd.AddScaled(information.Row(i), events[cell] * slopes[i], slopes);
            }
        }
        return information;
    }

    // On the axes of that information, with steps as fine as it requires and the budget allows.
    private static ModelPoints Lattice(NormalPosterior normal, Matrix information, int budget)
    {
        int size = normal.Dimension;
        (double[] gains, Matrix axes) = information.Eigen();
        double[] steps = Array.ConvertAll(gains, gain => Math.Min(WidestStep, Step / Math.Sqrt(1 + Math.Max(0, gain))));
        double[] unitBalls = [2, Math.PI, 4 * Math.PI / 3];
        double volume = unitBalls[size - 1] * Math.Pow(Radius, size);
        double needed = volume / steps.Aggregate((product, step) => product * step);
        double coarseness = Math.Max(size == 1 ? 0.25 : 1, Math.Pow(needed / budget, 1.0 / size));

        List<double[]> points = [];
        List<double> densities = [];
        Evaluator? check = normal.Validity?.NewEvaluator();
        Walk(0, new double[size], 0);
        double total = densities.Sum();
        Matrix all = Matrix.Of(points.Count, size, (row, column) => points[row][column]);
        return new(all, [.. densities.Select(density => density / total)], LatticeRoughness);

        void Walk(int axis, double[] z, double squaredDistance)
        {
            if (axis == size)
            {
                var point = new double[size];
                if (!normal.Place(z, point, check))
                    return;
                points.Add(point);
                densities.Add(Math.Exp(-squaredDistance / 2));
                return;
            }
            double step = coarseness * steps[axis];
            int reach = (int)(Math.Sqrt(Math.Max(0, Radius * Radius - squaredDistance)) / step);
            for (int i = -reach; i <= reach; i++)
            {
                double[] next = [.. z];
                Simd.AddScaled(next, i * step, axes.Row(axis));
                Walk(axis + 1, next, squaredDistance + i * step * i * step);
            }
        }
    }

    private sealed record ModelPoints(Matrix Points, double[] Weights, double Roughness);
}
