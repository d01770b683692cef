using Ripen.Curves;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Evidence;

/// <summary>What experts are asked about. Ratios and differences compare an arm with the control.</summary>
public enum OpinionQuantity
{
    /// <summary>The share alive at a time.</summary>
    Survival,

    /// <summary>The share alive at a time, among those alive at an earlier one.</summary>
    ConditionalSurvival,

    /// <summary>The median survival time.</summary>
    Median,

    /// <summary>The mean survival time.</summary>
    Mean,

    /// <summary>The mean survival time up to a time.</summary>
    Rmst,

    /// <summary>The hazard ratio at a time.</summary>
    HazardRatio,

    /// <summary>The difference in mean survival up to a time.</summary>
    RmstDifference,

    /// <summary>The difference in mean survival.</summary>
    MeanDifference,
}

/// <summary>
/// Experts' opinion on one quantity. It adds the log density of their pooled distribution, at the curve's value, to the
/// log posterior, with no Jacobian (Cooney 2024, chapter 6).
/// </summary>
/// <param name="quantity">What they were asked about.</param>
/// <param name="experts">At least one expert.</param>
public sealed class Opinion(OpinionQuantity quantity, params IEnumerable<Expert> experts) : EvidenceSource
{
    private readonly Expert[] experts = [.. experts];
    private Pool? pool;
    private IReadOnlyList<ExpertBelief>? beliefs;

    /// <summary>The times at which it holds, each counting once. Medians and unrestricted means need none.</summary>
    public IReadOnlyList<double> At { get; init; } = [];

    /// <summary>
    /// For conditional survival, the time at which the patients are known to be alive; by default a year before each of
    /// <see cref="At"/>.
    /// </summary>
    public double? Given { get; init; }

    /// <summary>How several experts are combined.</summary>
    public Pooling Pooling { get; init; }

    internal override string Kind => Words.Key(quantity);

    internal OpinionQuantity Quantity => quantity;

    /// <summary>The experts' pooled distribution, on the quantity's range.</summary>
    internal Pool Pool => pool ??= Pool.Of(
        experts, Pooling, low: IsDifference ? double.NegativeInfinity : 0, high: IsShare ? 1 : double.PositiveInfinity);

    internal IReadOnlyList<ExpertBelief> Beliefs => beliefs ??=
        [.. experts.Select((_, j) => new ExpertBelief(Pool.Alone(j), Pool.NameOf(j), Pool.Weights[j], quantity))];

    internal bool IsShare => quantity is OpinionQuantity.Survival or OpinionQuantity.ConditionalSurvival;

    internal bool Compares => IsDifference || quantity == OpinionQuantity.HazardRatio;

    private bool IsDifference => quantity is OpinionQuantity.RmstDifference or OpinionQuantity.MeanDifference;

    internal static bool NeedsTime(OpinionQuantity quantity) =>
        quantity is not (OpinionQuantity.Median or OpinionQuantity.Mean or OpinionQuantity.MeanDifference);

    /// <summary>A note on an opinion, with the opinion's name.</summary>
    internal static Note In(string name, Note note) => note.After($"In \"{Mention.Name(name)}\": ");

    /// <summary>The arms that it speaks of, the control first.</summary>
    internal int[] ArmsIn(string name, Trial trial) => Compares ? [0, ComparedArm(name, trial)] : [ArmIn(trial)];

    internal void CheckTimes(string name)
    {
        string subject = $"The opinion \"{name}\"";
        if (NeedsTime(quantity) && At.Count == 0)
            throw new InputException($"{subject} needs a time. Add `at`.");
        if (!NeedsTime(quantity) && At.Count > 0)
            throw new InputException($"{subject} is about no particular time. Remove `at`.");
        foreach (double time in At)
            Require.Positive(time, $"A time of the opinion \"{name}\"");
        bool isConditional = quantity == OpinionQuantity.ConditionalSurvival;
        if (Given is { } given && !(isConditional && given >= 0 && given < At.Min()))
        {
            throw new InputException($"{subject} has `given` {Words.Exact(given)}. "
                + "That belongs to conditional survival, and must come before `at`.");
        }
    }

