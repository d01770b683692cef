using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>What turns draws of survival curves into each arm's net benefit.</summary>
public abstract class NetBenefit
{
    private protected NetBenefit(double[] thresholds) => Thresholds = thresholds;

    /// <summary>
    /// The thresholds, the first of which drives recommendations; a lone NaN where there are no costs.
    /// </summary>
    internal double[] Thresholds { get; }

    /// <summary>Net benefit is mean survival up to the horizon, in the trial's unit.</summary>
    /// <param name="horizon">The end of the extrapolation.</param>
    /// <param name="discount">The annual discount rate.</param>
    public static NetBenefit LifeTime(double horizon, double discount = 0) =>
        new TimeAlive(Require.Positive(horizon, "The horizon"), Require.Between(discount, 0, 1, "The discount rate"));

    /// <summary>
    /// Net benefit is a threshold times QALYs, minus costs, from a partitioned-survival model. For a model with time on
    /// treatment, use <see cref="FromResults"/>.
    /// </summary>
    /// <param name="model">Utilities, costs and discounting.</param>
    /// <param name="wtp">One or more thresholds, in money a QALY.</param>
    /// <param name="progressionFree">
    /// As many draws of progression-free survival, fitted to <see cref="Trial.ProgressionFree"/>, if the model tells
    /// the two states apart.
    /// </param>
    public static NetBenefit Partitioned(
        EconomicModel model, IEnumerable<double> wtp, CurveDraws? progressionFree = null)
    {
        double[] thresholds = Checked(wtp);
        ModelChecks.Check(model);
        EconomicResults.RequireEndpoints(model, progressionFree?.RequireAllArms(), treatment: null);
        return new Modelled(model, progressionFree, thresholds);
    }

    /// <summary>
    /// Net benefit comes from results that are already made; use it with their own draws of overall survival.
    /// </summary>
    /// <param name="results">An economic model's results.</param>
    /// <param name="wtp">One or more thresholds, in money a QALY.</param>
    public static NetBenefit FromResults(EconomicResults results, params IEnumerable<double> wtp) =>
        new Ready(results, Checked(wtp));

    /// <summary>Net benefit comes from your own model, run once for each draw of the curves, in their order.</summary>
    /// <param name="outcomes">Its results, with an option for each arm in the trial's order.</param>
    /// <param name="wtp">One or more thresholds, where there are costs.</param>
    public static NetBenefit FromModel(Outcomes outcomes, params IEnumerable<double> wtp) =>
        new Given(outcomes, null, outcomes.Costs is null ? [double.NaN] : Checked(wtp));

    /// <summary>
    /// Net benefit comes from your own model, and further follow-up will observe progression as well as death.
    /// </summary>
    /// <param name="outcomes">Its results, with an option for each arm in the trial's order.</param>
    /// <param name="progressionFree">Its curves of progression-free survival, in the same order as the results.</param>
    /// <param name="wtp">One or more thresholds, where there are costs.</param>
    public static NetBenefit FromModelWithProgression(
        Outcomes outcomes, CurveDraws progressionFree, params IEnumerable<double> wtp)
    {
        if (progressionFree.Count != outcomes.Draws)
        {
            throw new InputException($"There are {progressionFree.Count} draws of progression-free survival, but "
                + $"{outcomes.Draws} draws of outcomes. They must match row by row.");
        }
        double[] thresholds = outcomes.Costs is null ? [double.NaN] : Checked(wtp);
        return new Given(outcomes, progressionFree.RequireAllArms(), thresholds);
    }

    /// <summary>Each arm's costs and effects at each draw.</summary>
    /// <param name="survival">Draws of overall survival.</param>
    /// <param name="seed">The seed of uncertain utilities and costs.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public Outcomes Evaluate(CurveDraws survival, long seed = 1, Execution? execution = null) =>
        Value(survival.RequireAllArms(), new(seed), execution ?? Execution.Default).Outcomes;

    internal abstract Valuation Value(CurveDraws survival, RandomSource random, Execution execution);

    private static double[] Checked(IEnumerable<double> wtp)
    {
        double[] thresholds = [.. wtp.Select(value => Require.NotNegative(value, "The willingness to pay"))];
        if (thresholds.Length == 0)
            throw new InputException("Costs need at least one willingness to pay.");
        return thresholds;
    }

    private sealed class TimeAlive(double horizon, double discount) : NetBenefit([double.NaN])
    {
        internal override Valuation Value(CurveDraws survival, RandomSource random, Execution execution)
        {
            Trial trial = survival.Trial;
            double rate = Accrual.ContinuousRate(discount, trial.Unit);
            var alive = new Accrual(Endpoint.Overall, 0, horizon) { Rate = rate };
            var occupancy = new Occupancy(new(survival), horizon, execution);
            AccrualRule[] rules = [.. trial.Arms.Select((_, arm) => occupancy.RuleFor(arm, [alive]))];
            ArmOutcomes Revalue(ArmCurves curves, Execution how) =>
                new(rules[curves.Arm].Apply(curves, how).Values[0].AsArray());

            string[] names = [.. trial.Arms.Select(arm => arm.Name)];
            ArmOutcomes[] arms = [.. names.Select((_, arm) => Revalue(occupancy.Curves.Of(arm), execution))];
            var outcomes = new Outcomes(names, arms);
            return new(occupancy.Curves, outcomes, outcomes) { Revaluation = Revalue };
        }
    }

    private sealed class Modelled(EconomicModel model, CurveDraws? progressionFree, double[] wtp) : NetBenefit(wtp)
    {
        internal override Valuation Value(CurveDraws survival, RandomSource random, Execution execution) =>
            EconomicResults.Of(model, new(survival, progressionFree), random, execution).Valuation;
    }

    private sealed class Ready(EconomicResults results, double[] thresholds) : NetBenefit(thresholds)
    {
        internal override Valuation Value(CurveDraws survival, RandomSource random, Execution execution)
        {
            if (survival != results.Survival)
                throw new InputException("These results were made from other draws. Pass their own `Survival`.");
            return results.Valuation;
        }
    }

    private sealed class Given(Outcomes outcomes, CurveDraws? progressionFree, double[] wtp) : NetBenefit(wtp)
    {
        internal override Valuation Value(CurveDraws survival, RandomSource random, Execution execution)
        {
            int arms = survival.Trial.Arms.Count;
            if (outcomes.Draws == survival.Count && outcomes.Options.Count == arms)
                return new(new(survival, progressionFree), outcomes, outcomes);
            throw new InputException($"There are {survival.Count} draws of curves for {arms} arms, but "
                + $"{outcomes.Draws} draws of outcomes for {outcomes.Options.Count} options. They must match row by "
                + "row.");
        }
    }
}
