using Ripen.Smoothing;

namespace Ripen.Value.Futures;

/// <summary>
/// Regresses outcomes on each arm's new events and new time at risk, for each endpoint. Where patients stand at different times, those two no longer
/// say when in the course of the disease the deaths came, which is what shows a curve's shape; so the deaths' timing is a third summary.
/// </summary>
internal sealed class RegressionPreposterior : Preposterior
{
    private readonly float[][][] summaries;

    public RegressionPreposterior(ArmPlan[] arms, int rows) : base(arms, rows) =>
        summaries = NewStore(arms.Sum(arm => (arm.Survival.StartsTogether ? 2 : 3) + (arm.Progression is null ? 0 : 2)));

    public override bool IsFitted => true;

    public override double[][] Expected(int followUp, double[][] outcomes, Execution execution) => Smoother.Fit(Widened(summaries[followUp]), outcomes, execution).Fitted;

    protected override Learner NewLearner() => (row, futures, events) =>
    {
        for (int f = 0; f < summaries.Length; f++)
        {
            (float[][] columns, double followUp, int next) = (summaries[f], FollowUps[f], 0);
            foreach (ArmFuture future in futures)
            {
                future.Survival.Summarise(followUp, future.Stays, out columns[next][row], out columns[next + 1][row]);
                events[f] += columns[next][row];
                next += 2;
                if (!future.Survival.Cohort.StartsTogether)
                    columns[next++][row] = future.Survival.Timing(followUp, future.Stays);
                future.Progression?.Summarise(followUp, future.Stays, out columns[next++][row], out columns[next++][row]);
            }
        }
    };
}
