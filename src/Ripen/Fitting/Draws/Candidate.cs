using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>
/// One model's account of a group of arms: a fit, or a fit for each arm side by side. Its point is theirs, one after
/// another.
/// </summary>
internal sealed class Candidate(IReadOnlyList<ModelFit> fits, FitContext context)
{
    public IReadOnlyList<ModelFit> Fits => fits;

    public string Name => fits[0].Model.Name;

    public double Weight => fits[0].Weight;

    public JointModel JointModel { get; } = new([.. fits.SelectMany(fit => fit.Structures)], context);

    /// <summary>Null where a fit has no regular maximum.</summary>
    public double[]? Mode =>
        fits.All(fit => fit.Posterior!.Mode is not null) ? [.. fits.SelectMany(fit => fit.Posterior!.Mode!)] : null;

    /// <summary>The curves as formulas of the point, by the arms' places in the trial.</summary>
    public Curve[] Curves => field ??= JointModel.Curves(Expr.Parameters(JointModel.Dimension));

    /// <summary>The fits' normal approximations as one; null where any posterior is of another kind.</summary>
    public NormalPosterior? Normal =>
        field ??= Joined([.. fits.Select(fit => fit.Posterior).OfType<NormalPosterior>()]);

    // The fits are independent, so the factor of the covariance is block-diagonal.
    private NormalPosterior? Joined(NormalPosterior[] parts)
    {
        if (parts.Length < fits.Count)
            return null;

        var spread = new Matrix(JointModel.Dimension, JointModel.Dimension);
        int start = 0;
        double kept = 1;
        foreach (NormalPosterior part in parts)
        {
            for (int row = 0; row < part.Dimension; row++)
                part.Spread.Row(row).CopyTo(spread.Row(start + row)[start..]);
            start += part.Dimension;
            kept *= 1 - part.RejectedShare;
        }
        Expr? validity = JointModel.Validity(Expr.Parameters(spread.Rows));
        return new(Mode!, spread, validity is null ? null : new(validity)) { RejectedShare = 1 - kept };
    }
}
