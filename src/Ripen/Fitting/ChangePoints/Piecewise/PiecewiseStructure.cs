using Ripen.Curves;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>A piecewise-exponential model of one arm. A point is what <see cref="Segmentation.Write"/> gives.</summary>
internal sealed class PiecewiseStructure : IrregularStructure
{
    public const string Family = "piecewise";
    public const int MostChanges = 6;

    public PiecewiseStructure(Model model, int? changes, Trial trial, int[] arms) : base(trial, arms)
    {
        string? extra = model.Effect != Effect.Separate ? "effect"
            : model.Cure != Cure.None ? "cure"
            : model.Covariates.Count > 0 ? "covariates" : model.Priors.Count > 0 ? "priors" : null;
        if (extra is not null)
        {
            throw new InputException($"The model \"{model.Name}\" has `{extra}`, but piecewise is fitted to each arm alone, with its own prior. "
                + "Remove the key; the family exponential with `effect: step` takes a treatment effect, covariates and priors.");
        }
        Arm = trial.Arms[arms[0]];
        Steps = new(Arm.Patients, trial.Unit);
        (Fewest, Most) = (changes ?? 0, changes ?? Math.Min(MostChanges, Steps.MostChanges));
        if (Most > Steps.MostChanges)
            throw new FitException($"{Words.Count(Most, "change")} would need {2 * Most + 2} different times of death. This arm allows at most {Steps.MostChanges}.");
    }

    public Arm Arm { get; }

    public EventSteps Steps { get; }

    /// <summary>The fewest changes allowed.</summary>
    public int Fewest { get; }

    public int Most { get; }

    public override int Dimension => 2 * Most + 1;

    public override string Definition => Fewest < Most
        ? $"h(t) is constant between 0 to {Most} changes: firstRate up to the first, and finalRate after lastChangePoint (0 if there is none)"
        : Most == 0 ? "h(t) = rate" : "h(t) = rate1 up to the first change-point, rate2 up to the next, and so on";

    public override IReadOnlyList<ReportedParameter> Parameters(Expr[] point)
    {
        ReportedParameter Named(string name, Link link, Expr value) => new(new(name, link, double.PositiveInfinity), Arms[0], value, value);
        Expr[] changes = point[(Most + 1)..];
        if (Fewest < Most)
        {
            return
            [
                Named("changes", Link.Identity, Linear.Total(changes.Select(change => Expr.WherePositive(change, 1)))),
                Named("lastChangePoint", Link.Identity, changes[^1]), Named("firstRate", Link.Log, point[0]), Named("finalRate", Link.Log, point[Most]),
            ];
        }
        return
        [
            .. changes.Select((change, j) => Named(Most == 1 ? "changePoint" : $"changePoint{j + 1}", Link.Identity, change)),
            .. point[..(Most + 1)].Select((rate, j) => Named(Most == 0 ? "rate" : $"rate{j + 1}", Link.Log, rate)),
        ];
    }

    public override Curve CurveOf(Expr[] point, int arm) => new PiecewiseCurve(point[..(Most + 1)], point[(Most + 1)..]);
}
