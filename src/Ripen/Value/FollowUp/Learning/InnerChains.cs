using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>
/// The nested scheme of Vervaart et al. (2021): for each data set and model, a Hamiltonian chain for the posterior
/// mean, and bridge sampling for the marginal likelihood.
/// </summary>
internal sealed class InnerChains
{
    private const int Draws = 200;
    private const int WarmUp = 30;
    private const int ParticleCount = 2000;

    // Roughly, for one chain with its bridge sampling and its outcomes.
    private const double SecondsEach = 0.003;

    private readonly ArmGroup group;
    private readonly ModelBlock posterior;
    private readonly Formula[] formulas;
    private readonly Particles?[] particles;
    private readonly RandomSource random;
    private readonly Execution execution;
    private readonly Execution alone;
    private int divergent;

    public InnerChains(ArmGroup group, RandomSource random, Execution execution)
    {
        this.group = group;
        this.random = random;
        this.execution = execution;
        alone = execution with { Threads = 1, Progress = null };
        posterior = Updatable(group);
        formulas = [.. posterior.Candidates.Select(model => new Formula([LogPrior(model), .. Features(model)]))];
        particles = [.. posterior.Candidates.Select(ParticlesOf)];
        string job = $"The mcmc method's {Words.Number(ChainCount)} chains";
        Workload.RequireTime(SecondsEach * ChainCount, job, "Lower `draws`, or use `method: nested`.");
    }

    private long ChainCount => (long)group.Plan.Draws * group.Plan.FollowUps.Length * formulas.Length;

    /// <summary>Whether a group's fitted curves rest on more than the one posterior that a chain can update.</summary>
    public static bool HasSeveralPosteriors(ArmGroup group)
    {
        bool isOwnFit = group.Valuation.FollowsFromCurves && group.Plan.Curves.Overall.AreFitted;
        return isOwnFit && group.IsObserved && group.Plan.Endpoints.Length == 1 && Nodes.OwnPosterior(group) is null;
    }

    public Learnt Learn()
    {
        StudyPlan plan = group.Plan;
        double[][] drawn = [.. group.Drawn.SelectMany(arm => arm.Columns)];
        double[] today = Outcomes.Means(drawn);
        int columns = plan.FollowUps.Length * drawn.Length;
        float[][] departures = [.. Enumerable.Range(0, columns).Select(_ => new float[plan.Draws])];
        var deaths = new DeathCount(plan);
        StudyFuture.ForEach(plan, .., group.Study.Stage, execution, () =>
        {
            long[] totals = deaths.NewTotals();
            return (draw, future) =>
            {
                CellData[] data = future.CountCells();
                deaths.Add(data, totals);
                for (int look = 0; look < data.Length; look++)
                {
                    double[] means = PosteriorMeans(data[look], random.Fork(draw).Fork(look));
                    for (int k = 0; k < means.Length; k++)
                        departures[look * drawn.Length + k][draw] = (float)(means[k] - today[k]);
                }
            };
        });

        var expected = new Expectations(group.Drawn, plan.FollowUps);
        int next = 0;
        for (int look = 0; look < plan.FollowUps.Length; look++)
        {
            for (int arm = 0; arm < group.Arms.Length; arm++)
            {
                for (int column = 0; column < group.Drawn[arm].Columns.Length; column++)
                    expected.Set(look, arm, column, departures[next++], sharesNoise: false);
            }
        }
        Note doubt = Note.Warning($"{Words.Number(divergent)} of the {Words.Number(ChainCount)} inner chains "
            + "had divergent transitions, so their posteriors may be incomplete. Compare with the nested method.");
        return new(expected, deaths.Means()) { Notes = divergent > 0 ? [doubt] : [] };
    }

    private static ModelBlock Updatable(ArmGroup group)
    {
        const string Remedy = "Use `method: nested`";
        if (!group.Valuation.FollowsFromCurves || !group.Plan.Curves.Overall.AreFitted)
        {
            throw new InputException($"The mcmc method updates Ripen's own fits, so it cannot value draws or outcomes "
                + $"from another model. {Remedy}.");
        }
        if (group.Plan.Endpoints.Length > 1)
        {
            throw new InputException($"The mcmc method updates overall survival alone, so it cannot value "
                + $"{group.Plan.Endpoints[1].Describe()} too. {Remedy}.");
        }
        ModelBlock posterior = Nodes.OwnPosterior(group)!;
        IEnumerable<ModelFit> fits = posterior.Candidates.SelectMany(model => model.Fits);
        if (fits.Any(fit => fit.Posterior is not (NormalPosterior or ParticlePosterior)))
        {
            throw new InputException($"The mcmc method takes a normal approximation as its prior, and neither "
                + $"drift nor a Bayesian fit has one. {Remedy}.");
        }
        return posterior;
    }

