using Ripen.Curves;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>Structures for different arms side by side. Its point is theirs, one after another.</summary>
internal sealed class JointModel(IReadOnlyList<Structure> structures, FitContext context)
{
    public IReadOnlyList<Structure> Structures => structures;

    public int[] Arms { get; } = [.. structures.SelectMany(structure => structure.Arms)];

    public int Dimension { get; } = structures.Sum(structure => structure.Dimension);

    /// <summary>Something of each structure, given its own part of a point.</summary>
    public List<T> Each<T>(Expr[] point, Func<Structure, Expr[], T> select)
    {
        List<T> results = [];
        foreach (Structure structure in structures)
        {
            results.Add(select(structure, point[..structure.Dimension]));
            point = point[structure.Dimension..];
        }
        return results;
    }

    /// <summary>
    /// The whole curves, by the arms' places in the trial, with every input at its mean. An arm that is not covered has
    /// none, and an arm is waned only if the control is covered.
    /// </summary>
    /// <param name="point">The point.</param>
    /// <param name="patient">Whose curves are wanted; by default the average over the trial's patients.</param>
    public Curve[] Curves(Expr[] point, Patient? patient = null)
    {
        Curve[] own = OwnCurves(point, patient);
        foreach (int arm in Arms)
        {
            if (context.Heads?[arm] is { } head)
                own[arm] = head.Then(own[arm], Expr.Constants(head.Estimates));
        }

        var curves = new Curve[own.Length];
        foreach (int arm in Arms)
            curves[arm] = context.Adjustments.Whole(arm, own, CurveInput.AtMean);
        return curves;
    }

    /// <summary>The same curves before waning and background mortality.</summary>
    public Curve[] OwnCurves(Expr[] point, Patient? patient = null)
    {
        var curves = new Curve[context.Trial.Arms.Count];
        foreach (Structure structure in structures)
        {
            Expr[] own = point[..structure.Dimension];
            foreach (int arm in structure.Arms)
                curves[arm] = patient is null ? structure.CurveOf(own, arm) : structure.CurveOf(own, arm, patient);
            point = point[structure.Dimension..];
        }
        return curves;
    }

    public List<ReportedParameter> Parameters(Expr[] point) =>
        [.. Each(point, (structure, own) => structure.Parameters(own)).SelectMany(list => list)];

    /// <inheritdoc cref="Structure.Validity"/>
    public Expr? Validity(Expr[] point)
    {
        double horizon = context.Options.Horizon;
        Expr[] checks = [.. Each(point, (structure, own) => structure.Validity(own, horizon)).OfType<Expr>()];
        return checks.Length == 0 ? null : Linear.Total(checks);
    }
}
