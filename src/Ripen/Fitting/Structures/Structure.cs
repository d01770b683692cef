using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>A parameter as results report it.</summary>
/// <param name="Parameter">Its name and working scale.</param>
/// <param name="Arm">The arm that it belongs to; null if the arms share it.</param>
/// <param name="Working">Its working value, in the trial's unit.</param>
/// <param name="Coordinate">
/// The standardised coordinate that stands for it, whose default prior a user's prior replaces.
/// </param>
internal sealed record ReportedParameter(Parameter Parameter, int? Arm, Expr Working, Expr Coordinate);

/// <summary>
/// A model for some arms of a trial: what a point, a vector of unconstrained and standardised coordinates, says about
/// patients and curves. It knows nothing of background mortality, waning or evidence, which wrap any structure.
/// </summary>
/// <param name="arms">The arms that it covers, by their places in the trial.</param>
internal abstract class Structure(int[] arms)
{
    private const double PriorSd = 10;

    public int[] Arms { get; } = arms;

    public abstract int Dimension { get; }

    /// <summary>The curve's formula in the reported parameters, for people to read.</summary>
    public abstract string Definition { get; }

    public abstract IReadOnlyList<ReportedParameter> Parameters(Expr[] point);

    public abstract Curve CurveOf(Expr[] point, int arm);

    /// <summary>The curve that one patient, with their own covariates, would have in an arm.</summary>
    public virtual Curve CurveOf(Expr[] point, int arm, Trials.Patient patient) => CurveOf(point, arm);

    /// <summary>
    /// The likelihood of the arms' patients, as an excess over the population's hazard if one is given.
    /// </summary>
    public abstract TrialLikelihood Likelihood(Expr[] point, MatchedPopulation? excessOver);

    /// <summary>The default log prior of one coordinate, up to a constant.</summary>
    public virtual Expr LogPrior(Expr coordinate) => -0.5 / (PriorSd * PriorSd) * coordinate * coordinate;

    /// <summary>Draws points from the default prior.</summary>
    public virtual PriorSampler PriorSampler() => PriorSamplers.Normal(PriorSd);

    /// <summary>
    /// 0 where the point gives proper curves up to the horizon, and −∞ elsewhere; null if it always does.
    /// </summary>
    public virtual Expr? Validity(Expr[] point, double horizon) => null;

    /// <summary>
    /// Points from which to climb. The first is always valid; a structure with no regular maximum has none.
    /// </summary>
    /// <param name="fit">Gives the best point of a simpler structure.</param>
    public virtual IReadOnlyList<double[]> Starts(Func<Structure, double[]> fit) => [];

    /// <summary>
    /// Gives a fit its posterior. By default that is the normal approximation at the maximum, or a sample.
    /// </summary>
    public virtual ModelFit Estimate(ModelFit fit, LogPosterior target, RandomSource random) =>
        RegularEstimator.Fit(fit, target, random);

    /// <summary>The DIC's number of parameters for the trial and each source; null for the usual count.</summary>
    public virtual double[]? Complexity(LogPosterior target, Matrix draws, double[] meanDeviances, double waic) => null;
}
