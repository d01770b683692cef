namespace Ripen.Numerics.Formulas;

/// <summary>
/// Expressions laid out as a list of steps over one block of memory. Threads share it, each with its own
/// <see cref="Evaluator"/>.
/// </summary>
internal sealed class Formula
{
    private readonly Dictionary<Expr, Step> placed = [];
    private int constantsEnd;

    public Formula(params Expr[] outputs)
    {
        HashSet<Expr> seen = [];
        foreach (Expr output in outputs)
            Measure(output, seen);
        Size = VaryingStart;
        Outputs = Array.ConvertAll(outputs, Place);
    }

    public Step[] Outputs { get; }

    /// <summary>The operations, each after those that it uses.</summary>
    public List<Step> Steps { get; } = [];

    /// <summary>The constants and parameters.</summary>
    public List<Step> Leaves { get; } = [];

    /// <summary>Constants lie before this place in memory, and all that varies after it.</summary>
    public int VaryingStart { get; private set; }

    public int Size { get; private set; }

    public Evaluator NewEvaluator() => new(this);

    private static int Room(Expr node) => Slot.Room(node.Length);

    private void Measure(Expr node, HashSet<Expr> seen)
    {
        if (!seen.Add(node))
            return;
        VaryingStart = checked(VaryingStart + (node.Values is null ? 0 : Room(node)));
        foreach (Expr input in node.Inputs)
            Measure(input, seen);
    }

    private Step Place(Expr node)
    {
        if (placed.TryGetValue(node, out Step? step))
            return step;
        var inputs = new Slot[node.Inputs.Length];
        for (int i = 0; i < inputs.Length; i++)
            inputs[i] = Place(node.Inputs[i]).Slot;
        bool varies = node.Values is null;
        var slot = new Slot(varies ? Size : constantsEnd, node.Length, varies);
        step = new(node, node.Operation, slot, inputs);
        placed[node] = step;
        if (varies)
            Size = checked(Size + Room(node));
        else
            constantsEnd += Room(node);
        (node.Operation is null ? Leaves : Steps).Add(step);
        return step;
    }

    public sealed record Step(Expr Node, Operation? Operation, Slot Slot, Slot[] Inputs);
}
