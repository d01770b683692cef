using Ripen.Curves;
using Ripen.Curves.Families;
using Ripen.Evidence;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// A parametric family on one arm, or on several with a treatment effect. A point holds the family's parameters for
/// time in units of the trial's mean, then each later arm's own coordinates, then the covariates' coefficients.
/// </summary>
internal sealed class RegularStructure : Structure
{
    private readonly Trial trial;
    private readonly double logUnit;

    // Under a varying effect, the spline whose coefficients past the first are by arm.
    private readonly Spline? varying;

    private RegularStructure(Family family, Spline? varying, CovariateDesign covariates, Trial trial, int[] arms)
        : base(arms)
    {
        Family = family;
        Covariates = covariates;
        this.varying = varying;
        this.trial = trial;
        logUnit = Math.Log(trial.MeanTime);
    }

    public Family Family { get; }

    public CovariateDesign Covariates { get; }

    public override int Dimension => Shared + (Arms.Length - 1) * ByArm + Covariates.Count;

    public override string Definition => Family.Definition;

    private int Shared => Family.Parameters.Length;

    private int ByArm => varying is null ? 1 : varying.Parameters.Length - 1;

    // The arms that have a set of the family's parameters; the others are the first arm's, moved by an effect.
    private int[] ArmsWithOwnShape => varying is null ? Arms[..1] : Arms;

    public static RegularStructure Of(Model model, Family family, FitContext context, int[] arms)
    {
        Spline? varying = null;
        if (model.Effect == Effect.Varying)
        {
            varying = family as Spline ?? throw new InputException($"The model \"{model.Name}\" has `effect: varying`, "
                + "which is for splines; for other families it would equal `separate`.");
        }
        Family whole = model.Cure == Cure.None ? family : new Cured(family, model.Cure);
        return new(whole, varying, new CovariateDesign(model.Covariates, context.Trial), context.Trial, arms);
    }

    public override IReadOnlyList<ReportedParameter> Parameters(Expr[] point) =>
        [.. FamilyParameters(point), .. TreatmentEffects(point), .. CovariateEffects(point)];

    /// <summary>The family's working parameters for an arm, in the trial's unit, at the covariates' means.</summary>
    public Expr[] Working(Expr[] point, int arm)
    {
        Expr[] own = Own(point, arm);
        if (varying is not null)
        {
            // Its first coordinate is s at the lower boundary knot, gamma0 + gamma1·kmin.
            Expr intercept = own[0] - own[1] * varying.LogKnots[0];
            return [intercept, .. own[1..]];
        }
        Expr[] baseline = Family.Stretched(own, logUnit);
        return arm == Arms[0] ? baseline : Family.Shifted(baseline, TreatmentEffect(point, arm));
    }

    public override Curve CurveOf(Expr[] point, int arm)
    {
        Expr[] working = Working(point, arm);
        return Covariates.Average(Coefficients(point), effect => Family.Curve(Adjusted(working, effect)));
    }

    public override Curve CurveOf(Expr[] point, int arm, Patient patient) =>
        Family.Curve(Adjusted(Working(point, arm), Covariates.Effects(Coefficients(point), [patient])));

    public override TrialLikelihood Likelihood(Expr[] point, MatchedPopulation? excessOver) =>
        TrialLikelihood.Join(Array.ConvertAll(Arms, arm => Likelihood(point, arm, excessOver)));

    public override Expr? Validity(Expr[] point, double horizon)
    {
        Expr? OfArm(int arm) => Family.Validity(Working(point, arm), horizon);
        Expr[] checks = [.. ArmsWithOwnShape.Select(OfArm).OfType<Expr>()];
        return checks.Length == 0 ? null : Linear.Total(checks);
    }

