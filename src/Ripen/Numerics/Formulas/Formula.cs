namespace Ripen.Numerics.Formulas;

/// <summary>Expressions laid out as a list of steps over one block of memory. Threads share it, each with its own <see cref="Evaluator"/>.</summary>
internal sealed class Formula
{
    private readonly Dictionary<Expr, Step> placed = [];

    public Formula(params Expr[] outputs) => Outputs = Array.ConvertAll(outputs, Place);

    public Step[] Outputs { get; }

    /// <summary>The operations, each after those that it uses.</summary>
    public List<Step> Steps { get; } = [];

    /// <summary>The constants and parameters.</summary>
    public List<Step> Leaves { get; } = [];

    public int Size { get; private set; }

    public Evaluator NewEvaluator() => new(this);

    private Step Place(Expr node)
    {
        if (placed.TryGetValue(node, out Step? step))
            return step;
        var inputs = new Slot[node.Inputs.Length];
        for (int i = 0; i < inputs.Length; i++)
            inputs[i] = Place(node.Inputs[i]).Slot;
        placed[node] = step = new(node, new(Size, node.Length, node.Values is null), inputs);
        Size = checked(Size + Simd.Padded(Math.Max(1, node.Length)));
        (node.Operation is null ? Leaves : Steps).Add(step);
        return step;
    }

    public sealed record Step(Expr Node, Slot Slot, Slot[] Inputs);
}
