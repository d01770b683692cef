using Ripen.Curves;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// A Weibull or exponential model whose treatment effect changes at unknown times (Cooney 2024, chapter 5).
/// A point follows its <see cref="SegmentLayout"/>, whose arms are numbered by their order in this structure.
/// </summary>
internal sealed class ChangePointStructure : IrregularStructure
{
    public const int MostChanges = 3;

    // Posterior sds, on the log scale, above which a parameter is reported as all but unidentified. A rate and its
    // shape lie on a ridge, so each is loose even where the hazard is well known.
    private const double LooseRatio = 2.5;
    private const double LooseFading = 4;
    private const double NeverLoose = double.PositiveInfinity;

    private readonly CovariateDesign covariates;
    private readonly SortedArm[] sortedArms;
    private readonly ChangePointPrior prior;

    public ChangePointStructure(Model model, Trial trial, int[] arms) : base(trial, arms)
    {
        int changes = model.Changes ?? (model.Effect == Effect.Temporary ? 2 : 1);
        Check(model, changes, arms.Length);
        Model = model;
        covariates = new(model.Covariates, trial);
        Layout = new(model.Effect, model.Family == "weibull", model.Baseline, changes, arms.Length, covariates.Count);
        Names = new(Layout);
        sortedArms = Array.ConvertAll(arms, arm => Sorted(trial.Arms[arm]));
        prior = PriorOfChanges();
    }

    public Model Model { get; }

    public SegmentLayout Layout { get; }

    public SegmentNames Names { get; }

    public override int Dimension => Layout.Dimension;

    public override string Definition => Names.Definition();

    protected override bool PatientsAreAlike => covariates.Count == 0;

    public override IReadOnlyList<ReportedParameter> Parameters(Expr[] point)
    {
        List<ReportedParameter> all = [];
        for (int change = 0; change < Layout.Changes; change++)
        {
            Expr time = point[Layout.FirstChange + change];
            all.Add(new(new(Names.ChangePoint(change), Link.Identity, NeverLoose), null, time, time));
        }
        for (int arm = 0; arm < Arms.Length; arm++)
            all.AddRange(Baselines(point, arm));
        for (int arm = 1; arm < Arms.Length; arm++)
            all.AddRange(HazardRatios(point, arm));
        if (Layout.Fading != SegmentLayout.None)
            all.Add(Logged(SegmentNames.FadingRate, LooseFading, null, point[Layout.Fading]));
        for (int i = 0; i < covariates.Count; i++)
        {
            CovariateDesign.Column column = covariates.Columns[i];
            Expr coefficient = point[Layout.FirstCovariate + i];
            ReportedParameter ratio = Logged($"hazardRatio({column.Name})", LooseRatio, null, coefficient);
            all.Add(ratio with { Working = coefficient / column.Spread });
        }
        return all;
    }

    public override Curve CurveOf(Expr[] point, int arm) =>
        covariates.Average(Coefficients(point), logRisk => CurveAt(point, arm, logRisk));

    /// <summary>The change-points' prior is a joint one, which their sampler holds, so it is 0 here.</summary>
    public override Expr LogPrior(Expr coordinate)
    {
        // Such a structure is alone in its fit, so its coordinates are numbered from 0.
        if (coordinate.Parameter >= Layout.FirstChange)
            return 0;
        return -0.5 / (SegmentLayout.PriorSd * SegmentLayout.PriorSd) * coordinate * coordinate;
    }

    public override PriorSampler PriorSampler()
    {
        PriorSampler normal = PriorSamplers.Normal(SegmentLayout.PriorSd);
        return (point, random) =>
        {
            normal(point[..Layout.FirstChange], random);
            prior.Draw(point[Layout.FirstChange..], random);
        };
    }

    /// <summary>The density of the patients and the default prior, with the rest of the model's, if any.</summary>
    public ChangePointDensity Density(ILogDensity? rest = null, ILogDensity? evidence = null) =>
        new(Layout, sortedArms, prior, rest, evidence);

    public override ChangePointSample Sample(LogPosterior target, int draws, int effort, RandomSource random)
    {
        ILogDensity? evidence = ChangePointSample.DensityOf(target.EvidenceTerms, target);
        ChangePointDensity density = Density(ChangePointSample.RestOf(target), evidence);
        var sampler = new ChangePointSampler(this, sortedArms, Trial.Unit, target.Context.Execution);
        return sampler.Sample(density, draws, effort, random);
    }

    protected override Curve CurveOf(Expr[] point, int arm, Patient[] patients) =>
        CurveAt(point, arm, PatientsAreAlike ? 0 : covariates.Effects(Coefficients(point), patients));

    private static void Check(Model model, int changes, int arms)
    {
        string subject = $"The model \"{model.Name}\"";
        string effect = $"`effect: {Words.Key(model.Effect)}`";
        if (model.Family is not ("weibull" or "exponential") || model.Cure != Cure.None)
        {
            throw new InputException(
                $"{subject} has {effect}, which needs the family weibull or exponential, without `cure`.");
        }
        if (arms == 1 && (model.Effect != Effect.Step || model.Baseline == Baseline.Constant))
        {
            throw new InputException($"{subject} changes a treatment effect, but the trial has one arm. For a change "
                + "in that arm's hazard, use `effect: step` with `baseline: changes`, or the family piecewise.");
        }
        int fewest = model.Effect == Effect.Temporary ? 2 : 1;
        if (changes < fewest || changes > MostChanges)
        {
            throw new InputException($"{subject} has `changes: {changes}`, but {effect} takes from {fewest} to "
                + $"{MostChanges}. The family piecewise takes from 0 to {PiecewiseStructure.MostChanges}.");
        }
    }