    // Today's normal approximation, with its constant, since the models' marginal likelihoods are compared.
    // With L the Cholesky factor of the covariance, z = L⁻¹(θ − mode) and log p = −Σ(zᵢ²/2 + log Lᵢᵢ + log √2π).
    private static Expr LogPrior(Candidate model)
    {
        if (model.Normal is not { } normal)
            return 0;
        Expr[] point = Expr.Parameters(normal.Dimension);
        var z = new Expr[point.Length];
        Expr logDensity = -Math.Log(1 - normal.RejectedShare);
        for (int i = 0; i < z.Length; i++)
        {
            Expr explained = Linear.Total(Enumerable.Range(0, i).Select(j => normal.Spread[i, j] * z[j]));
            z[i] = (point[i] - normal.Mode![i] - explained) / normal.Spread[i, i];
            logDensity += -0.5 * z[i] * z[i] - Math.Log(normal.Spread[i, i]) - Special.LogSqrt2Pi;
        }
        return logDensity + (model.JointModel.Validity(point) ?? 0);
    }

    // log L = Σ over cells of deaths·log rate − exposure·rate, so each cohort has its log rates and negated rates.
    private IEnumerable<Expr> Features(Candidate model)
    {
        Expr[] point = Expr.Parameters(model.JointModel.Dimension);
        foreach (Cohort cohort in group.Plan.Cohorts)
        {
            double[] edges = cohort.Stratum.Edges;
            int cells = cohort.Stratum.Cells;
            Expr cumulative = model.JointModel.Curves(point, cohort.Profile)[cohort.Stratum.Arm].CumulativeAt(edges);
            Expr widths = (Expr)edges[1..] - edges[..^1];
            Expr rates = Cohort.Gain(cumulative.Slice(0, cells), cumulative.Slice(1, cells)) / widths;
            yield return Expr.Log(rates);
            yield return -rates;
        }
    }

    private double[] PosteriorMeans(CellData data, RandomSource source)
    {
        List<double> factors = [1];
        foreach (Cohort cohort in group.Plan.Cohorts)
        {
            factors.AddRange(SingleMath.Widened(cohort.Range.In(data.Events)[..^1]));
            factors.AddRange(SingleMath.Widened(cohort.Range.In(data.Exposure)[..^1]));
        }
        double[] multipliers = [.. factors];
        var weights = new double[formulas.Length];
        var byModel = new double[formulas.Length][];
        for (int m = 0; m < formulas.Length; m++)
        {
            Update update = particles[m]?.Weigh(multipliers) ?? Sample(m, multipliers, source.Fork(m));
            weights[m] = Math.Log(posterior.Weights[m]) + update.LogMarginalLikelihood;
            byModel[m] = update.Means;
        }
        Special.Normalise(weights);
        var means = new double[byModel[0].Length];
        for (int m = 0; m < formulas.Length; m++)
            Simd.AddScaled(means, weights[m], byModel[m]);
        return means;
    }

    private Update Sample(int choice, double[] factors, RandomSource source)
    {
        Candidate model = posterior.Candidates[choice];
        NormalPosterior normal = model.Normal!;
        var density = new FormulaDensity(formulas[choice], normal.Dimension, factors);
        Maximum top = Optimiser.Maximise(density, normal.Mode!, alone.Cancellation);
        Matrix covariance = top.Covariance ?? normal.Spread.Times(normal.Spread.Transposed());
        Chains sample = Nuts.Sample(density, [new(top.Point, covariance)], Draws, source, alone, chains: 1, WarmUp);
        Interlocked.Add(ref divergent, sample.Divergences > 0 ? 1 : 0);
        double logMarginal = 0;
        if (formulas.Length > 1)
            logMarginal = BridgeSampling.LogMarginalLikelihood(density, sample.Draws, source).Value;
        return new(logMarginal, Outcomes.Means(OutcomesAt(model, sample.Draws)));
    }

    private Particles? ParticlesOf(Candidate model, int choice)
    {
        if (model.Normal is not null)
            return null;
        Matrix points = ModelBlock.Draw([model], ParticleCount, random.Fork("particles").Fork(choice), alone).Points;
        var features = new Matrix(points.Rows, 1 + 2 * group.Plan.Cohorts.Sum(cohort => cohort.Stratum.Cells));
        Evaluator evaluator = formulas[choice].NewEvaluator();
        for (int i = 0; i < points.Rows; i++)
        {
            evaluator.Evaluate(points.Row(i));
            evaluator.CopyTo(features.Row(i));
        }
        return new(features, OutcomesAt(model, points));
    }

    // Arm by arm, each column of the outcomes.
    private double[][] OutcomesAt(Candidate model, Matrix points) => [.. group.Arms.SelectMany(arm =>
    {
        var curves = new FormulaBlock([arm], [model.Curves], new int[points.Rows], points);
        return group.Valuation.Revaluation!(new(curves), alone).Columns;
    })];

    private sealed record Update(double LogMarginalLikelihood, double[] Means);

    // Where a fit's normal approximation was too poor to use, there is no prior density for a chain, so its corrected
    // draws are reweighted instead.
    private sealed record Particles(Matrix Features, double[][] Outcomes)
    {
        public Update Weigh(double[] factors)
        {
            var weights = new double[Features.Rows];
            Features.Times(factors, weights);
            double logMarginal = Special.LogSumExp(weights) - Math.Log(weights.Length);
            Special.Normalise(weights);
            return new(logMarginal, Array.ConvertAll(Outcomes, column => Simd.Dot(column, weights)));
        }
    }
}
