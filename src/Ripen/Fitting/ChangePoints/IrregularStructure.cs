using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>A structure with change-points, whose sampler knows only the plain likelihood.</summary>
internal abstract class IrregularStructure(Trial trial, int[] arms) : Structure(arms)
{
    protected Trial Trial => trial;

    /// <summary>Whether a patient's hazard depends on the arm and the time alone.</summary>
    protected virtual bool PatientsAreAlike => true;

    public override TrialLikelihood Likelihood(Expr[] point, MatchedPopulation? excessOver) => Likelihood(point, excessOver, static hazard => hazard);

    public override ModelFit Estimate(ModelFit fit, Target target, RandomSource random) =>
        ChangePointSample.Fit(fit, target, random);

    public override double[] Complexity(Target target, Matrix draws, double[] meanDeviances, double waic) =>
        ChangePointComplexity.Of(target, draws, meanDeviances, waic);

    /// <summary>What the population's hazard adds to the plain log likelihood. The model's cumulative hazard cancels, so it is never worked out.</summary>
    public Expr ExcessTerm(Expr[] point, MatchedPopulation population)
    {
        Expr Total(MatchedPopulation? excessOver) => Likelihood(point, excessOver, static hazard => hazard with { Cumulative = new double[hazard.Log.Length] }).Total;
        return Total(population) - Total(null);
    }

    public override Curve CurveOf(Expr[] point, int arm, Patient patient) => CurveOf(point, arm, [patient]);

    /// <summary>The curves of some patients of an arm, each to be read at a time of its own.</summary>
    protected virtual Curve CurveOf(Expr[] point, int arm, Patient[] patients) => CurveOf(point, arm);

    private TrialLikelihood Likelihood(Expr[] point, MatchedPopulation? excessOver, Func<Hazard, Hazard> keep) => TrialLikelihood.Join(Array.ConvertAll(Arms, arm =>
        TrialLikelihood.Of(trial.Arms[arm], (patients, times) => keep(CurveOf(point, arm, patients).At(times)), PatientsAreAlike, excessOver)));
}
