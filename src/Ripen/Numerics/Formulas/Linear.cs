namespace Ripen.Numerics.Formulas;

/// <summary>Sums and rearrangements of expressions.</summary>
internal static class Linear
{
    /// <summary>Σ weightᵢ·xᵢ. An element with weight 0 may be anything.</summary>
    public static Expr Dot(this Expr x, double[] weights) =>
        weights.Length == 0 ? 0 : Expr.Apply(new DotProduct(), 1, x.Spread(weights.Length), weights);

    public static Expr Sum(this Expr x) => x.Length == 1 ? x : x.Dot(Filled(x.Length, 1));

    /// <summary>The elementwise sum; scalars take one step between them.</summary>
    public static Expr Total(IEnumerable<Expr> terms)
    {
        Expr[] all = [.. terms];
        if (all.Length == 0)
            return 0;
        if (Array.TrueForAll(all, static each => each.Length == 1))
            return Expr.Apply(new ScalarSum(), 1, all);
        return all.Aggregate((sum, term) => sum + term);
    }

    /// <summary>A scalar repeated; a vector stays as it is.</summary>
    public static Expr Spread(this Expr x, int length) => x.Length == length ? x : x + new double[length];

    /// <summary>Σ scalarₖ·vectorₖ, in one pass.</summary>
    public static Expr Combine(ReadOnlySpan<Expr> scalars, ReadOnlySpan<Expr> vectors) =>
        scalars.IsEmpty ? 0 : Expr.Apply(new Combination(), vectors[0].Length, [.. scalars, .. vectors]);

    /// <summary>Scalars as the elements of one vector.</summary>
    public static Expr Join(Expr[] scalars) =>
        Combine(scalars, [.. scalars.Select((_, i) => (Expr)Matrix.Identity(scalars.Length).Row(i).ToArray())]);

    /// <summary>The elements at these places.</summary>
    public static Expr Take(this Expr x, params int[] places) => Expr.Apply(new Gather(places), places.Length, x);

    /// <summary>The elements from a place on.</summary>
    public static Expr Slice(this Expr x, int start, int length)
    {
        var places = new int[length];
        for (int i = 0; i < length; i++)
            places[i] = start + i;
        return x.Take(places);
    }

    /// <summary>The sums of the first 0, 1, 2… elements, and so one element longer.</summary>
    public static Expr RunningSum(this Expr x) => Expr.Apply(new Accumulation(), x.Length + 1, x);

    /// <summary>
    /// The two neighbouring elements between which a rising key passes zero, or the pair at the nearer end.
    /// </summary>
    public static Expr AtCrossing(this Expr x, Expr key) => Expr.Apply(new Crossing(), 2, x, key);

    public static double[] Filled(int length, double value)
    {
        var values = new double[length];
        for (int i = 0; i < length; i++)
            values[i] = value;
        return values;
    }

    private sealed class DotProduct : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            Span<Lanes> x = inputs[0].LanesIn(values);
            Span<Lanes> weights = inputs[1].LanesIn(values);
            Lanes sum = Chain(Last(inputs[1], values), x[^1]);
            for (int i = 0; i < x.Length - 1; i++)
                sum += Chain(weights[i], x[i]);
            result.LanesIn(values)[0] = Simd.All(Vector256.Sum(sum));
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints) =>
            Simd.AddScaled(inputs[0].In(adjoints), result.Adjoint(adjoints), inputs[1].In(values));

        // The last vector of weights, without its padding.
        private static Lanes Last(Slot slot, double[] values)
        {
            Lanes lastUsed = Simd.All((slot.Length - 1) & (Simd.Width - 1));
            return slot.LanesIn(values)[^1] & Vector256.LessThanOrEqual(Vector256.Create(0.0, 1, 2, 3), lastUsed);
        }
    }

    private sealed class ScalarSum : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            double sum = 0;
            foreach (Slot input in inputs)
                sum += values[input.Start];
            result.LanesIn(values)[0] = Simd.All(sum);
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            double adjoint = result.Adjoint(adjoints);
            foreach (Slot input in inputs)
                adjoints[input.Start] += adjoint;
        }
    }

    private sealed class Combination : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            int terms = inputs.Length / 2;
            Span<Lanes> sum = result.LanesIn(values);
            for (int k = 0; k < terms; k++)
            {
                Lanes factor = inputs[k].LanesIn(values)[0];
                Span<Lanes> vector = inputs[terms + k].LanesIn(values)[..sum.Length];
                for (int i = 0; i < sum.Length; i++)
                    sum[i] = Simd.MulAdd(factor, vector[i], k == 0 ? Lanes.Zero : sum[i]);
            }
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            int terms = inputs.Length / 2;
            Span<Lanes> adjoint = result.LanesIn(adjoints);
            for (int k = 0; k < terms; k++)
            {
                Slot vector = inputs[terms + k];
                Span<Lanes> own = vector.LanesIn(values)[..adjoint.Length];
                Lanes sum = Lanes.Zero;
                for (int i = 0; i < adjoint.Length; i++)
                    sum = Simd.MulAdd(adjoint[i], own[i], sum);
                inputs[k].LanesIn(adjoints)[0] += sum;
                if (vector.Varies)
                    Simd.AddScaled(vector.In(adjoints), values[inputs[k].Start], adjoints.AsSpan(result.Start));
            }
        }
    }

    private sealed class Gather(int[] places) : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            Span<double> source = inputs[0].In(values);
            Span<double> target = result.In(values);
            for (int i = 0; i < target.Length; i++)
                target[i] = source[places[i]];
            result.Pad(values);
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            for (int i = 0; i < places.Length; i++)
                adjoints[inputs[0].Start + places[i]] += result.Adjoint(adjoints, i);
        }
    }

    private sealed class Accumulation : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            Span<double> source = inputs[0].In(values);
            Span<double> target = result.In(values);
            double sum = 0;
            for (int i = 0; i < source.Length; i++)
            {
                sum += source[i];
                target[i + 1] = sum;
            }
            result.Pad(values);
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            double sum = 0;
            for (int i = inputs[0].Length - 1; i >= 0; i--)
            {
                sum += adjoints[result.Start + i + 1];
                adjoints[inputs[0].Start + i] += sum;
            }
        }
    }

    private sealed class Crossing : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            values.AsSpan(inputs[0].Start + Place(inputs[1], values), 2).CopyTo(result.In(values));
            result.Pad(values);
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints) =>
            Simd.AddScaled(adjoints.AsSpan(inputs[0].Start + Place(inputs[1], values), 2), 1, result.In(adjoints));

        private static int Place(Slot key, double[] values) =>
            Math.Clamp(Sorting.CountBelow(key.In(values), 0) - 1, 0, key.Length - 2);
    }
}