    private static ReportedParameter Logged(string name, double loose, int? arm, Expr coordinate) =>
        new(new(name, Link.Log, loose), arm, coordinate, coordinate);

    private SortedArm Sorted(Arm arm)
    {
        CovariateDesign.Column[] columns = covariates.Columns;
        double Standardised(int patient, int i) =>
            (columns[i].Read(arm.Patients[patient]) - columns[i].Mean) / columns[i].Spread;
        return new(arm, Matrix.Of(arm.Patients.Count, columns.Length, Standardised));
    }

    private ChangePointPrior PriorOfChanges()
    {
        string subject = $"The model \"{Model.Name}\"";
        double earliest = Require.NotNegative(Model.ChangeAfter ?? 0, "`change-after`");
        var lows = new double[Layout.Changes];
        var highs = new double[Layout.Changes];
        int replaced = 0;
        for (int change = 0; change < Layout.Changes; change++)
        {
            Distribution? given = Model.Priors.GetValueOrDefault(Names.ChangePoint(change));
            replaced += given is null ? 0 : 1;
            lows[change] = Math.Max(earliest, given?.Support.Low ?? 0);
            highs[change] = Math.Min(Trial.LastTime, given?.Support.High ?? double.PositiveInfinity);
            if (lows[change] < highs[change])
                continue;
            throw new InputException($"{subject} allows a change only after {Trial.Unit.Describe(lows[change])}, "
                + $"but it must come before {Trial.Unit.Describe(highs[change])}. "
                + $"Lower `change-after`, or widen the prior on {Names.ChangePoint(change)}.");
        }
        if (replaced > 0 && replaced < Layout.Changes)
        {
            throw new InputException($"{subject} has a prior on only some of its {Layout.Changes} change-points. "
                + "Their default prior is a joint one, so give each its own, or none.");
        }

        double[] deaths = [];
        foreach (SortedArm arm in sortedArms)
            deaths = [.. deaths, .. arm.Deaths];
        var region = new ChangePointRegion(lows, highs, Sorting.Distinct(deaths));
        if (region.IsEmpty)
        {
            throw new FitException($"Its {Layout.Changes} change-points cannot be put in order with "
                + $"{ChangePointRegion.FewestTimes} different times of death between neighbours. "
                + "Use fewer `changes`, or loosen `change-after` and any priors on them.");
        }
        return new(region, Trial.LastTime, IsReplaced: replaced > 0);
    }

    // The shapes and rates that first appear in this arm. A rate is reported where the covariates are 0.
    private IEnumerable<ReportedParameter> Baselines(Expr[] point, int arm)
    {
        for (int segment = 0; segment <= Layout.Changes; segment++)
        {
            if (arm > 0 && !Layout.HasOwnBaseline(arm, segment))
                continue;

            SegmentSlots slots = Layout[arm, segment];
            bool isFirst = arm > 0 || segment == 0;
            if (Layout.IsWeibull && (isFirst || slots.Shape != Layout[0, 0].Shape))
                yield return Logged(Names.Shape(arm, segment), NeverLoose, Owner(slots.Shape), point[slots.Shape]);
            if (isFirst || slots.Rate != Layout[0, 0].Rate)
            {
                Expr logRate = point[slots.Rate];
                ReportedParameter rate = Logged(Names.Rate(arm, segment), NeverLoose, Owner(slots.Rate), logRate);
                yield return rate with { Working = logRate + covariates.EffectAtZero(Coefficients(point)) };
            }
        }

        // This arm, unless another shares the parameter.
        int? Owner(int place)
        {
            if (arm > 0)
                return Arms[arm];
            for (int segment = 0; segment <= Layout.Changes; segment++)
            {
                SegmentSlots other = Layout[Arms.Length - 1, segment];
                if (other.Rate == place || other.Shape == place)
                    return null;
            }
            return Arms[0];
        }
    }

    private IEnumerable<ReportedParameter> HazardRatios(Expr[] point, int arm)
    {
        for (int segment = 0; segment <= Layout.Changes; segment++)
        {
            SegmentSlots slots = Layout[arm, segment];
            string name = Names.HazardRatio(segment);
            if (slots.Ratio != SegmentLayout.None && !Layout.Fades(arm, segment))
                yield return Logged(name, LooseRatio, Arms[arm], point[slots.Ratio]);

            // An exponential arm's own rate is a constant multiple of the control's.
            if (Layout.HasOwnBaseline(arm, segment) && !Layout.IsWeibull)
            {
                Expr logRatio = point[slots.Rate] - point[Layout[0, segment].Rate];
                yield return Logged(name, LooseRatio, Arms[arm], point[slots.Rate]) with { Working = logRatio };
            }
        }
    }

    private Expr[] Coefficients(Expr[] point) => point[Layout.FirstCovariate..Layout.FirstRate];

    private ChangePointCurve CurveAt(Expr[] point, int trialArm, Expr logRisk)
    {
        int arm = Array.IndexOf(Arms, trialArm);
        var segments = new WeibullSegment[Layout.Changes + 1];
        Fading? fading = null;
        for (int segment = 0; segment < segments.Length; segment++)
        {
            SegmentSlots slots = Layout[arm, segment];
            Expr logRatio = Value(slots.Ratio);
            if (Layout.Fades(arm, segment))
            {
                fading = new(logRatio, point[Layout.Fading]);
                logRatio = 0;
            }
            segments[segment] = new(point[slots.Rate] + logRatio + logRisk, Value(slots.Shape));
        }
        return new(segments, point[Layout.FirstChange..], fading);

        Expr Value(int place) => place == SegmentLayout.None ? 0 : point[place];
    }
}
