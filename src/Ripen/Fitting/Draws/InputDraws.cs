using Ripen.Curves;
using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// The uncertain inputs of the curves at each draw. An input's draws follow from its name and the seed alone.
/// </summary>
internal sealed class InputDraws
{
    private readonly long seed;
    private readonly int count;
    private readonly Dictionary<string, double> held;
    private readonly double[]?[] values;

    public InputDraws(IReadOnlyList<CurveInput> inputs, long seed, int count) : this(inputs, seed, count, [])
    {
    }

    private InputDraws(IReadOnlyList<CurveInput> inputs, long seed, int count, Dictionary<string, double> held)
    {
        Inputs = inputs;
        this.seed = seed;
        this.count = count;
        this.held = held;
        values = new double[inputs.Count][];
    }

    public IReadOnlyList<CurveInput> Inputs { get; }

    /// <summary>The value at which an input is held; null if it varies from draw to draw.</summary>
    public double? Held(CurveInput input)
    {
        if (held.TryGetValue(input.Name, out double value))
            return value;
        return input.Quantity.IsFixed ? input.Quantity.Mean : null;
    }

    /// <summary>The value at each draw of the input at this place.</summary>
    public double[] Values(int index) => values[index] ??= Held(Inputs[index]) is { } value
        ? Numerics.Formulas.Linear.Filled(count, value)
        : Sample(Inputs[index]);

    /// <summary>The same draws, with some inputs held at given values.</summary>
    public InputDraws Holding(IReadOnlyDictionary<string, double> given)
    {
        var all = new Dictionary<string, double>(held);
        foreach ((string name, double value) in given)
            all[name] = Math.Max(value, CurveInput.Least);
        return new(Inputs, seed, count, all);
    }

    public InputDraws Resized(int draws) => draws == count ? this : new(Inputs, seed, draws, held);

    // Each replicate has one value from each of its equally likely strata, in a random order.
    private double[] Sample(CurveInput input)
    {
        RandomSource random = new RandomSource(seed).Fork("inputs").Fork(input.Name);
        var drawn = new double[count];
        for (int replicate = 0; replicate < Replicates.Count; replicate++)
        {
            int start = Replicates.Start(replicate, count);
            int[] strata = Replicates.Shuffled(replicate, count, random);
            for (int i = 0; i < strata.Length; i++)
            {
                double probability = (strata[i] + random.Uniform()) / strata.Length;
                drawn[start + i] = Math.Max(input.Quantity.Quantile(probability), CurveInput.Least);
            }
        }
        return drawn;
    }
}
