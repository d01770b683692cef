using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Value.Futures;

/// <summary>Vervaart's own nested scheme: for each data set and model, a Hamiltonian chain for the posterior mean and bridge sampling for the marginal likelihood.</summary>
internal sealed class McmcPreposterior : UpdatingPreposterior
{
    private const int Draws = 200;
    private const int WarmUp = 30;

    private readonly Formula[] formulas;
    private readonly RandomSource random;
    private readonly Execution alone;
    private int chains;
    private int divergent;

    public McmcPreposterior(ArmPlan[] arms, ModelBlock block, Valuation valuation, RandomSource random, Execution execution) : base(arms, block, valuation)
    {
        (this.random, alone) = (random, execution with { Threads = 1, Progress = null });
        formulas = [.. block.Candidates.Select(candidate => new Formula([LogPrior(candidate), .. Features(candidate)]))];
    }

    protected override int RunLength => 4;

    protected override Updater NewUpdater() => Update;

    protected override void Finish()
    {
        if (divergent > 0)
            Notes.Add(Note.Warning($"{Words.Number(divergent)} of the {Words.Number(chains)} inner chains had divergent transitions, so their posteriors may be incomplete. Compare with the nested method."));
    }

    // Today's normal approximation, with its constant, since the models' marginal likelihoods are compared.
    private static Expr LogPrior(Candidate candidate)
    {
        NormalPosterior normal = candidate.Normal!;
        Expr[] point = Expr.Parameters(normal.Dimension), z = new Expr[point.Length];
        for (int i = 0; i < z.Length; i++)
            z[i] = (point[i] - normal.Mode![i] - Linear.Total(Enumerable.Range(0, i).Select(j => normal.Spread[i, j] * z[j]))) / normal.Spread[i, i];
        return Linear.Total(z.Select((each, i) => -0.5 * each * each - Math.Log(normal.Spread[i, i]) - Special.LogSqrt2Pi))
            + (candidate.Composition.Validity(point) ?? 0) - Math.Log(1 - normal.RejectedShare);
    }

    private void Update(int row, int followUp, ReadOnlySpan<double> data, Span<double> outcomes)
    {
        var weights = new double[formulas.Length];
        var means = new double[formulas.Length][];
        for (int m = 0; m < formulas.Length; m++)
        {
            Candidate candidate = Block.Candidates[m];
            NormalPosterior normal = candidate.Normal!;
            RandomSource own = random.Fork(row).Fork(followUp).Fork(m);
            var density = new FormulaDensity(formulas[m], normal.Dimension, [1, .. data]);
            Maximum top = Optimiser.Maximise(density, normal.Mode!, alone.Cancellation);
            Chains sample = Nuts.Sample(density, [new(top.Point, top.Covariance ?? normal.Spread.Times(normal.Spread.Transposed()))], Draws, own, alone, chains: 1, WarmUp);
            weights[m] = Math.Log(Block.Weights[m]) + (formulas.Length == 1 ? 0 : BridgeSampling.LogMarginalLikelihood(density, sample.Draws, own).Value);
            means[m] = Outcomes.Means(OutcomesAt(candidate, sample.Draws, alone));
            Interlocked.Increment(ref chains);
            Interlocked.Add(ref divergent, sample.Divergences > 0 ? 1 : 0);
        }
        Special.Normalise(weights);
        outcomes.Clear();
        for (int m = 0; m < formulas.Length; m++)
            Simd.AddScaled(outcomes, weights[m], means[m]);
    }
}