    /// <summary>The quantity at each of its times, or its one value, under an arm's curve and the control's.</summary>
    internal Expr ValuesOf(Curve curve, Curve control, Trial trial)
    {
        double[] times = [.. At];
        double[] starts = Array.ConvertAll(times, time => StartFor(time, trial));
        return quantity switch
        {
            OpinionQuantity.Median => CurveQuantities.Median(curve, trial.MeanTime),
            OpinionQuantity.Mean => CurveQuantities.Mean(curve, null, trial.MeanTime),
            OpinionQuantity.MeanDifference => CurveQuantities.Mean(curve, control, trial.MeanTime),
            OpinionQuantity.Rmst => RestrictedMeans(curve),
            OpinionQuantity.RmstDifference => RestrictedMeans(curve) - RestrictedMeans(control),
            OpinionQuantity.HazardRatio => Expr.Exp(curve.At(times).Log - control.At(times).Log),

            // S(t)/S(start) = exp(H(start) − H(t)).
            _ => Expr.Exp(curve.CumulativeAt(starts) - curve.CumulativeAt(times)),
        };
    }

    internal override EvidenceTerm Bind(string name, Trial trial, MatchedPopulation? population)
    {
        CheckTimes(name);
        int[] arms = ArmsIn(name, trial);
        int count = Math.Max(1, At.Count);
        List<Note> notes = [.. Elicitation.Of(this, trial, name).Notes];
        if (IsShare && count > 1 && (quantity == OpinionQuantity.Survival || Given is not null))
        {
            notes.Add(In(name, Note.Warning($"the same distribution is applied to survival at each of {count} times, "
                + "which pulls the curve flat between them. "
                + "If the experts judged each time apart, give each its own opinion.")));
        }
        bool mayHaveSeveralPeaks = Pool.IsMixture && experts.Length > 1;
        return Term(Pool) with
        {
            Variants = mayHaveSeveralPeaks ? [.. experts.Select((_, j) => Term(Pool.Alone(j)))] : [],
            Notes = notes,
            Objection = curves => InfiniteMean(name, curves[arms[^1]], curves[0], trial),
            Marks = IsShare ? [.. At.Select(time => MarkAt(time, trial))] : [],
        };

        EvidenceTerm Term(Pool law) => new(
            name,
            arms,
            LogDensity: curves => ValuesOf(curves[arms[^1]], curves[0], trial).Map(law.LogDensity).Sum(),
            Best: count * HighestLogDensity(law),
            Observations: count);
    }

    // Among the middles of its tenths, which keeps clear of a density that is infinite at an end.
    private static double HighestLogDensity(Pool law) =>
        Enumerable.Range(0, 10).Max(tenth => law.LogDensity(law.Quantile(0.05 + 0.1 * tenth), out _));

    // When the patients of whom a share survive to this time are known to be alive.
    private double StartFor(double time, Trial trial) =>
        quantity == OpinionQuantity.Survival ? 0 : Given ?? Math.Max(0, time - trial.Unit.PerYear());

    private SurvivalMark MarkAt(double time, Trial trial) =>
        new(StartFor(time, trial), time, Pool.Quantile(0.5), Pool.Quantile(0.025), Pool.Quantile(0.975));

    private string? InfiniteMean(string name, Curve curve, Curve control, Trial trial)
    {
        bool isMean = quantity is OpinionQuantity.Mean or OpinionQuantity.MeanDifference;
        if (!isMean || !CurveQuantities.MeanRunsOff(curve, Compares ? control : null, trial.MeanTime))
            return null;
        string mean = Compares ? "difference in mean survival" : "mean survival";
        return $"Its {mean} is infinite, or nearly so, and the opinion \"{name}\" cannot apply. "
            + "Ask for a restricted mean, or add `background`.";
    }

    private int ComparedArm(string name, Trial trial)
    {
        int arm = Arm is null && trial.Arms.Count == 2 ? 1 : ArmIn(trial);
        if (arm > 0)
            return arm;
        string remedy = trial.Arms.Count == 1 ? "The trial has no other arm." : "Name the other arm with `arm`.";
        string control = trial.Control.Name;
        throw new InputException($"The opinion \"{name}\" compares an arm with the control, {control}. {remedy}");
    }

    private Expr RestrictedMeans(Curve curve) =>
        Linear.Join([.. At.Select(time => CurveQuantities.RestrictedMean(curve, time))]);
}
