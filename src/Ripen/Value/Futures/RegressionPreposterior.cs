using Ripen.Smoothing;

namespace Ripen.Value.Futures;

/// <summary>Regresses outcomes on each arm's new events and new time at risk, for each endpoint.</summary>
internal sealed class RegressionPreposterior : Preposterior
{
    private readonly float[][][] summaries;

    public RegressionPreposterior(ArmPlan[] arms, int rows) : base(arms, rows) => summaries = NewStore(arms.Length * (arms[0].Progression is null ? 2 : 4));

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
                if (future.Progression is not null)
                    Store(future.Progression, future.Stays, f, row, ref column);
            }
        }
    };

    private double Store(EndpointFuture endpoint, double[] stays, int followUp, int row, ref int column)
    {
        endpoint.Summarise(FollowUps[followUp], stays, out double events, out double atRisk);
        summaries[followUp][column++][row] = (float)events;
        summaries[followUp][column++][row] = (float)atRisk;
        return events;
    }
}
