using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Value.Futures;

/// <summary>Weighted points of one model that stand for today's posterior, closely enough spaced to resolve any posterior after the new data.</summary>
/// <param name="Points">A row a point.</param>
/// <param name="LogWeights">Their weights, which add up to 1.</param>
internal sealed record QuadratureNodes(Matrix Points, double[] LogWeights)
{
    public const int MostLatticeDimensions = 3;

    // On a normal integrand, the trapezoid rule with steps of c standard deviations errs by 2·exp(−2π²/c²): 5e-9 at 1, and 1% at 2.
    private const double Step = 1.1;
    private const double WidestStep = 0.6;
    private const double Radius = 5;

    /// <summary>
    /// A trapezoid lattice, on the axes of the information that the new data are expected to bring and as fine as that requires.
    /// Above three parameters, or where today's posterior is a sample, quasi-random draws from it for importance sampling.
    /// </summary>
    /// <param name="candidate">The model.</param>
    /// <param name="arms">The arms' plans.</param>
    /// <param name="features">The model's log rates and negated rates by arm.</param>
    /// <param name="budget">Roughly the most points to use.</param>
    /// <param name="random">For the draws.</param>
    public static QuadratureNodes Of(Candidate candidate, ArmPlan[] arms, Formula features, int budget, RandomSource random)
    {
        if (candidate.Composition.Dimension <= MostLatticeDimensions && candidate.Normal is { } normal)
            return Lattice(normal, Information(normal, arms, features.NewEvaluator()), budget);
        // A sample has no more to give than its own draws.
        int count = Math.Min(budget / 2, candidate.Fits.Sum(fit => (fit.Posterior as SampledPosterior)?.Chains.Draws.Rows ?? budget));
        return new(ModelBlock.Draw([candidate], count, random, Execution.Default with { Threads = 1 }).Points, Linear.Filled(count, -Math.Log(count)));
    }

    // In standard errors of today's posterior: Σ expected deaths × (slope of the log rate)², over cells.
    private static Matrix Information(NormalPosterior normal, ArmPlan[] arms, Evaluator features)
    {
        int size = normal.Dimension;
        var information = new Matrix(size, size);
        for (int a = 0; a < arms.Length; a++)
        {
            double[] deaths = ExpectedDeaths(arms[a].Survival, LogRates(a, 0, 0));
            double[][] slopes = [.. Enumerable.Range(0, size).Select(d => ((Expr)LogRates(a, d, 0.05) - LogRates(a, d, -0.05)).Values!)];
            Simd.AddScaled(information.Values, 100, Matrix.Of(size, size, (i, j) => ((Expr)slopes[i] * slopes[j]).Dot(deaths).Values![0]).Values);
        }
        return information;

        double[] LogRates(int arm, int axis, double step)
        {
            double[] z = new double[size], point = new double[size];
            z[axis] = step;
            normal.Place(z, point, null);
            features.Evaluate(point);
            return features[2 * arm].ToArray();
        }
    }

    private static double[] ExpectedDeaths(Cohort cohort, double[] logRates)
    {
        double[] deaths = new double[cohort.Cells], rates = Array.ConvertAll(logRates, Math.Exp);
        for (int i = 0; i < cohort.Starts.Length; i++)
        {
            double alive = 1, end = cohort.Starts[i] + cohort.FollowUps[^1] - cohort.Delays[i];
            for (int k = cohort.StartCells[i]; k < deaths.Length && cohort.Edges[k] < end; k++)
            {
                double dying = -alive * Special.ExpM1(-rates[k] * Math.Max(0, Math.Min(end, cohort.Edges[k + 1]) - Math.Max(cohort.Starts[i], cohort.Edges[k])));
                (deaths[k], alive) = (deaths[k] + dying, alive - dying);
            }
        }
        return deaths;
    }

    // The least informed axis runs fastest, so that neighbouring nodes stand or fall together.
    private static QuadratureNodes Lattice(NormalPosterior normal, Matrix information, int budget)
    {
        int size = normal.Dimension;
        (double[] gains, Matrix axes) = information.Eigen();
        double ball = Math.Pow(Radius, size) * (size == 1 ? 2 : size == 2 ? Math.PI : 4 * Math.PI / 3);
        double[] steps;
        for (double coarseness = size == 1 ? 0.25 : 1; ; coarseness *= 1.05)
        {
            steps = Array.ConvertAll(gains, gain => coarseness * Math.Min(WidestStep, Step / Math.Sqrt(1 + Math.Max(0, gain))));
            if (!(ball / steps.Aggregate(1.0, (product, step) => product * step) > budget))
                break;
        }
        List<double[]> points = [];
        List<double> logWeights = [];
        Evaluator? check = normal.Validity?.NewEvaluator();
        Walk(0, new double[size], Radius * Radius);
        double total = Special.LogSumExp([.. logWeights]);
        return new(Matrix.Of(points.Count, size, (row, column) => points[row][column]), [.. logWeights.Select(log => log - total)]);

        void Walk(int axis, double[] z, double room)
        {
            if (axis == size)
            {
                var point = new double[size];
                if (!normal.Place(z, point, check))
                    return;
                points.Add(point);
                logWeights.Add(room / 2);
                return;
            }
            for (int reach = (int)(Math.Sqrt(Math.Max(0, room)) / steps[axis]), i = -reach; i <= reach; i++)
            {
                double[] next = [.. z];
                Simd.AddScaled(next, i * steps[axis], axes.Row(axis));
                Walk(axis + 1, next, room - i * steps[axis] * i * steps[axis]);
            }
        }
    }
}
