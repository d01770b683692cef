using Ripen.Curves;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>Structures for different arms side by side, with waning and background mortality. Its point is theirs, one after another.</summary>
internal sealed class Composition(IReadOnlyList<Structure> structures, FitContext context)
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

    /// <summary>The whole curves, by the arms' places in the trial; an arm that is not covered has none.</summary>
    public Curve[] Curves(Expr[] point)
    {
        Curve[] curves = OwnCurves(point);
        Curve? control = curves[0];
        foreach (int arm in Arms)
        {
            // An arm fitted on its own is waned only once it stands beside the control.
            if (arm > 0 && control is not null && context.Waning is { } waning)
                curves[arm] = waning.Apply(curves[arm], control);
            curves[arm] = context.Population?.Join(curves[arm]) ?? curves[arm];
        }
        return curves;
    }

    /// <summary>The curves before waning and background mortality.</summary>
    public Curve[] OwnCurves(Expr[] point)
    {
        var curves = new Curve[context.Trial.Arms.Count];
        Each(point, (structure, own) => Array.ConvertAll(structure.Arms, arm => curves[arm] = structure.CurveOf(own, arm)));
        return curves;
    }

    public List<ReportedParameter> Parameters(Expr[] point) => [.. Each(point, (structure, own) => structure.Parameters(own)).SelectMany(list => list)];

    public Expr? Validity(Expr[] point)
    {
        Expr[] checks = [.. Each(point, (structure, own) => structure.Validity(own, context.Options.Horizon)).OfType<Expr>()];
        return checks.Length == 0 ? null : Linear.Total(checks);
    }
}
