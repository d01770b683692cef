using System.Runtime.CompilerServices;

namespace Ripen.Numerics.Formulas;

/// <summary>Runs a formula at point after point, with no allocation. One thread at a time may use it.</summary>
internal sealed class Evaluator
{
    private readonly Formula.Step[] steps;
    private readonly Formula.Step[] parameters;
    private readonly Formula.Step[] outputs;
    private readonly double[] values;
    private readonly int varyingStart;
    private double[]? adjoints;

    public Evaluator(Formula formula)
    {
        steps = [.. formula.Steps];
        outputs = formula.Outputs;
        values = new double[formula.Size];
        varyingStart = formula.VaryingStart;
        parameters = [.. formula.Leaves.FindAll(static leaf => leaf.Slot.Varies)];
        foreach (Formula.Step leaf in formula.Leaves)
        {
            leaf.Node.Values?.CopyTo(values, leaf.Slot.Start);
            leaf.Slot.Pad(values);
        }
    }

    /// <summary>An output at the latest point.</summary>
    public ReadOnlySpan<double> this[int output] => outputs[output].Slot.In(values);

    // Compiled at run time, since precompiled code makes each virtual call through a stub.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> point)
    {
        foreach (Formula.Step parameter in parameters)
            parameter.Slot.LanesIn(values)[0] = Simd.All(point[parameter.Node.Parameter]);
        foreach (Formula.Step step in steps)
            step.Operation!.Forward(step.Slot, step.Inputs, values);
    }

    /// <summary>Writes all the outputs at the latest point, one after another.</summary>
    public void CopyTo(Span<double> target)
    {
        for (int output = 0; output < outputs.Length; output++)
        {
            this[output].CopyTo(target);
            target = target[outputs[output].Slot.Length..];
        }
    }

    /// <summary>
    /// The gradient, at the latest point, of the weighted sum of the first outputs' elements; the weights run through
    /// them in order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gradient(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        adjoints ??= new double[values.Length];
        adjoints.AsSpan(varyingStart).Clear();
        for (int output = 0; !weights.IsEmpty; output++)
        {
            Slot slot = outputs[output].Slot;
            Simd.AddScaled(slot.In(adjoints), 1, weights);
            weights = weights[slot.Length..];
        }
        for (int i = steps.Length - 1; i >= 0; i--)
            steps[i].Operation!.Backward(steps[i].Slot, steps[i].Inputs, values, adjoints);
        gradient.Clear();
        foreach (Formula.Step parameter in parameters)
            gradient[parameter.Node.Parameter] += parameter.Slot.Adjoint(adjoints);
    }
}
