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
            int column = 0;
            foreach (ArmFuture future in futures)
            {
                events[f] += Store(future.Survival, future.Stays, f, row, ref column);
                if (!future.Survival.Cohort.StartsTogether)
                    summaries[f][column++][row] = future.Survival.Timing(FollowUps[f], future.Stays);
                if (future.Progression is not null)
                    Store(future.Progression, future.Stays, f, row, ref column);
            }
        }
    };

    private double Store(EndpointFuture endpoint, float[] stays, int followUp, int row, ref int column)
    {
        endpoint.Summarise(FollowUps[followUp], stays, out float events, out float atRisk);
        summaries[followUp][column++][row] = events;
        summaries[followUp][column++][row] = atRisk;
        return events;
    }
}
