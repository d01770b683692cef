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

/// <summary>Experts' opinion on one quantity. It adds the log density of their pooled distribution, at the curve's value, to the log posterior.</summary>
/// <param name="quantity">What they were asked about.</param>
/// <param name="experts">At least one expert.</param>
public sealed class Opinion(OpinionQuantity quantity, params IEnumerable<Expert> experts) : EvidenceSource
{
    private readonly Expert[] experts = [.. experts];
    private Pool? pool;
    private IReadOnlyList<ExpertBelief>? beliefs;

    /// <summary>The times at which the opinion holds, each counting once. Medians and unrestricted means need none.</summary>
    public IReadOnlyList<double> At { get; init; } = [];

    /// <summary>For conditional survival, the time at which the patients are known to be alive; by default a year before each of <see cref="At"/>.</summary>
    public double? Given { get; init; }

    /// <summary>How several experts are combined.</summary>
    public Pooling Pooling { get; init; }

    internal override string Kind => Words.Key(quantity);

    internal OpinionQuantity Quantity => quantity;

    /// <summary>The experts' pooled distribution, on the quantity's range.</summary>
    internal Pool Pool => pool ??= Pool.Of(experts, Pooling, IsDifference ? double.NegativeInfinity : 0, IsShare ? 1 : double.PositiveInfinity);

    internal IReadOnlyList<ExpertBelief> Beliefs => beliefs ??= [.. experts.Select((_, j) => new ExpertBelief(Pool.Alone(j), Pool.NameOf(j), Pool.Weights[j], quantity))];

    internal bool IsShare => quantity is OpinionQuantity.Survival or OpinionQuantity.ConditionalSurvival;

    internal bool Compares => IsDifference || quantity == OpinionQuantity.HazardRatio;

    private bool IsDifference => quantity is OpinionQuantity.RmstDifference or OpinionQuantity.MeanDifference;

    internal static bool NeedsTime(OpinionQuantity quantity) => quantity is not (OpinionQuantity.Median or OpinionQuantity.Mean or OpinionQuantity.MeanDifference);

    /// <summary>A note on an opinion, with the opinion's name.</summary>
    internal static Note In(string name, Note note) => note with { Text = $"In \"{name}\": {note.Text}" };

    /// <summary>The arms that it speaks of, the control first.</summary>
    internal int[] ArmsIn(string name, Trial trial) => Compares ? [0, ComparedArm(name, trial)] : [ArmIn(trial)];

    internal void CheckTimes(string name)
    {
        if (NeedsTime(quantity) != At.Count > 0)
            throw new InputException($"The opinion \"{name}\" {(At.Count > 0 ? "is about no particular time. Remove `at`." : "needs a time. Add `at`.")}");
        foreach (double time in At)
            Require.Positive(time, $"A time of the opinion \"{name}\"");
        if (Given is { } given && (quantity != OpinionQuantity.ConditionalSurvival || !(given >= 0 && given < At.Min())))
            throw new InputException($"The opinion \"{name}\" has `given` {Words.Exact(given)}. That belongs to conditional survival, and must come before `at`.");
    }

    internal override EvidenceTerm Bind(string name, Trial trial, MatchedPopulation? population)
    {
        CheckTimes(name);
        double[] times = [.. At], from = Array.ConvertAll(times, time => quantity == OpinionQuantity.Survival ? 0 : Given ?? Math.Max(0, time - trial.Unit.PerYear()));
        int[] arms = ArmsIn(name, trial);
        int count = Math.Max(1, times.Length);
        List<Note> notes = [.. Elicitation.Of(this, trial, name).Notes];
        if (IsShare && count > 1 && (quantity == OpinionQuantity.Survival || Given is not null))
        {
            notes.Add(In(name, Note.Warning($"the same distribution is applied to survival at each of {count} times, which pulls the curve flat between them. "
                + "If the experts judged each time apart, give each its own opinion.")));
        }
        return Term(Pool) with
        {
            Variants = Pool.IsMixture && experts.Length > 1 ? [.. experts.Select((_, i) => Term(Pool.Alone(i)))] : [],
            Notes = notes,
            Objection = curves => Quantity is OpinionQuantity.Mean or OpinionQuantity.MeanDifference && CurveQuantities.MeanRunsOff(curves[arms[^1]], Compares ? curves[0] : null, trial.MeanTime)
                ? $"Its {(Compares ? "difference in mean survival" : "mean survival")} is infinite, or nearly so, and the opinion \"{name}\" cannot apply. Ask for a restricted mean, or add `background`."
                : null,
            Marks = IsShare ? [.. times.Select((time, i) => new SurvivalMark(from[i], time, Pool.Quantile(0.5), Pool.Quantile(0.025), Pool.Quantile(0.975)))] : [],
        };

        EvidenceTerm Term(Pool law) => new(
            name,
            arms,
            curves => ValueOf(curves[arms[^1]], curves[0], times, from, trial.MeanTime).Map(law.LogDensity).Sum(),
            count * Enumerable.Range(0, 10).Max(i => law.LogDensity(law.Quantile(0.05 + 0.1 * i), out _)),
            count);
    }

    private int ComparedArm(string name, Trial trial) => (Arm is null && trial.Arms.Count == 2 ? 1 : ArmIn(trial)) is > 0 and int arm
        ? arm
        : throw new InputException($"The opinion \"{name}\" compares an arm with the control, {trial.Control.Name}. "
            + (trial.Arms.Count == 1 ? "The trial has no other arm." : "Name the other arm with `arm`."));

    private Expr ValueOf(Curve curve, Curve control, double[] times, double[] from, double typicalTime) => quantity switch
    {
        OpinionQuantity.Median => CurveQuantities.Median(curve, typicalTime),
        OpinionQuantity.Mean => CurveQuantities.Mean(curve, null, typicalTime),
        OpinionQuantity.MeanDifference => CurveQuantities.Mean(curve, control, typicalTime),
        OpinionQuantity.Rmst => RestrictedMeans(curve, times),
        OpinionQuantity.RmstDifference => RestrictedMeans(curve, times) - RestrictedMeans(control, times),
        OpinionQuantity.HazardRatio => Expr.Exp(curve.At(times).Log - control.At(times).Log),
        _ => Expr.Exp(curve.CumulativeAt(from) - curve.CumulativeAt(times)),
    };

    private static Expr RestrictedMeans(Curve curve, double[] times) => Linear.Join([.. times.Select(time => CurveQuantities.RestrictedMean(curve, time))]);
}
