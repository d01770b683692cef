namespace Ripen.Value.Futures;

/// <summary>
/// What the check of regression needs of a study: for each endpoint, a table of some draws, and the statistics by which
/// the first few futures weigh them.
/// </summary>
internal sealed class CheckSample : IObserved
{
    // By endpoint, then by future and turn.
    private readonly float[][][] statistics;
    private readonly int turns;

    /// <param name="study">The study.</param>
    /// <param name="futures">How many futures are weighed, from the first.</param>
    /// <param name="nodes">The draws against which they are, none of which is their own.</param>
    /// <param name="looks">The follow-ups at which they are, rising.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public CheckSample(Study study, int futures, Nodes nodes, int[] looks, Execution execution)
    {
        StudyPlan plan = study.Plan;
        turns = looks.Length;
        _ = study.Pilot;
        Tables = new NodeTable[plan.Endpoints.Length];
        execution.For(null, Tables.Length, e => Tables[e] = new(nodes, study, plan.Endpoints[e], looks, execution));
        statistics = Array.ConvertAll(Tables, _ => new float[futures * turns][]);
        StudyFuture.ForEach(plan, ..futures, null, execution, () =>
        {
            float[][] scratch = Array.ConvertAll(Tables, table => new float[table.Likelihood.WholeLength]);
            return (draw, future) =>
            {
                CellData[] data = future.CountCells();
                for (int e = 0; e < Tables.Length; e++)
                {
                    for (int turn = 0; turn < turns; turn++)
                    {
                        var own = new float[Tables[e].Likelihood.Length];
                        Tables[e].Likelihood.Statistics(data[looks[turn]], turn, scratch[e], own);
                        statistics[e][draw * turns + turn] = own;
                    }
                }
            };
        });
        long floats = Tables.Sum(table => table.Features.Length + (long)futures * turns * table.Likelihood.Length);
        Bytes = sizeof(float) * floats;
    }

    /// <summary>One for each of the plan's endpoints.</summary>
    public NodeTable[] Tables { get; }

    public long Bytes { get; }

    /// <summary>One future's statistics at one of the looks, for one of the tables.</summary>
    public float[] Statistics(int table, int future, int turn) => statistics[table][future * turns + turn];
}