    public override IReadOnlyList<double[]> Starts(Func<Structure, double[]> fit)
    {
        List<double[]> starts = [NearExponential()];
        foreach (Nesting nesting in Family.Nested)
        {
            double[] found = fit(new RegularStructure(nesting.Family, varying, Covariates, trial, Arms));
            double[] inner = found[..nesting.Family.Parameters.Length];
            double factor = nesting.EffectFactor?.Invoke(inner) ?? 1;
            starts.Add([.. nesting.Embed(inner), .. found[inner.Length..].Select(effect => effect * factor)]);
        }
        return starts;
    }

    // Every arm at the pooled rate, events/exposure, with no effects.
    private double[] NearExponential()
    {
        const double FewestEvents = 0.5;
        const double LeastExposure = 1e-3;
        double events = Arms.Sum(arm => trial.Arms[arm].Events);
        double exposure = Arms.Sum(arm => trial.Arms[arm].Patients.Sum(patient => patient.Time - patient.Entry));
        double logRate = Math.Log(Math.Max(events, FewestEvents) / Math.Max(exposure / trial.MeanTime, LeastExposure));
        double[] shared = Family.Start(varying is null ? logRate : logRate + varying.LogKnots[0] - logUnit);
        double[] ofLaterArm = varying is null ? [0] : shared[1..(1 + ByArm)];
        return [.. shared, .. Arms.Skip(1).SelectMany(_ => ofLaterArm), .. new double[Covariates.Count]];
    }

    private TrialLikelihood Likelihood(Expr[] point, int arm, MatchedPopulation? excessOver)
    {
        Expr[] working = Working(point, arm);
        Hazard HazardOf(Patient[] patients, double[] times)
        {
            Expr effects = Covariates.Effects(Coefficients(point), patients);
            return Family.At(times, Adjusted(working, effects));
        }
        return TrialLikelihood.Of(trial.Arms[arm], HazardOf, alike: Covariates.Count == 0, excessOver);
    }

    // As flexsurv reports them, for a patient whose covariates are all zero.
    private IEnumerable<ReportedParameter> FamilyParameters(Expr[] point)
    {
        foreach (int arm in ArmsWithOwnShape)
        {
            Expr[] working = Family.Shifted(Working(point, arm), Covariates.EffectAtZero(Coefficients(point)));
            Expr[] coordinates = Own(point, arm);
            for (int i = 0; i < Shared; i++)
            {
                bool isByArm = Arms.Length == 1 || i < varying?.Parameters.Length;
                if (isByArm || arm == Arms[0])
                    yield return new(Family.Parameters[i], isByArm ? arm : null, working[i], coordinates[i]);
            }
        }
    }

    private IEnumerable<ReportedParameter> TreatmentEffects(Expr[] point)
    {
        foreach (int arm in Arms[ArmsWithOwnShape.Length..])
        {
            Expr effect = TreatmentEffect(point, arm);
            yield return new(Family.Effect, arm, effect, effect);
        }
    }

    private IEnumerable<ReportedParameter> CovariateEffects(Expr[] point)
    {
        int? owner = Arms.Length == 1 ? Arms[0] : null;
        foreach ((CovariateDesign.Column column, Expr coefficient) in Covariates.Columns.Zip(Coefficients(point)))
        {
            Parameter effect = Family.Effect with { Name = $"{Family.Effect.Name}({column.Name})" };
            yield return new(effect, owner, coefficient / column.Spread, coefficient);
        }
    }

    private Expr TreatmentEffect(Expr[] point, int arm) => point[Shared + Array.IndexOf(Arms, arm) - 1];

    private Expr[] Adjusted(Expr[] working, Expr effect) =>
        Covariates.Count == 0 ? working : Family.Shifted(working, effect);

    private Expr[] Coefficients(Expr[] point) => point[(Dimension - Covariates.Count)..];

    // An arm's coordinates of the family's parameters. Under a varying effect, the arms share the first and any cure.
    private Expr[] Own(Expr[] point, int arm)
    {
        int place = Array.IndexOf(Arms, arm);
        if (varying is null || place == 0)
            return point[..Shared];
        int start = Shared + (place - 1) * ByArm;
        return [point[0], .. point[start..(start + ByArm)], .. point[(1 + ByArm)..Shared]];
    }
}
