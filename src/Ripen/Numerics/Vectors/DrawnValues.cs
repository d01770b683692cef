namespace Ripen.Numerics;

/// <summary>
/// A value for each draw, to be kept for long. Very many are held in single precision, which halves their memory; that
/// rounding is a thousandth of the simulation error of a million draws.
/// </summary>
internal sealed class DrawnValues
{
    private const int MostInDoublePrecision = 200_000;

    // With neither, every draw has the constant.
    private readonly double[]? doubles;
    private readonly float[]? singles;
    private readonly double constant;

    /// <summary>Room for so many values, each of which must be set.</summary>
    public DrawnValues(int count)
    {
        Count = count;
        if (count > MostInDoublePrecision)
            singles = GC.AllocateUninitializedArray<float>(count);
        else
            doubles = GC.AllocateUninitializedArray<double>(count);
    }

    private DrawnValues(int count, double constant)
    {
        Count = count;
        this.constant = constant;
    }

    public int Count { get; }

    public double Mean => MeanOf(..);

    public double this[int draw] => doubles?[draw] ?? singles?[draw] ?? constant;

    /// <summary>One value at every draw.</summary>
    public static DrawnValues Always(double value, int count = 1) => new(count, value);

    public static DrawnValues Of(ReadOnlySpan<double> values)
    {
        var drawn = new DrawnValues(values.Length);
        for (int draw = 0; draw < values.Length; draw++)
            drawn.Set(draw, values[draw]);
        return drawn;
    }

    public void Set(int draw, double value)
    {
        if (doubles is not null)
            doubles[draw] = value;
        else
            singles![draw] = (float)value;
    }

    public double MeanOf(Range draws)
    {
        if (doubles is not null)
            return Statistics.Mean(doubles.AsSpan(draws));
        return singles is null ? constant : SingleMath.Sum(singles.AsSpan(draws)) / singles.AsSpan(draws).Length;
    }

    /// <summary>total += factor × these.</summary>
    public void AddTo(Span<double> total, double factor)
    {
        if (doubles is not null)
        {
            Simd.AddScaled(total, factor, doubles);
        }
        else if (singles is not null)
        {
            SingleMath.AddWidened(total, factor, singles, shift: 0);
        }
        else if (constant != 0)
        {
            foreach (ref double each in total)
                each += factor * constant;
        }
    }

    /// <summary>The values. Callers must not change the array.</summary>
    public double[] AsArray()
    {
        if (doubles is not null)
            return doubles;
        var values = new double[Count];
        AddTo(values, 1);
        return values;
    }
}
