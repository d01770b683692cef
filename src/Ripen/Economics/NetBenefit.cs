using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>What turns draws of survival curves into each arm's net benefit.</summary>
public abstract class NetBenefit
{
    private protected NetBenefit() { }

    /// <summary>The thresholds, the first of which drives recommendations; a lone NaN where there are no costs.</summary>
    internal abstract double[] Thresholds { get; }

    /// <summary>Net benefit is mean survival up to the horizon, in the trial's unit.</summary>
    /// <param name="horizon">The end of the extrapolation.</param>
    /// <param name="discount">The annual discount rate.</param>
    public static NetBenefit LifeTime(double horizon, double discount = 0) =>
        new PartitionedBenefit(new EconomicModel(horizon) { DiscountEffects = discount }, [], null);

    /// <summary>Net benefit is a threshold times QALYs, minus costs, from a partitioned-survival model.</summary>
    /// <param name="model">Utilities, costs and discounting.</param>
    /// <param name="wtp">One or more thresholds, in money a QALY.</param>
    /// <param name="progressionFree">As many draws of progression-free survival, fitted to <see cref="Trials.Trial.ProgressionFree"/>, if the model tells the two states apart.</param>
    public static NetBenefit Partitioned(EconomicModel model, IEnumerable<double> wtp, CurveDraws? progressionFree = null) =>
        new PartitionedBenefit(model, Checked(wtp), progressionFree?.Whole());

    /// <summary>Net benefit comes from your own model, run once for each draw of the curves, in their order.</summary>
    /// <param name="outcomes">Its results, with an option for each arm in the trial's order.</param>
    /// <param name="wtp">One or more thresholds, where there are costs.</param>
    public static NetBenefit FromModel(Outcomes outcomes, params IEnumerable<double> wtp) => new Given(outcomes, outcomes.Costs is null ? [double.NaN] : Checked(wtp));

    /// <summary>Each arm's costs and effects at each draw.</summary>
    /// <param name="survival">Draws of overall survival.</param>
    /// <param name="seed">The seed of uncertain utilities and costs.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public Outcomes Evaluate(CurveDraws survival, long seed = 1, Execution? execution = null) => Value(survival.Whole(), new(seed), execution ?? Execution.Default).Outcomes;

    internal abstract Valuation Value(CurveDraws survival, RandomSource random, Execution execution);

    private static double[] Checked(IEnumerable<double> wtp) => wtp.Select(value => Require.NotNegative(value, "The willingness to pay")).ToArray() is { Length: > 0 } all
        ? all
        : throw new InputException("Costs need at least one willingness to pay.");

    private sealed class Given(Outcomes outcomes, double[] thresholds) : NetBenefit
    {
        internal override double[] Thresholds => thresholds;

        internal override Valuation Value(CurveDraws survival, RandomSource random, Execution execution) =>
            outcomes.Draws == survival.Count && outcomes.Options.Count == survival.Trial.Arms.Count
                ? new(new(survival), outcomes, outcomes)
                : throw new InputException($"There are {survival.Count} draws of curves for {survival.Trial.Arms.Count} arms, but {outcomes.Draws} draws of outcomes for "
                    + $"{outcomes.Options.Count} options. They must match row by row.");
    }
}
