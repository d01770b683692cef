using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Value.Futures;

/// <summary>
/// Updates the models by Bayes's rule with each simulated data set. The data are the deaths and exposure in each arm's cells, and their
/// left-truncated log likelihood is the dot product of those with a curve's log rates and negated rates: its <see cref="Features"/>.
/// </summary>
internal abstract class UpdatingPreposterior : Preposterior
{
    private readonly Func<DrawBlock, Execution, double[][]> revalue;
    private readonly float[][][] means;

    protected UpdatingPreposterior(ArmPlan[] arms, ModelBlock block, Valuation valuation) : base(arms, block.Count)
    {
        (Block, revalue) = (block, valuation.Revalue!);
        DataLength = arms.Sum(arm => 2 * arm.Survival.Cells);
        OutcomeCount = Math.Max(1, arms.Length - 1) * (valuation.GivenCurves.Costs is null ? 1 : 2);
        means = NewStore(OutcomeCount);
    }

    /// <summary>Takes one data set's tallies at each follow-up in turn, and writes the posterior means of the outcomes.</summary>
    protected delegate void Updater(int row, int followUp, ReadOnlySpan<double> data, Span<double> outcomes);

    protected ModelBlock Block { get; }

    protected int DataLength { get; }

    protected int OutcomeCount { get; }

    public override double[][] Expected(int followUp, double[][] outcomes, Execution execution) => Widened(means[followUp]);

    /// <summary>For each arm in turn, a model's log rate in each cell, and then minus each rate.</summary>
    protected Expr[] Features(Candidate candidate) => [.. Arms.SelectMany(arm =>
    {
        (double[] edges, int cells) = (arm.Survival.Edges, arm.Survival.Cells);
        Expr cumulative = candidate.Curves[arm.Arm].CumulativeAt(edges);
        Expr rates = Cohort.Gain(cumulative.Slice(0, cells), cumulative.Slice(1, cells)) / ((Expr)edges[1..] - edges[..^1]);
        return (Expr[])[Expr.Log(rates), -rates];
    })];

    /// <summary>The outcomes of a model at some points, in the order of <see cref="OutcomeLayout"/>.</summary>
    protected double[][] OutcomesAt(Candidate candidate, Matrix points, Execution execution) =>
        OutcomeLayout.Of([.. Arms.Select(arm => revalue(new FormulaBlock([arm.Arm], [candidate.Curves], new int[points.Rows], points), execution))]);

    protected abstract Updater NewUpdater();

    protected override Learner NewLearner()
    {
        Updater update = NewUpdater();
        double[] data = new double[DataLength], outcomes = new double[OutcomeCount];
        return (row, futures, events) =>
        {
            for (int f = 0; f < means.Length; f++)
            {
                Span<double> rest = data;
                foreach (ArmFuture future in futures)
                {
                    int cells = future.Survival.Cohort.Cells;
                    future.Survival.Tally(FollowUps[f], future.Stays, rest);
                    events[f] += Statistics.Sum(rest[..cells]);
                    rest = rest[(2 * cells)..];
                }
                update(row, f, data, outcomes);
                for (int k = 0; k < outcomes.Length; k++)
                    means[f][k][row] = (float)outcomes[k];
            }
        };
    }
}
