using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>
/// A study's simulated future, for one draw after another. One future serves all the follow-ups, so each of them
/// extends the one before. One thread at a time may use it.
/// </summary>
internal sealed class StudyFuture
{
    /// <summary>The random numbers start afresh after this many draws, so a pass may begin at any multiple of it.</summary>
    public const int RunLength = 32;

    private const int RunsPerItem = 4;

    private readonly StudyPlan plan;
    private readonly ArmFuture[] arms;
    private CellCounter[]? counters;
    private CellData[]? cells;

    public StudyFuture(StudyPlan plan)
    {
        this.plan = plan;
        arms = Array.ConvertAll(plan.Arms, arm => new ArmFuture(arm, plan));
    }

    /// <summary>Learns from the future of one draw.</summary>
    public delegate void Observer(int draw, StudyFuture future);

    public IEnumerable<StratumFuture> Strata => arms.SelectMany(arm => arm.Strata);

    /// <summary>The first stratum's overall survival, which is all there is where patients are alike.</summary>
    public CohortFuture FirstCohort => arms[0].Strata[0].Overall;

    /// <summary>Shows the futures of some draws to an observer, of which each thread has its own.</summary>
    /// <param name="plan">The study.</param>
    /// <param name="draws">The draws. The first is a multiple of <see cref="RunLength"/>.</param>
    /// <param name="stage">The name under which progress is told, if any.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    /// <param name="newObserver">Makes one thread's observer.</param>
    public static void ForEach(
        StudyPlan plan, Range draws, string? stage, Execution execution, Func<Observer> newObserver)
    {
        (int first, int count) = draws.GetOffsetAndLength(plan.Draws);
        execution.ForRuns(stage, count, () => new Worker(new(plan), newObserver()), (start, end, worker) =>
        {
            for (int draw = first + start; draw < first + end; draw++)
            {
                worker.Future.Simulate(draw);
                worker.Observe(draw, worker.Future);
            }
        }, RunLength * RunsPerItem);
    }

    /// <summary>Moves to the next draw, or to any multiple of <see cref="RunLength"/>.</summary>
    public void Simulate(int draw)
    {
        foreach (ArmFuture arm in arms)
            arm.Simulate(draw);
    }

    /// <summary>The data at each follow-up. The arrays are used again for the next draw.</summary>
    public CellData[] CountCells()
    {
        counters ??= [.. Strata.SelectMany(stratum => stratum.Endpoints).Select(cohort => new CellCounter(cohort))];
        cells ??= Array.ConvertAll(plan.FollowUps, _ => new CellData(plan.Cells));
        foreach (CellCounter counter in counters)
            counter.Count(cells);
        return cells;
    }

    private sealed record Worker(StudyFuture Future, Observer Observe);

    private sealed class ArmFuture(ArmPlan arm, StudyPlan plan)
    {
        private readonly RandomSource source = plan.Random.Fork(arm.Arm);
        private readonly bool hasDropout = arm.Dropout.Support.High > 0;
        private readonly RandomLanes lanes = new();
        private RandomSource random = plan.Random;

        public StratumFuture[] Strata { get; } =
            Array.ConvertAll(arm.Strata, stratum => new StratumFuture(plan.CohortsIn(stratum), arm.Associations));

        public void Simulate(int draw)
        {
            if (draw % RunLength == 0)
            {
                random = source.Fork(draw);
                lanes.Seed(random);
            }
            foreach (StratumFuture stratum in Strata)
                stratum.Simulate(draw, lanes);
            if (!hasDropout)
                return;
            double rate = Math.Max(0, arm.Dropout.Sample(random));
            foreach (StratumFuture stratum in Strata)
                stratum.DropOut(rate, lanes);
        }
    }
}
