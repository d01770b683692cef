using Ripen.Curves;
using Ripen.Curves.Families;
using Ripen.Evidence;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// A parametric family on one arm, or on several with a treatment effect. A point holds the family's parameters for time in units of the
/// trial's mean, then each later arm's own coordinates, then the covariates' coefficients.
/// </summary>
internal sealed class RegularStructure : Structure
{
    private readonly Trial trial;
    private readonly double logUnit;

    // Under a varying effect, the spline whose coefficients past the first are by arm.
    private readonly Spline? varying;

    private RegularStructure(Family family, Spline? varying, CovariateDesign covariates, Trial trial, int[] arms) : base(arms) =>
        (Family, this.varying, Covariates, this.trial, logUnit) = (family, varying, covariates, trial, Math.Log(trial.MeanTime));

    public Family Family { get; }

    public CovariateDesign Covariates { get; }

    public override int Dimension => Shared + (Arms.Length - 1) * ByArm + Covariates.Count;

    public override string Definition => Family.Definition;

    private int Shared => Family.Parameters.Length;

    private int ByArm => varying is null ? 1 : varying.Parameters.Length - 1;

    public static RegularStructure Of(Model model, Family family, FitContext context, int[] arms)
    {
        if (model.Effect == Effect.Varying && family is not Spline)
            throw new InputException($"The model \"{model.Name}\" has `effect: varying`, which is for splines; for other families it would equal `separate`.");
        Spline? varying = model.Effect == Effect.Varying ? (Spline)family : null;
        return new(model.Cure == Cure.None ? family : new Cured(family, model.Cure), varying, new(model.Covariates, context.Trial), context.Trial, arms);
    }

    public override IReadOnlyList<ReportedParameter> Parameters(Expr[] point)
    {
        Expr[] coefficients = Coefficients(point);
        List<ReportedParameter> all = [];
        foreach (int arm in varying is null ? Arms[..1] : Arms)
        {
            Expr[] working = Family.Shifted(Working(point, arm), Covariates.EffectAtZero(coefficients)), own = Own(point, arm);
            for (int i = 0; i < Shared; i++)
            {
                bool byArm = Arms.Length == 1 || i < varying?.Parameters.Length;
                if (byArm || arm == Arms[0])
                    all.Add(new(Family.Parameters[i], byArm ? arm : null, working[i], own[i]));
            }
        }
        for (int place = 1; place < Arms.Length && varying is null; place++)
            all.Add(new(Family.Effect, Arms[place], point[Shared + place - 1], point[Shared + place - 1]));
        all.AddRange(Covariates.Columns.Select((column, i) => new ReportedParameter(
            Family.Effect with { Name = $"{Family.Effect.Name}({column.Name})" }, Arms.Length == 1 ? Arms[0] : null, coefficients[i] / column.Spread, coefficients[i])));
        return all;
    }

    /// <summary>The family's working parameters for an arm, in the trial's unit, at the covariates' means.</summary>
    public Expr[] Working(Expr[] point, int arm)
    {
        Expr[] own = Own(point, arm);
        if (varying is not null)
            return [own[0] - own[1] * varying.LogKnots[0], .. own[1..]];
        int place = Array.IndexOf(Arms, arm);
        return place == 0 ? Family.Stretched(own, logUnit) : Family.Shifted(Family.Stretched(own, logUnit), point[Shared + place - 1]);
    }

    public override Curve CurveOf(Expr[] point, int arm)
    {
        Expr[] working = Working(point, arm);
        return Covariates.Average(Coefficients(point), effect => Family.Curve(Adjusted(working, effect)));
    }

    public override Curve CurveOf(Expr[] point, int arm, Patient patient) =>
        Family.Curve(Adjusted(Working(point, arm), Covariates.Effects(Coefficients(point), [patient])));

    public override TrialLikelihood Likelihood(Expr[] point, MatchedPopulation? excessOver) => TrialLikelihood.Join([.. Arms.Select(arm =>
    {
        Expr[] working = Working(point, arm);
        return TrialLikelihood.Of(
            trial.Arms[arm], (patients, times) => Family.At(times, Adjusted(working, Covariates.Effects(Coefficients(point), patients))), Covariates.Count == 0, excessOver);
    })]);

    public override Expr? Validity(Expr[] point, double horizon)
    {
        Expr[] checks = [.. (varying is null ? Arms[..1] : Arms).Select(arm => Family.Validity(Working(point, arm), horizon)).OfType<Expr>()];
        return checks.Length == 0 ? null : Linear.Total(checks);
    }

    public override IReadOnlyList<double[]> Starts(Func<Structure, double[]> fit)
    {
        double events = Arms.Sum(arm => trial.Arms[arm].Events), exposure = Arms.Sum(arm => trial.Arms[arm].Patients.Sum(patient => patient.Time - patient.Entry));
        double logRate = Math.Log(Math.Max(events, 0.5) / Math.Max(exposure / trial.MeanTime, 1e-3));
        double[] shared = Family.Start(varying is null ? logRate : logRate + varying.LogKnots[0] - logUnit);
        List<double[]> starts = [[.. shared, .. Arms.Skip(1).SelectMany(_ => varying is null ? [0] : shared[1..(1 + ByArm)]), .. new double[Covariates.Count]]];
        foreach (Nesting nesting in Family.Nested)
        {
            double[] found = fit(new RegularStructure(nesting.Family, varying, Covariates, trial, Arms)), inner = found[..nesting.Family.Parameters.Length];
            starts.Add([.. nesting.Embed(inner), .. found.Skip(inner.Length).Select(effect => effect * (nesting.EffectFactor?.Invoke(inner) ?? 1))]);
        }
        return starts;
    }

    private Expr[] Adjusted(Expr[] working, Expr effect) => Covariates.Count == 0 ? working : Family.Shifted(working, effect);

    private Expr[] Coefficients(Expr[] point) => point[(Dimension - Covariates.Count)..];

    // An arm's coordinates of the family's parameters. Under a varying effect the first is the spline's value at the lower boundary knot.
    private Expr[] Own(Expr[] point, int arm)
    {
        int place = Array.IndexOf(Arms, arm);
        return varying is null || place == 0
            ? point[..Shared]
            : [point[0], .. point.AsSpan(Shared + (place - 1) * ByArm, ByArm), .. point[(1 + ByArm)..Shared]];
    }
}
