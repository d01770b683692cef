using System.Runtime.CompilerServices;
using static Ripen.Numerics.Simd;

namespace Ripen.Numerics.Formulas;

/// <summary>The elementwise functions of formulas, each with its derivatives.</summary>
internal static class Arithmetic
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly struct Add : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => a + b;

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => All(1);

        [MethodImpl(Inline)]
        public Lanes ByB(Lanes a, Lanes b, Lanes value) => All(1);
    }

    public readonly struct Subtract : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => a - b;

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => All(1);

        [MethodImpl(Inline)]
        public Lanes ByB(Lanes a, Lanes b, Lanes value) => All(-1);
    }

    public readonly struct Multiply : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => a * b;

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => b;

        [MethodImpl(Inline)]
        public Lanes ByB(Lanes a, Lanes b, Lanes value) => a;
    }

    public readonly struct Reciprocal : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => All(1) / a;

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => -value * value;
    }

    public readonly struct Exp : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => Simd.Exp(a);

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => value;
    }

    public readonly struct Log : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => Simd.Log(a);

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => All(1) / a;
    }

    public readonly struct ExpM1 : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => Simd.ExpM1(a);

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => Simd.Exp(a);
    }

    public readonly struct ExpM1OverX : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => Where(Vector256.Equals(a, Lanes.Zero), All(1), Simd.ExpM1(a) / a);

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => value - ExpM2OverX2(a);
    }

    public readonly struct LogAddExp : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) =>
            Simd.Max(a, b) + Log1P(Simd.Exp(Simd.Min(-Vector256.Abs(a - b), Lanes.Zero)));

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => Simd.Exp(a - value);

        [MethodImpl(Inline)]
        public Lanes ByB(Lanes a, Lanes b, Lanes value) => Simd.Exp(b - value);
    }

    public readonly struct Min : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => Simd.Min(a, b);

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => All(1) & Vector256.LessThan(a, b);

        [MethodImpl(Inline)]
        public Lanes ByB(Lanes a, Lanes b, Lanes value) => Vector256.AndNot(All(1), Vector256.LessThan(a, b));
    }

    public readonly struct Max : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => Simd.Max(a, b);

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => All(1) & Vector256.GreaterThan(a, b);

        [MethodImpl(Inline)]
        public Lanes ByB(Lanes a, Lanes b, Lanes value) => Vector256.AndNot(All(1), Vector256.GreaterThan(a, b));
    }

    public readonly struct WherePositive : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => b & Vector256.GreaterThan(a, Lanes.Zero);

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) => Lanes.Zero;

        [MethodImpl(Inline)]
        public Lanes ByB(Lanes a, Lanes b, Lanes value) => All(1) & Vector256.GreaterThan(a, Lanes.Zero);
    }

    public readonly struct LogNormalTail : IElementwise
    {
        [MethodImpl(Inline)]
        public Lanes Value(Lanes a, Lanes b) => Simd.LogNormalTail(a);

        [MethodImpl(Inline)]
        public Lanes ByA(Lanes a, Lanes b, Lanes value) =>
            -Simd.Exp(MulAdd(a * a, All(-0.5), All(-Special.LogSqrt2Pi)) - value);
    }
}
