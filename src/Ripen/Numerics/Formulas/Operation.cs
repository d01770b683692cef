using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ripen.Numerics.Formulas;

/// <summary>
/// Where an expression lives in an evaluator's memory. A scalar fills one whole vector with its value, and its adjoint
/// is the sum of that vector's lanes. A vector is padded to whole vectors, and the padding's adjoint is zero.
/// </summary>
/// <param name="Start">The offset in doubles.</param>
/// <param name="Length">The number of elements.</param>
/// <param name="Varies">Whether it depends on a parameter.</param>
internal readonly record struct Slot(int Start, int Length, bool Varies)
{
    public int Vectors => (Length + Simd.Width - 1) >> 2;

    /// <summary>The doubles of memory that so many elements take.</summary>
    public static int Room(int length) => Simd.Padded(Math.Max(1, length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> In(double[] memory) => memory.AsSpan(Start, Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> LanesIn(double[] memory) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<double, Lanes>(ref memory[Start]), Vectors);

    /// <summary>Repeats the last element over the padding, which makes a scalar whole.</summary>
    public void Pad(double[] memory)
    {
        for (int i = Length; i % Simd.Width != 0; i++)
            memory[Start + i] = memory[Start + Length - 1];
    }

    /// <summary>The adjoint of one element.</summary>
    public double Adjoint(double[] adjoints, int index = 0) =>
        Length == 1 ? Vector256.Sum(LanesIn(adjoints)[0]) : adjoints[Start + index];
}

/// <summary>One step of a formula, with its derivative. It holds no state, so threads share it.</summary>
internal abstract class Operation
{
    public abstract void Forward(Slot result, Slot[] inputs, double[] values);

    /// <summary>Adds to each input's adjoint its share of the result's.</summary>
    public abstract void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints);

    /// <summary>
    /// adjoint·slope, and 0 where the adjoint is 0, so that an element that is not used cannot spoil the gradient.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Lanes Chain(Lanes adjoint, Lanes slope) =>
        Vector256.AndNot(adjoint * slope, Vector256.Equals(adjoint, Lanes.Zero));
}

/// <summary>A function of one or two numbers.</summary>
internal interface IElementwise
{
    Lanes Value(Lanes a, Lanes b);

    Lanes ByA(Lanes a, Lanes b, Lanes value);

    Lanes ByB(Lanes a, Lanes b, Lanes value) => Lanes.Zero;
}

internal sealed class Elementwise<T> : Operation where T : struct, IElementwise
{
    public override void Forward(Slot result, Slot[] inputs, double[] values)
    {
        ref Lanes a = ref First(values, inputs[0]);
        ref Lanes b = ref First(values, inputs[1]);
        ref Lanes value = ref First(values, result);
        nint strideA = Stride(inputs[0]);
        nint strideB = Stride(inputs[1]);
        nint count = result.Vectors;
        for (nint i = 0; i < count; i++)
        {
            Lanes x = Unsafe.Add(ref a, i & strideA);
            Lanes y = Unsafe.Add(ref b, i & strideB);
            Unsafe.Add(ref value, i) = default(T).Value(x, y);
        }
    }

    public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
    {
        if (inputs[0].Varies)
            Pass<SideA>(result, inputs, values, adjoints, inputs[0]);
        if (inputs[1].Varies)
            Pass<SideB>(result, inputs, values, adjoints, inputs[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Lanes First(double[] memory, Slot slot) => ref Unsafe.As<double, Lanes>(ref memory[slot.Start]);

    // A mask on the index: a scalar stays at its one vector.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Stride(Slot slot) => slot.Length == 1 ? 0 : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pass<TSide>(Slot result, Slot[] inputs, double[] values, double[] adjoints, Slot to)
        where TSide : struct
    {
        ref Lanes a = ref First(values, inputs[0]);
        ref Lanes b = ref First(values, inputs[1]);
        ref Lanes value = ref First(values, result);
        ref Lanes source = ref First(adjoints, result);
        ref Lanes target = ref First(adjoints, to);
        nint strideA = Stride(inputs[0]);
        nint strideB = Stride(inputs[1]);
        nint count = result.Vectors;
        bool scalar = to.Length == 1;
        Lanes sum = Lanes.Zero;
        for (nint i = 0; i < count; i++)
        {
            Lanes x = Unsafe.Add(ref a, i & strideA);
            Lanes y = Unsafe.Add(ref b, i & strideB);
            Lanes z = Unsafe.Add(ref value, i);
            Lanes slope = typeof(TSide) == typeof(SideA) ? default(T).ByA(x, y, z) : default(T).ByB(x, y, z);
            Lanes share = Chain(Unsafe.Add(ref source, i), slope);
            if (scalar)
                sum += share;
            else
                Unsafe.Add(ref target, i) += share;
        }
        target += sum;
    }

    private struct SideA;

    private struct SideB;
}
