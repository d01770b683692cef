using System.Runtime.ExceptionServices;

namespace Ripen;

/// <summary>How a long calculation runs. None of it changes a result: one seed gives the same bytes on any number of threads.</summary>
public sealed record Execution
{
    internal static Execution Default { get; } = new();

    /// <summary>The most threads to use; all cores by default.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Stops the calculation with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Told the name of the current stage and the share of it that is done. Any thread may call it.</summary>
    public Action<string, double>? Progress { get; init; }

    /// <summary>
    /// Runs the items in parallel; a null stage reports no progress. For repeatable bytes, split work into items of a
    /// size that does not depend on <see cref="Threads"/>, give each its own random stream and output slot, and add the
    /// slots up in order.
    /// </summary>
    internal void For(string? stage, int count, Action<int> body) =>
        For(stage, count, () => body, static (item, run) => run(item));

    /// <summary>As above, with scratch space that is made once a thread.</summary>
    internal void For<TScratch>(string? stage, int count, Func<TScratch> makeScratch, Action<int, TScratch> body)
        where TScratch : class
    {
        var loop = new Loop(this, stage, count, () =>
        {
            TScratch? scratch = null;
            return item => body(item, scratch ??= makeScratch());
        });
        for (int helper = 1; helper < Math.Min(Math.Min(Threads, Environment.ProcessorCount), count); helper++)
            ThreadPool.UnsafeQueueUserWorkItem(loop, preferLocal: false);
        loop.Execute();
        loop.Finish();
    }

    /// <summary>Runs rows in short runs, each given as its first row and the one after its last.</summary>
    internal void ForRuns<TScratch>(
        string? stage, int rows, Func<TScratch> makeScratch, Action<int, int, TScratch> body, int length = 256)
        where TScratch : class
    {
        int runs = (rows + length - 1) / length;
        For(stage, runs, makeScratch, (run, scratch) =>
            body(run * length, Math.Min(rows, (run + 1) * length), scratch));
    }

    // The caller works too and waits only for items under way, so loops can nest without starving the pool.
    private sealed class Loop(Execution execution, string? stage, int count, Func<Action<int>> makeWorker)
        : IThreadPoolWorkItem
    {
        private readonly object gate = new();
        private int taken;
        private int done;
        private volatile int failedItem = int.MaxValue;
        private Exception? failure;

        public void Execute()
        {
            Action<int> worker = makeWorker();
            for (int item = Take(); item < count; item = Take())
            {
                if (item < failedItem)
                    Attempt(worker, item);
                if (Interlocked.Increment(ref done) == count)
                {
                    lock (gate)
                        Monitor.PulseAll(gate);
                }
            }
        }

        public void Finish()
        {
            lock (gate)
            {
                while (Volatile.Read(ref done) < count)
                    Monitor.Wait(gate);
            }
            if (failure is not null)
                ExceptionDispatchInfo.Throw(failure);
        }

        private int Take() => Interlocked.Increment(ref taken) - 1;

        private void Attempt(Action<int> worker, int item)
        {
            try
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                worker(item);
                if (stage is not null)
                    execution.Progress?.Invoke(stage, (done + 1.0) / count);
            }
            catch (Exception error)
            {
                // The first item's error is the one a single thread would have met.
                lock (gate)
                {
                    if (item < failedItem)
                    {
                        failedItem = item;
                        failure = error;
                    }
                }
            }
        }
    }
}
