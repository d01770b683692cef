using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>
/// For a group of arms that is independent of the others, what each simulated future would lead one to expect of their outcomes.
/// One simulated future serves all the follow-ups.
/// </summary>
/// <param name="arms">The arms' plans.</param>
/// <param name="rows">The number of draws.</param>
internal abstract class Preposterior(ArmPlan[] arms, int rows)
{
    public ArmPlan[] Arms => arms;

    /// <summary>The expected number of new deaths in the group, by follow-up.</summary>
    public double[] Events { get; } = new double[arms[0].Survival.FollowUps.Length];

    public List<Note> Notes { get; } = [];

    /// <summary>Whether the expectations are fitted to the drawn outcomes, and so share their noise.</summary>
    public virtual bool IsFitted => false;

    protected int Rows => rows;

    protected double[] FollowUps => arms[0].Survival.FollowUps;

    /// <summary>The rows that one thread takes at a time, with their own random numbers.</summary>
    protected virtual int RunLength => 128;

    /// <summary>Simulates every row's future and learns from it.</summary>
    public void Simulate(string stage, RandomSource random, Execution execution)
    {
        var events = new Matrix((rows + RunLength - 1) / RunLength, FollowUps.Length);
        execution.ForRuns(stage, rows, () => new Scratch(Array.ConvertAll(arms, static plan => new ArmFuture(plan)), NewLearner()), (start, end, scratch) =>
        {
            foreach (ArmFuture future in scratch.Futures)
                future.Seed(random, start);
            for (int row = start; row < end; row++)
            {
                foreach (ArmFuture future in scratch.Futures)
                    future.Simulate(row);
                scratch.Learn(row, scratch.Futures, events.Row(start / RunLength));
            }
        }, RunLength);
        for (int run = 0; run < events.Rows; run++)
            Simd.AddScaled(Events, 1.0 / rows, events.Row(run));
        Finish();
    }

    /// <summary>The expectations of some outcomes after one follow-up, at every row.</summary>
    /// <param name="followUp">The follow-up's place in the list.</param>
    /// <param name="outcomes">The drawn outcomes; see <see cref="OutcomeLayout"/>.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public abstract double[][] Expected(int followUp, double[][] outcomes, Execution execution);

    /// <summary>Single precision halves the memory of a million draws, and its rounding is far below their noise.</summary>
    protected float[][][] NewStore(int columns) => Array.ConvertAll(FollowUps, _ => Enumerable.Range(0, columns).Select(_ => new float[rows]).ToArray());

    protected static double[][] Widened(float[][] columns) => Array.ConvertAll(columns, static column =>
    {
        double[] wide = GC.AllocateUninitializedArray<double>(column.Length);
        for (int i = 0; i < wide.Length; i++)
            wide[i] = column[i];
        return wide;
    });

    /// <summary>Makes one thread's means of learning from a row's future.</summary>
    protected abstract Learner NewLearner();

    protected virtual void Finish() { }

    /// <summary>Learns from a row's futures, and adds their deaths by follow-up to a running total.</summary>
    protected delegate void Learner(int row, ArmFuture[] futures, Span<double> events);

    private sealed record Scratch(ArmFuture[] Futures, Learner Learn);
}

/// <summary>
/// The order of a group's outcomes: arm by arm, the effect and then any cost. In a group of several arms they are increments over the first,
/// which is left out.
/// </summary>
internal static class OutcomeLayout
{
    /// <param name="byArm">For each arm of the group, its effects and then any costs.</param>
    public static double[][] Of(IReadOnlyList<double[][]> byArm)
    {
        if (byArm.Count == 1)
            return byArm[0];
        double[][][] byKind = [.. byArm[0].Select((_, kind) => Economics.Outcomes.MinusFirst([.. byArm.Select(arm => arm[kind])]))];
        return [.. Enumerable.Range(0, byArm.Count - 1).SelectMany(arm => byKind.Select(kind => kind[arm]))];
    }
}
