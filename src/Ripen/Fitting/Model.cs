using Ripen.Curves;
using Ripen.Curves.Families;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// A survival model to fit. Start from a family, and add to it: <c>Model.Weibull with { Effect = Effect.Constant }</c>.
/// </summary>
public sealed record Model
{
    // Makes the structure for some arms; a spline needs their event times for its knots.
    private readonly Func<Model, FitContext, int[], Structure> makeStructure;

    private Model(string family, Func<Model, FitContext, int[], Structure> makeStructure)
    {
        Family = family;
        Name = family;
        this.makeStructure = makeStructure;
    }

    /// <summary>
    /// A hazard that goes on wandering after the data end, shared by the arms, with a treatment effect that may change.
    /// Its prior was learnt from past trials, for each stage of disease and kind of endpoint.
    /// </summary>
    public static Model Drift =>
        new(DriftStructure.Family, (model, context, arms) => new DriftStructure(model, context, arms))
        {
            Effect = Effect.Varying,
        };

    /// <summary>A constant hazard: <c>rate</c>.</summary>
    public static Model Exponential => Of("exponential");

    /// <summary>The Weibull: <c>shape</c>, <c>scale</c>.</summary>
    public static Model Weibull => Of("weibull");

    /// <summary>The Gompertz: <c>shape</c>, <c>rate</c>.</summary>
    public static Model Gompertz => Of("gompertz");

    /// <summary>The gamma: <c>shape</c>, <c>rate</c>.</summary>
    public static Model Gamma => Of("gamma");

    /// <summary>The log-normal: <c>meanlog</c>, <c>sdlog</c>.</summary>
    public static Model LogNormal => Of("lognormal");

    /// <summary>The log-logistic: <c>shape</c>, <c>scale</c>.</summary>
    public static Model LogLogistic => Of("loglogistic");

    /// <summary>The generalized gamma: <c>mu</c>, <c>sigma</c>, <c>Q</c>.</summary>
    public static Model GeneralizedGamma => Of("gengamma");

    /// <summary>The generalized F: <c>mu</c>, <c>sigma</c>, <c>Q</c>, <c>P</c>.</summary>
    public static Model GeneralizedF => Of("genf");

    /// <summary>The seven standard families, each arm on its own.</summary>
    public static IReadOnlyList<Model> Standard =>
        [Exponential, Weibull, Gompertz, Gamma, LogNormal, LogLogistic, GeneralizedGamma];

    /// <summary>The family, as analysis files name it.</summary>
    public string Family { get; }

    /// <summary>The model's name in results; by default its family.</summary>
    public string Name { get; init; }

    /// <summary>How the arms differ.</summary>
    public Effect Effect { get; init; }

    /// <summary>The arms to which it is fitted; by default all of them.</summary>
    public IReadOnlyList<string> Arms { get; init; } = [];

    /// <summary>The endpoints to which it is fitted; by default all of them.</summary>
    public IReadOnlyList<Endpoint> Endpoints { get; init; } = [];

    /// <summary>
    /// The time up to which the curve is the Kaplan-Meier estimate. The model is then fitted to those who outlive that
    /// time, on a clock that restarts there.
    /// </summary>
    public double? KaplanMeierUntil { get; init; }

    /// <summary>Whether and how some patients are cured.</summary>
    public Cure Cure { get; init; }

    /// <summary>
    /// Covariates that act as a constant treatment effect does. An arm's curve is then the average over all the trial's
    /// patients.
    /// </summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>Priors on natural parameters, by name, in place of the default ones.</summary>
    public IReadOnlyDictionary<string, Distribution> Priors { get; init; } = new Dictionary<string, Distribution>();

    /// <summary>
    /// The number of change-points. A piecewise model takes 0 to 6, and by default averages over them. An effect with
    /// change-points takes 1 to 3, and by default has the fewest that it needs.
    /// </summary>
    public int? Changes { get; init; }

    /// <summary>Under an effect with a change-point, whether the control's hazard changes there too.</summary>
    public Baseline Baseline { get; init; }

