using Ripen.Curves;
using Ripen.Numerics;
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

    /// <summary>The fits' normal approximations as one; null where any was sampled.</summary>
    public NormalPosterior? Normal => field ??= fits.All(fit => fit.Posterior is NormalPosterior) ? Joined([.. fits.Select(fit => (NormalPosterior)fit.Posterior!)]) : null;

    private NormalPosterior Joined(NormalPosterior[] parts)
    {
        var spread = new Matrix(Composition.Dimension, Composition.Dimension);
        for (int part = 0, start = 0; part < parts.Length; start += parts[part++].Dimension)
        {
            for (int row = 0; row < parts[part].Dimension; row++)
                parts[part].Spread.Row(row).CopyTo(spread.Row(start + row)[start..]);
        }
        return new(Mode!, spread, Composition.Validity(Expr.Parameters(spread.Rows)) is { } validity ? new(validity) : null)
        {
            RejectedShare = 1 - parts.Aggregate(1.0, (kept, part) => kept * (1 - part.RejectedShare)),
        };
    }
}
