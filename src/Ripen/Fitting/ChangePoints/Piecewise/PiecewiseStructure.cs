using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// A piecewise-exponential model of one arm, or of several that share their final hazard. A point holds each arm's log
/// hazards and then its times of change, as <see cref="Segmentation.Write"/> gives them. Only the first arm's part
/// holds the final hazard.
/// </summary>
internal sealed class PiecewiseStructure : IrregularStructure
{
    public const string Family = "piecewise";
    public const int MostChanges = 6;

    // Where each arm's part of a point starts, and then where the last one ends.
    private readonly int[] starts;

    public PiecewiseStructure(Model model, Trial trial, int[] arms) : base(trial, arms)
    {
        Check(model, arms.Length);
        Parts = Array.ConvertAll(arms, arm => PartOf(trial.Arms[arm], model.Changes, trial.Unit));
        starts = new int[arms.Length + 1];
        for (int part = 0; part < arms.Length; part++)
            starts[part + 1] = FirstChangeOf(part) + Parts[part].Most;
    }

    /// <summary>One for each of its arms.</summary>
    public PiecewiseArm[] Parts { get; }

    public override int Dimension => starts[^1];

    public override bool DimensionVaries => Array.Exists(Parts, static part => part.CountVaries);

    public override string Definition => OwnDefinition + (Parts.Length > 1 ? "; the arms share the final rate" : "");

    private string OwnDefinition
    {
        get
        {
            int most = Parts.Max(static part => part.Most);
            if (DimensionVaries)
            {
                return $"h(t) is constant between 0 to {most} changes: firstRate up to the first, "
                    + "and finalRate after lastChangePoint (0 if there is none)";
            }
            if (most == 0)
                return "h(t) = rate";
            return "h(t) = rate1 up to the first change-point, rate2 up to the next, and so on";
        }
    }

    /// <summary>Where a point holds an arm's first time of change.</summary>
    public int FirstChangeOf(int part) => starts[part] + Parts[part].Most + (part == 0 ? 1 : 0);

    /// <summary>An arm's log hazards, the final one included.</summary>
    public Expr[] LogHazardsOf(Expr[] point, int part) =>
        [.. point.AsSpan(starts[part], Parts[part].Most), point[Parts[0].Most]];

    public Expr[] ChangesOf(Expr[] point, int part) => point[FirstChangeOf(part)..starts[part + 1]];

    public Segmentation[] NewSegmentations() => Array.ConvertAll(Parts, static part => new Segmentation(part.Most));

    public void Write(Segmentation[] arms, Span<double> point)
    {
        for (int part = 0; part < Parts.Length; part++)
        {
            int firstChange = FirstChangeOf(part);
            arms[part].Write(Parts[part].Steps, point[starts[part]..firstChange], point[firstChange..starts[part + 1]]);
        }
    }

    public IExactPosterior ExactPosterior(Execution execution) =>
        Parts.Length == 1 ? PiecewisePosterior.Of(Parts[0], execution) : new SharedHazardPosterior(Parts, execution);

    public override IReadOnlyList<ReportedParameter> Parameters(Expr[] point)
    {
        List<ReportedParameter> all = [];
        for (int part = 0; part < Parts.Length; part++)
            all.AddRange(Parts[part].CountVaries ? Outline(point, part) : EverySegment(point, part));

        int most = Parts[0].Most;
        string onlyOrLast = most == 0 ? "rate" : $"rate{most + 1}";
        int? owner = Parts.Length == 1 ? Arms[0] : null;
        all.Add(Named(DimensionVaries ? "finalRate" : onlyOrLast, Link.Log, owner, point[most]));
        return all;
    }

    public override Curve CurveOf(Expr[] point, int arm)
    {
        int part = Array.IndexOf(Arms, arm);
        return new PiecewiseCurve(LogHazardsOf(point, part), ChangesOf(point, part));
    }

    public override PriorSampler PriorSampler() => (point, random) =>
    {
        Segmentation[] arms = NewSegmentations();
        double beta = Parts[0].Steps.MeanPriorExposure * random.Exponential();
        double finalHazard = random.Exponential() / beta;
        for (int part = 0; part < Parts.Length; part++)
            Parts[part].DrawFromPrior(arms[part], beta, finalHazard, random);
        Write(arms, point);
    };

    public override ChangePointSample Sample(LogPosterior target, int draws, int effort, RandomSource random)
    {
        PiecewiseStructure[] all = [.. target.JointModel.Structures.Cast<PiecewiseStructure>()];
        Inference.ILogDensity? rest = ChangePointSample.RestOf(target);
        var sampler = new PiecewiseSampler(target.Model.Name, all, rest, target.Context.Execution);
        return sampler.Sample(draws, effort, random);
    }

    private static void Check(Model model, int arms)
    {
        string subject = $"The model \"{model.Name}\"";
        if (model.Changes is { } changes)
            Require.Between(changes, 0, MostChanges, "The number of changes");
        if (model.Effect is not (Effect.Separate or Effect.Rejoin))
        {
            throw new InputException($"{subject} has `effect: {Words.Key(model.Effect)}`, but piecewise arms are "
                + "either `separate` or `rejoin`, which shares the last hazard. "
                + "The family exponential takes other effects.");
        }
        if (model.Effect == Effect.Rejoin && arms == 1)
            throw new InputException($"{subject} has `effect: rejoin`, but the trial has one arm. Remove the key.");

        string? extra = model switch
        {
            { Cure: not Cure.None } => "cure",
            { Covariates.Count: > 0 } => "covariates",
            { Priors.Count: > 0 } => "priors",
            _ => null,
        };
        if (extra is not null)
        {
            throw new InputException($"{subject} has `{extra}`, but piecewise is fitted to whole arms, with its own "
                + "prior. Remove the key; the family exponential with `effect: step` takes covariates and priors.");
        }
    }

    private static PiecewiseArm PartOf(Arm arm, int? changes, TimeUnit unit)
    {
        var steps = new EventSteps(arm, unit);
        int most = changes ?? Math.Min(MostChanges, steps.MostChanges);
        if (most > steps.MostChanges)
        {
            throw new FitException($"{Words.Count(most, "change")} would need {2 * most + 2} different times of death. "
                + $"The arm \"{arm.Name}\" allows at most {steps.MostChanges}.");
        }
        return new(arm.Name, steps, changes ?? 0, most);
    }

    private static ReportedParameter Named(string name, Link link, int? arm, Expr value) =>
        new(new(name, link, double.PositiveInfinity), arm, value, value);

    // What keeps its meaning however many changes a draw has, but for the final rate.
    private List<ReportedParameter> Outline(Expr[] point, int part)
    {
        Expr[] changes = ChangesOf(point, part);
        Expr count = Linear.Total(changes.Select(change => Expr.WherePositive(change, 1)));
        return
        [
            Named("changes", Link.Identity, Arms[part], count),
            Named("lastChangePoint", Link.Identity, Arms[part], changes[^1]),
            Named("firstRate", Link.Log, Arms[part], point[starts[part]]),
        ];
    }

    private List<ReportedParameter> EverySegment(Expr[] point, int part)
    {
        Expr[] changes = ChangesOf(point, part);
        string NameOfChange(int j) => changes.Length == 1 ? "changePoint" : $"changePoint{j + 1}";
        List<ReportedParameter> all = [];
        for (int j = 0; j < changes.Length; j++)
            all.Add(Named(NameOfChange(j), Link.Identity, Arms[part], changes[j]));
        for (int j = 0; j < changes.Length; j++)
            all.Add(Named($"rate{j + 1}", Link.Log, Arms[part], point[starts[part] + j]));
        return all;
    }
}
