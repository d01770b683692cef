namespace Ripen.Numerics.Formulas;

/// <summary>A function of one number that gives its slope too. Any thread may call it.</summary>
internal delegate double SlopedFunction(double x, out double slope);

/// <summary>Densities and distribution functions as expressions. Shapes are scalars.</summary>
internal static class Laws
{
    /// <inheritdoc cref="LogGammaLaw.LogTail(Lanes)"/>
    public static Expr LogGammaTail(Expr w, Expr q) => Expr.Apply(new GammaTail(), w.Length, w, q);

    public static Expr LogGammaDensity(Expr w, Expr q) => Expr.Apply(new GammaDensity(), w.Length, w, q);

    /// <summary>log Pr[Beta(a, b) ≤ x], given the logit of x.</summary>
    public static Expr LogBetaCdf(Expr logit, Expr a, Expr b) => Expr.Apply(new BetaCdf(), logit.Length, logit, a, b);

    /// <inheritdoc cref="IncompleteBeta.LogDensity"/>
    public static Expr LogBetaDensity(Expr logit, Expr a, Expr b) =>
        Expr.Apply(new BetaDensity(), logit.Length, logit, a, b);

    public static Expr LogDensity(this Distribution distribution, Expr x) => x.Map((double at, out double slope) =>
    {
        slope = distribution.LogDensitySlope(at);
        return distribution.LogDensity(at);
    });

    /// <summary>0 if every element is above zero, and otherwise −∞.</summary>
    public static Expr AllPositive(Expr x) => Expr.Apply(new Barrier(), 1, x);

    public static Expr Map(this Expr x, SlopedFunction function) =>
        Expr.Apply(new Mapping(function), 2 * x.Length, x).Slice(0, x.Length);

    private sealed class Barrier : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            bool positive = true;
            foreach (Lanes lanes in inputs[0].LanesIn(values))
                positive &= Vector256.GreaterThanAll(lanes, Lanes.Zero);
            result.LanesIn(values)[0] = Simd.All(positive ? 0 : double.NegativeInfinity);
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints) { }
    }

    // Its result holds the values and then the slopes, so that the function is called once.
    private sealed class Mapping(SlopedFunction function) : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            for (int i = 0; i < inputs[0].Length; i++)
            {
                values[result.Start + i] = function(values[inputs[0].Start + i], out double slope);
                values[result.Start + inputs[0].Length + i] = slope;
            }
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            for (int i = 0; i < inputs[0].Length; i++)
            {
                double slope = values[result.Start + inputs[0].Length + i];
                adjoints[inputs[0].Start + i] += slope * adjoints[result.Start + i];
            }
        }
    }

    // A function of a vector and up to two scalar shapes.
    internal abstract class Shaped<TLaw> : Operation where TLaw : struct
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            TLaw law = Law(values[inputs[1].Start], values[inputs[^1].Start]);
            Span<Lanes> x = inputs[0].LanesIn(values);
            Span<Lanes> value = result.LanesIn(values);
            for (int i = 0; i < x.Length; i++)
                value[i] = Value(law, x[i]);
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            TLaw law = Law(values[inputs[1].Start], values[inputs[^1].Start]);
            Span<Lanes> x = inputs[0].LanesIn(values);
            Span<Lanes> value = result.LanesIn(values);
            Span<Lanes> adjoint = result.LanesIn(adjoints);
            Span<Lanes> target = inputs[0].LanesIn(adjoints);
            bool shapesVary = inputs[1].Varies || inputs[^1].Varies;
            for (int i = 0; i < x.Length; i++)
            {
                target[i] += Chain(adjoint[i], Slope(law, x[i], value[i]));
                if (!shapesVary)
                    continue;
                inputs[1].LanesIn(adjoints)[0] += Chain(adjoint[i], ShapeSlopes(law, x[i], out Lanes bySecond));
                inputs[^1].LanesIn(adjoints)[0] += Chain(adjoint[i], bySecond);
            }
        }

        protected abstract TLaw Law(double first, double second);

        protected abstract Lanes Value(in TLaw law, Lanes x);

        protected abstract Lanes Slope(in TLaw law, Lanes x, Lanes value);

        protected abstract Lanes ShapeSlopes(in TLaw law, Lanes x, out Lanes bySecond);
    }

    internal sealed class GammaTail : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values) =>
            LogGammaLaw.At(values[inputs[1].Start]).LogTails(inputs[0].LanesIn(values), result.LanesIn(values));

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            var law = LogGammaLaw.At(values[inputs[1].Start]);
            Span<Lanes> w = inputs[0].LanesIn(values);
            Span<Lanes> logTail = result.LanesIn(values);
            Span<Lanes> adjoint = result.LanesIn(adjoints);
            Span<Lanes> target = inputs[0].LanesIn(adjoints);
            for (int i = 0; i < w.Length; i++)
                target[i] -= Chain(adjoint[i], Simd.Exp(law.LogDensity(w[i]) - logTail[i]));
            if (!inputs[1].Varies)
                return;
            for (int i = 0; i < w.Length; i++)
                inputs[1].LanesIn(adjoints)[0] += Chain(adjoint[i], law.LogTailByQ(w[i], logTail[i]));
        }
    }

    private sealed class GammaDensity : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            var law = LogGammaLaw.At(values[inputs[1].Start]);
            Span<Lanes> w = inputs[0].LanesIn(values);
            Span<Lanes> logDensity = result.LanesIn(values);
            for (int i = 0; i < w.Length; i++)
                logDensity[i] = law.LogDensity(w[i]);
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            var law = LogGammaLaw.At(values[inputs[1].Start]);
            Span<Lanes> w = inputs[0].LanesIn(values);
            Span<Lanes> adjoint = result.LanesIn(adjoints);
            Span<Lanes> target = inputs[0].LanesIn(adjoints);
            Lanes byQ = Lanes.Zero;
            for (int i = 0; i < w.Length; i++)
            {
                target[i] += Chain(adjoint[i], law.LogDensitySlopes(w[i], out Lanes slope));
                byQ += Chain(adjoint[i], slope);
            }
            inputs[1].LanesIn(adjoints)[0] += byQ;
        }
    }

    internal sealed class BetaCdf : Shaped<IncompleteBeta>
    {
        protected override IncompleteBeta Law(double first, double second) => new(first, second);

        protected override Lanes Value(in IncompleteBeta law, Lanes x) =>
            law.LogCdf(x, withSlopes: false, out _, out _);

        protected override Lanes Slope(in IncompleteBeta law, Lanes x, Lanes value) =>
            Simd.Exp(law.LogDensity(x) - value);

        protected override Lanes ShapeSlopes(in IncompleteBeta law, Lanes x, out Lanes bySecond)
        {
            law.LogCdf(x, withSlopes: true, out Lanes byA, out bySecond);
            return byA;
        }
    }

    private sealed class BetaDensity : Shaped<IncompleteBeta>
    {
        protected override IncompleteBeta Law(double first, double second) => new(first, second);

        protected override Lanes Value(in IncompleteBeta law, Lanes x) => law.LogDensity(x);

        protected override Lanes Slope(in IncompleteBeta law, Lanes x, Lanes value) =>
            law.LogDensitySlope(x, out _, out _);

        protected override Lanes ShapeSlopes(in IncompleteBeta law, Lanes x, out Lanes bySecond)
        {
            law.LogDensitySlope(x, out Lanes byA, out bySecond);
            return byA;
        }
    }
}