    /// <summary>
    /// Under an effect with a change-point, the earliest time for it. The default is 0, or the fifth time of death if
    /// earlier tied deaths would draw a spike in the hazard.
    /// </summary>
    public double? ChangeAfter { get; init; }

    /// <summary>For <see cref="Drift"/>, changes to the prior that was learnt from past trials.</summary>
    public DriftPrior DriftPrior { get; init; } = new();

    internal bool IsDrift => Family == DriftStructure.Family;

    /// <summary>Whether it has change-points, and so no regular maximum.</summary>
    internal bool HasChangePoints => Family == PiecewiseStructure.Family || EffectChanges;

    /// <summary>Whether the horizon bears on its fit, as it does where a spline's hazard must stay positive.</summary>
    internal bool DependsOnHorizon =>
        !IsDrift && !HasChangePoints && !Curves.Family.All.Any(known => known.Name == Family);

    internal bool IsFor(Endpoint endpoint) => Endpoints.Count == 0 || Endpoints.Contains(endpoint);

    internal bool EffectChanges => Family != PiecewiseStructure.Family && Effect
        is Effect.Step or Effect.Delay or Effect.Loss or Effect.Converging
        or Effect.Rejoin or Effect.Diverging or Effect.Temporary;

    /// <summary>A hazard that is constant between unknown change-points, fitted to each arm on its own.</summary>
    /// <param name="changes">The number of changes, up to 6; by default the model averages over 0 to 6.</param>
    public static Model Piecewise(int? changes = null)
    {
        Require.Between(changes ?? 0, 0, PiecewiseStructure.MostChanges, "The number of changes");
        static Structure Make(Model model, FitContext context, int[] arms) =>
            new PiecewiseStructure(model, context.Trial, arms);
        return new(PiecewiseStructure.Family, Make) { Changes = changes };
    }

    /// <summary>A Royston-Parmar spline with this many inner knots, at quantiles of the log event times.</summary>
    /// <param name="knots">The number of inner knots.</param>
    /// <param name="scale">The transform of survival that is a spline.</param>
    /// <param name="boundary">The times of the boundary knots; by default the first and last events.</param>
    public static Model Spline(
        int knots, SplineScale scale = SplineScale.Hazard, (double Low, double High)? boundary = null) =>
        SplineWith(new Knots((int)Require.Between(knots, 0, Knots.Most, "The number of knots"), null, boundary), scale);

    /// <summary>A Royston-Parmar spline with inner knots at these times.</summary>
    /// <param name="knots">The times of the inner knots.</param>
    /// <param name="scale">The transform of survival that is a spline.</param>
    /// <param name="boundary">The times of the boundary knots; by default the first and last events.</param>
    public static Model Spline(
        IEnumerable<double> knots,
        SplineScale scale = SplineScale.Hazard,
        (double Low, double High)? boundary = null) =>
        SplineWith(new Knots(0, [.. knots], boundary), scale);

    internal static Model Of(string family) => Of(Curves.Family.All.First(known => known.Name == family));

    internal static Model Of(Family family) =>
        new(family.Name, (model, context, arms) => RegularStructure.Of(model, family, context, arms));

    /// <summary>The model for these arms.</summary>
    /// <exception cref="FitException">It cannot be fitted to them.</exception>
    internal Structure StructureFor(FitContext context, int[] arms)
    {
        if (EffectChanges)
            return new ChangePointStructure(this, context.Trial, arms);

        const string Effects = "an `effect` of step, delay, loss, temporary, converging, diverging or rejoin";
        if (ChangeAfter is not null || Baseline != Baseline.Changes)
        {
            throw new InputException($"The model \"{Name}\" has `change-after` or `baseline`, which need the family "
                + $"weibull or exponential with {Effects}.");
        }
        if (Changes is not null && !HasChangePoints)
            throw new InputException($"The model \"{Name}\" has `changes`, which needs piecewise, or {Effects}.");
        return makeStructure(this, context, arms);
    }

    private static Model SplineWith(Knots knots, SplineScale scale) =>
        new("spline", (model, context, arms) =>
            RegularStructure.Of(model, new Spline(scale, knots.LogsFor(context.Trial, arms)), context, arms));
}
