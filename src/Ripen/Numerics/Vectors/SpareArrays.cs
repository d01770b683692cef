namespace Ripen.Numerics;

/// <summary>
/// Lends long arrays of an exact length, for working that is soon done with. Fresh memory costs more than most of the
/// arithmetic that is done in it. Arrays that are given back are held only weakly, so they never keep memory from others.
/// </summary>
internal sealed class SpareArrays : IDisposable
{
    private const int MostHeld = 64;

    private static readonly List<WeakReference<double[]>> Returned = [];

    private readonly List<double[]> lent = [];

    /// <summary>An array that may hold anything, and is the caller's until this is disposed of.</summary>
    public double[] Take(int length)
    {
        lent.Add(Reclaimed(length) ?? GC.AllocateUninitializedArray<double>(length));
        return lent[^1];
    }

    /// <summary>The same, filled with zeros.</summary>
    public double[] Zeros(int length)
    {
        double[] array = Take(length);
        Array.Clear(array);
        return array;
    }

    public double[] CopyOf(double[] values)
    {
        double[] copy = Take(values.Length);
        values.CopyTo(copy, 0);
        return copy;
    }

    public double[] Difference(double[] values, double[] subtracted)
    {
        double[] difference = CopyOf(values);
        Simd.AddScaled(difference, -1, subtracted);
        return difference;
    }

    public void Dispose()
    {
        lock (Returned)
        {
            foreach (double[] array in lent)
                Returned.Add(new(array));
            Returned.RemoveRange(0, Math.Max(0, Returned.Count - MostHeld));
        }
        lent.Clear();
    }

    private static double[]? Reclaimed(int length)
    {
        lock (Returned)
        {
            for (int i = Returned.Count - 1; i >= 0; i--)
            {
                if (Returned[i].TryGetTarget(out double[]? array) && array.Length == length)
                {
                    Returned.RemoveAt(i);
                    return array;
                }
            }
            return null;
        }
    }
}
