using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// What one item, state or cost comes to in one option: discounted means, after its share and rebate.
/// </summary>
public sealed class ItemResult
{
    internal ItemResult(string item, double cost, double qalys)
    {
        Item = item;
        Cost = cost;
        Qalys = qalys;
    }

    /// <summary>The item's name; for a utility or cost by state, its key, such as <c>progressed</c>.</summary>
    public string Item { get; }

    /// <summary>Its cost per patient.</summary>
    public double Cost { get; }

    /// <summary>Its QALYs per patient, before any severity weight.</summary>
    public double Qalys { get; }
}

/// <summary>
/// One option's results per patient. Each <see cref="Estimate.Value"/> is deterministic: at the estimates of the curves
/// and the means of the inputs. Increments are over the control, and so are 0 for the control itself.
/// </summary>
public sealed class OptionResult
{
    // Differences below this share of the totals are rounding errors.
    private const double Rounding = 1e-12;

    private readonly double severityWeight;

    private OptionResult(EconomicResults results, Outcomes deterministic, int arm)
    {
        Occupancy occupancy = results.Occupancy;
        Accrual[] lifeTimes = LifeTimes(occupancy);
        severityWeight = results.Shortfall.Weight;
        Option = results.Trial.Arms[arm].Name;

        double[] EstimatedLife(int each) => occupancy.Estimated(each, lifeTimes[0]).AsArray();
        double[] DrawnLife(int each) => occupancy.Drawn(each, lifeTimes[0]).AsArray();
        Outcomes outcomes = results.Outcomes;
        (LifeYears, IncrementalLifeYears) = Summaries(EstimatedLife, DrawnLife, results.Trial.Unit.PerYear());
        (Qalys, IncrementalQalys) = Summaries(i => deterministic.Effects[i], i => outcomes.Effects[i], severityWeight);
        (Cost, IncrementalCost) = Summaries(i => deterministic.Costs![i], i => outcomes.Costs![i], 1);
        Icer = results.Outcomes.IcerOverFirst(arm);
        DeterministicIcer = deterministic.IcerOverFirst(arm);

        double Mean(int each, Accrual time) => occupancy.Drawn(each, time).Mean;
        double Gain(Accrual time) => Mean(arm, time) - Mean(0, time);
        bool gains = Math.Abs(IncrementalLifeYears.Mean) > Rounding * LifeYears.Mean;
        ExtrapolatedShare = gains ? Gain(lifeTimes[1]) / Gain(lifeTimes[0]) : double.NaN;
        Items =
        [
            .. results.Ledger.Terms.GroupBy(term => term.Item.Name).Select(terms => new ItemResult(
                terms.Key,
                cost: terms.Where(term => term.IsCost).Sum(term => results.Means.Of(term, arm)),
                qalys: terms.Where(term => !term.IsCost).Sum(term => results.Means.Of(term, arm)))),
        ];

        (Estimate, Estimate) Summaries(Func<int, double[]> estimated, Func<int, double[]> drawn, double divisor)
        {
            double value = estimated(arm)[0];
            double[] increments = ArmOutcomes.Difference(drawn(arm), drawn(0));
            return (Summary(value, drawn(arm), divisor), Summary(value - estimated(0)[0], increments, divisor));
        }
    }

    /// <summary>The option's name.</summary>
    public string Option { get; }

    /// <summary>Years alive up to the horizon, not discounted.</summary>
    public Estimate LifeYears { get; }

    /// <summary>Discounted QALYs, before any severity weight.</summary>
    public Estimate Qalys { get; }

    /// <summary>Discounted cost.</summary>
    public Estimate Cost { get; }

    /// <summary>Life-years gained.</summary>
    public Estimate IncrementalLifeYears { get; }

    /// <summary>QALYs gained, before any severity weight.</summary>
    public Estimate IncrementalQalys { get; }

    /// <summary>Extra cost.</summary>
    public Estimate IncrementalCost { get; }

    /// <summary>
    /// Mean extra cost over mean weighted QALYs gained; NaN where this option or the control dominates.
    /// </summary>
    public double Icer { get; }

    /// <summary>The same ratio at the estimates of the curves and the means of the inputs.</summary>
    public double DeterministicIcer { get; }

    /// <summary>
    /// The share of the gain in life-years that comes after the trial's last time; NaN if there is no gain.
    /// </summary>
    public double ExtrapolatedShare { get; }

    /// <summary>Its mean cost and QALYs, item by item.</summary>
    public IReadOnlyList<ItemResult> Items { get; }

    /// <summary>weight × QALYs − cost/wtp, in QALYs; not an increment.</summary>
    public double NetHealthBenefit(double wtp) =>
        Require.NotNegative(wtp, "The threshold") == 0 ? double.NaN : severityWeight * Qalys.Mean - Cost.Mean / wtp;

    /// <summary>Undiscounted time alive: in all, and after the trial's last time.</summary>
    internal static Accrual[] LifeTimes(Occupancy occupancy)
    {
        double horizon = occupancy.Horizon;
        double trialEnd = Math.Min(occupancy.Trial.LastTime, horizon);
        return [new(Endpoint.Overall, 0, horizon), new(Endpoint.Overall, trialEnd, horizon)];
    }

    internal static OptionResult[] AllOf(EconomicResults results)
    {
        Outcomes deterministic = results.Deterministic;
        var options = new OptionResult[results.Trial.Arms.Count];
        results.Occupancy.Execution.For(null, options.Length, arm => options[arm] = new(results, deterministic, arm));
        return options;
    }

    private static Estimate Summary(double value, double[] draws, double divisor)
    {
        var scaled = new double[draws.Length];
        Simd.AddScaled(scaled, 1 / divisor, draws);
        return new(value / divisor, scaled, Replicates.StandardError(scaled));
    }
}
