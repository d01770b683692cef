namespace Ripen.Numerics;

/// <summary>Stable sorting of doubles in linear time.</summary>
internal static class Sorting
{
    private const int MostForInsertion = 24;
    private const int MostDigitBits = 11;

    /// <summary>The positions of the values from smallest to largest; ties keep their order.</summary>
    public static int[] Order(ReadOnlySpan<double> values)
    {
        var items = new Item[values.Length];
        for (int i = 0; i < items.Length; i++)
        {
            // Adding zero turns −0 into 0. With the sign flipped, and all bits of a negative, the bits rise with it.
            long bits = BitConverter.DoubleToInt64Bits(values[i] + 0.0);
            items[i] = new((ulong)(bits ^ (bits >> 63 | long.MinValue)), i);
        }
        Sort(items, new Item[items.Length]);
        var order = new int[items.Length];
        for (int i = 0; i < items.Length; i++)
            order[i] = items[i].Position;
        return order;
    }

    public static double[] Sorted(ReadOnlySpan<double> values)
    {
        int[] order = Order(values);
        var sorted = new double[order.Length];
        for (int i = 0; i < sorted.Length; i++)
            sorted[i] = values[order[i]];
        return sorted;
    }

    /// <summary>The different values, smallest first.</summary>
    public static double[] Distinct(ReadOnlySpan<double> values)
    {
        double[] sorted = Sorted(values);
        int count = 0;
        foreach (double value in sorted)
        {
            if (count == 0 || value != sorted[count - 1])
                sorted[count++] = value;
        }
        return sorted.AsSpan(0, count).ToArray();
    }

    /// <summary>How many of the sorted values are below the limit.</summary>
    public static int CountBelow(ReadOnlySpan<double> sorted, double limit)
    {
        int low = 0;
        int high = sorted.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < limit)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    /// <summary>
    /// The value that sorting would put at this rank. It is moved there, with none larger before it and none smaller
    /// after.
    /// </summary>
    public static double Select(Span<double> values, int rank)
    {
        while (values.Length > 1)
        {
            double pivot = Median(values[0], values[values.Length / 2], values[^1]);
            int below = MoveForward(values, pivot);
            if (below == 0)
            {
                // The pivot is the least, so its ties are split off instead.
                below = MoveForward(values, Math.BitIncrement(pivot));
                if (rank < below || below == 0)
                    return pivot;
            }
            values = rank < below ? values[..below] : values[below..];
            rank -= rank < below ? 0 : below;
        }
        return values[0];
    }

    private static double Median(double a, double b, double c)
    {
        if ((a < b) == (b < c))
            return b;
        return (b < a) == (a < c) ? a : c;
    }

    // Moves the values below the limit to the front, without a branch to mispredict, and counts them.
    private static int MoveForward(Span<double> values, double limit)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value < limit ? 1 : 0;
        }
        return count;
    }

    // Most significant digit first, the digit being the top bits of each key's place in the range.
    private static void Sort(Span<Item> items, Span<Item> spare)
    {
        if (items.Length <= MostForInsertion)
        {
            for (int i = 1; i < items.Length; i++)
            {
                Item item = items[i];
                int j = i;
                for (; j > 0 && items[j - 1].Key > item.Key; j--)
                    items[j] = items[j - 1];
                items[j] = item;
            }
            return;
        }
        ulong least = ulong.MaxValue;
        ulong most = 0;
        foreach (Item item in items)
        {
            least = item.Key < least ? item.Key : least;
            most = item.Key > most ? item.Key : most;
        }
        if (least == most)
            return;
        int digits = Math.Min(MostDigitBits, int.Log2(items.Length));
        int shift = Math.Max(0, (int)ulong.Log2(most - least) + 1 - digits);
        Span<int> ends = stackalloc int[(1 << digits) + 1];
        foreach (Item item in items)
            ends[(int)((item.Key - least) >> shift) + 1]++;
        for (int i = 1; i < ends.Length; i++)
            ends[i] += ends[i - 1];
        foreach (Item item in items)
            spare[ends[(int)((item.Key - least) >> shift)]++] = item;
        spare[..items.Length].CopyTo(items);
        int start = 0;
        for (int digit = 0; start < items.Length; digit++)
        {
            int end = ends[digit];
            if (end - start > 1)
                Sort(items[start..end], spare);
            start = end;
        }
    }

    private readonly record struct Item(ulong Key, int Position);
}
