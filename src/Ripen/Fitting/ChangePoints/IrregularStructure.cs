using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// A structure with change-points, whose sampler knows only the plain likelihood and the default prior.
/// </summary>
internal abstract class IrregularStructure(Trial trial, int[] arms) : Structure(arms)
{
    /// <summary>Whether the number of parameters in use differs between draws.</summary>
    public virtual bool DimensionVaries => false;

    protected Trial Trial => trial;

    /// <summary>Whether a patient's hazard depends on the arm and the time alone.</summary>
    protected virtual bool PatientsAreAlike => true;

    /// <summary>
    /// Samples a target whose structures are all of this one's kind. Where chains are needed, they take the usual
    /// number of steps between draws times the effort.
    /// </summary>
    public abstract ChangePointSample Sample(LogPosterior target, int draws, int effort, RandomSource random);

    public override ModelFit Estimate(ModelFit fit, LogPosterior target, RandomSource random) =>
        ChangePointSample.Fit(fit, target, random);

    public override double[] Complexity(LogPosterior target, Matrix draws, double[] meanDeviances, double waic) =>
        ChangePointComplexity.Of(target, draws, meanDeviances, waic);

    public override TrialLikelihood Likelihood(Expr[] point, MatchedPopulation? excessOver) =>
        Likelihood(point, excessOver, static hazard => hazard);

    /// <summary>
    /// What the population's hazard adds to the plain log likelihood. The model's cumulative hazard cancels, so it is
    /// never worked out.
    /// </summary>
    public Expr ExcessTerm(Expr[] point, MatchedPopulation population)
    {
        static Hazard LogOnly(Hazard hazard) => hazard with { Cumulative = new double[hazard.Log.Length] };
        return Likelihood(point, population, LogOnly).Total - Likelihood(point, null, LogOnly).Total;
    }

    public override Curve CurveOf(Expr[] point, int arm, Patient patient) => CurveOf(point, arm, [patient]);

    /// <summary>The curves of some patients of an arm, each to be read at a time of its own.</summary>
    protected virtual Curve CurveOf(Expr[] point, int arm, Patient[] patients) => CurveOf(point, arm);

    private TrialLikelihood Likelihood(Expr[] point, MatchedPopulation? excessOver, Func<Hazard, Hazard> keep)
    {
        return TrialLikelihood.Join(Array.ConvertAll(Arms, OfArm));

        TrialLikelihood OfArm(int arm)
        {
            Hazard HazardOf(Patient[] patients, double[] times) => keep(CurveOf(point, arm, patients).At(times));
            return TrialLikelihood.Of(trial.Arms[arm], HazardOf, PatientsAreAlike, excessOver);
        }
    }
}
