using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>
/// Working arrays of one length, which are used again for one regression after another, because fresh memory costs
/// more than the arithmetic that is done in it. One thread at a time may use it.
/// </summary>
internal sealed class Workspace(int length)
{
    private readonly List<float[]> arrays = [];
    private int taken;

    /// <summary>An array that may hold anything, and is the caller's until <see cref="Release"/>.</summary>
    public float[] Take()
    {
        if (taken == arrays.Count)
            arrays.Add(GC.AllocateUninitializedArray<float>(length));
        return arrays[taken++];
    }

    /// <summary>Takes back every array.</summary>
    public void Release() => taken = 0;
}

/// <summary>One thread's working arrays for regressions on so many rows.</summary>
internal sealed class RegressionSpace(int rows)
{
    public int Rows => rows;

    /// <summary>Whole columns, padded to whole vectors.</summary>
    public Workspace Columns { get; } = new(SingleMath.Padded(rows));

    /// <summary>Blocks of rows.</summary>
    public Workspace Blocks { get; } = new(Ridge.BlockLength);
}
