using Ripen.Curves;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>One model's account of a group of arms: a fit, or a fit for each arm side by side. Its point is theirs, one after another.</summary>
internal sealed class Candidate(IReadOnlyList<ModelFit> fits, FitContext context)
{
    public IReadOnlyList<ModelFit> Fits => fits;

    public string Name => fits[0].Model.Name;

    public double Weight => fits[0].Weight;

    public Composition Composition { get; } = new([.. fits.SelectMany(fit => fit.Composition!.Structures)], context);

    /// <summary>Null where a fit has no regular maximum.</summary>
    public double[]? Mode => fits.All(fit => fit.Posterior!.Mode is not null) ? [.. fits.SelectMany(fit => fit.Posterior!.Mode!)] : null;

    /// <summary>The curves as formulas of the point, by the arms' places in the trial.</summary>
    public Curve[] Curves => field ??= Composition.Curves(Expr.Parameters(Composition.Dimension));
}
