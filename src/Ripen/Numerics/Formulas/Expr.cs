using System.Buffers;

namespace Ripen.Numerics.Formulas;

/// <summary>
/// A scalar or a vector that depends on a model's parameters. A formula is written once with these, and then gives
/// values in vector batches and exact gradients. A scalar combines with a vector of any length. Whatever depends on no
/// parameter, such as the log of the patients' times, is worked out at once and never again.
/// </summary>
internal sealed class Expr
{
    private Expr(int length, Operation? operation, Expr[] inputs)
    {
        Length = length;
        Operation = operation;
        Inputs = inputs;
    }

    public int Length { get; }

    public Operation? Operation { get; }

    public Expr[] Inputs { get; }

    /// <summary>The values of a constant, or null.</summary>
    public double[]? Values { get; private init; }

    /// <summary>The place of a parameter in the point, or −1.</summary>
    public int Parameter { get; private init; } = -1;

    public static implicit operator Expr(double value) => new[] { value };

    public static implicit operator Expr(double[] values) => new(values.Length, null, []) { Values = values };

    public static Expr operator +(Expr a, Expr b)
    {
        if (a.Is(0))
            return b;
        return b.Is(0) ? a : Of<Arithmetic.Add>(a, b);
    }

    public static Expr operator -(Expr a, Expr b) => b.Is(0) ? a : Of<Arithmetic.Subtract>(a, b);

    public static Expr operator -(Expr a) => Of<Arithmetic.Subtract>(0, a);

    public static Expr operator *(Expr a, Expr b)
    {
        if (a.Is(1))
            return b;
        return b.Is(1) ? a : Of<Arithmetic.Multiply>(a, b);
    }

    public static Expr operator /(Expr a, Expr b) => a * Of<Arithmetic.Reciprocal>(b);

    public static Expr[] Parameters(int count)
    {
        var parameters = new Expr[count];
        for (int i = 0; i < count; i++)
            parameters[i] = new(1, null, []) { Parameter = i };
        return parameters;
    }

    /// <summary>
    /// A point as constants: a formula of these is a constant too, whose <see cref="Values"/> are the answer.
    /// </summary>
    public static Expr[] Constants(ReadOnlySpan<double> point)
    {
        var constants = new Expr[point.Length];
        for (int i = 0; i < point.Length; i++)
            constants[i] = point[i];
        return constants;
    }

    public static Expr Exp(Expr x) => Of<Arithmetic.Exp>(x);

    public static Expr Log(Expr x) => Of<Arithmetic.Log>(x);

    public static Expr ExpM1(Expr x) => Of<Arithmetic.ExpM1>(x);

    /// <summary>(eˣ − 1)/x, which is 1 at 0.</summary>
    public static Expr ExpM1OverX(Expr x) => Of<Arithmetic.ExpM1OverX>(x);

    /// <summary>log(eᵃ + eᵇ).</summary>
    public static Expr LogAddExp(Expr a, Expr b) => Of<Arithmetic.LogAddExp>(a, b);

    /// <summary>The smaller, or b where a is NaN.</summary>
    public static Expr Min(Expr a, Expr b) => Of<Arithmetic.Min>(a, b);

    /// <summary>The larger, or b where a is NaN.</summary>
    public static Expr Max(Expr a, Expr b) => Of<Arithmetic.Max>(a, b);

    /// <summary>
    /// The value where the test is above zero and 0 elsewhere, even if the value there is not finite.
    /// </summary>
    public static Expr WherePositive(Expr test, Expr value) => Of<Arithmetic.WherePositive>(test, value);

    /// <summary>One value where the test is above zero, and another elsewhere.</summary>
    public static Expr WherePositive(Expr test, Expr then, Expr otherwise) =>
        WherePositive(test, then) + WherePositive(1 - WherePositive(test, 1), otherwise);

    /// <summary>log Pr[Z > z] for a standard normal Z.</summary>
    public static Expr LogNormalTail(Expr z) => Of<Arithmetic.LogNormalTail>(z);

    /// <summary>Applies an operation, at once if its inputs are all constants.</summary>
    public static Expr Apply(Operation operation, int length, params Expr[] inputs)
    {
        if (Array.TrueForAll(inputs, static input => input.Values is not null))
            return Folded(operation, length, inputs);
        return new(length, operation, inputs);
    }

    // The values of an operation on constants, worked out in borrowed memory.
    private static double[] Folded(Operation operation, int length, Expr[] inputs)
    {
        var result = new Slot(0, length, Varies: true);
        var slots = new Slot[inputs.Length];
        int size = Slot.Room(length);
        for (int i = 0; i < slots.Length; i++)
        {
            slots[i] = new(size, inputs[i].Length, Varies: false);
            size = checked(size + Slot.Room(inputs[i].Length));
        }

        double[] memory = ArrayPool<double>.Shared.Rent(size);
        Array.Clear(memory, 0, size);
        for (int i = 0; i < slots.Length; i++)
        {
            inputs[i].Values.AsSpan().CopyTo(slots[i].In(memory));
            slots[i].Pad(memory);
        }
        operation.Forward(result, slots, memory);
        double[] values = GC.AllocateUninitializedArray<double>(length);
        result.In(memory).CopyTo(values);
        ArrayPool<double>.Shared.Return(memory);
        return values;
    }

    private static Expr Of<T>(Expr a, Expr? b = null) where T : struct, IElementwise
    {
        b ??= 0;
        if (a.Length != b.Length && a.Length != 1 && b.Length != 1)
            throw new ArgumentException($"Vectors of lengths {a.Length} and {b.Length} do not combine.");
        int length = a.Length == 1 ? b.Length : a.Length;
        return Apply(new Elementwise<T>(), length, a, b);
    }

    private bool Is(double value) => Values is { Length: 1 } && Values[0] == value;
}
