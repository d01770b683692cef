using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>Costs and QALYs as sums of quantities times discounted exposures. With no threshold there are no costs, and the effect is time alive in the trial's unit.</summary>
internal sealed class PartitionedBenefit : NetBenefit
{
    private readonly EconomicModel model;
    private readonly CurveDraws? progressionFree;
    private readonly bool costed;

    public PartitionedBenefit(EconomicModel model, double[] thresholds, CurveDraws? progressionFree)
    {
        (this.model, this.progressionFree, costed) = (model, model.HasStates ? progressionFree : null, thresholds.Length > 0);
        Thresholds = costed ? thresholds : [double.NaN];
        Require.Positive(model.Horizon, "The horizon");
        Require.Between(model.DiscountCosts, 0, 1, "The discount rate");
        Require.Between(model.DiscountEffects, 0, 1, "The discount rate");
        if (model.UtilityProgressionFree is null != model.UtilityProgressed is null || (model.UtilityAlive is not null && model.UtilityProgressed is not null))
            throw new InputException("Give the utility either for `alive`, or for both `progression-free` and `progressed`.");
        if (model.HasStates && progressionFree is null)
            throw new InputException("The economic model tells progression-free time from progressed time, so it needs draws of progression-free survival.");
    }

    internal override double[] Thresholds { get; }

    internal override Valuation Value(CurveDraws survival, RandomSource random, Execution execution)
    {
        Trial trial = survival.Trial;
        List<Term> terms = Terms(trial);
        List<Note> notes = [.. terms.Where(term => !term.IsCost && term.Quantity.Mean > 1).Select(term => Note.Warning($"A utility of {term.Quantity} is above 1, which is full health."))];
        CurveDraws? free = progressionFree is null ? null : EndpointCoupling.Couple(survival, progressionFree, model.Horizon, random.Fork("coupling"), notes, execution);
        AreaRule[] rules = [.. trial.Arms.Select((_, arm) => AreaRule.UpTo(model.Horizon, free is null ? [survival.Of(arm)] : [survival.Of(arm), free.Of(arm)]))];
        double[] rates = [Special.Log1P(model.DiscountEffects) / trial.Unit.PerYear(), Special.Log1P(model.DiscountCosts) / trial.Unit.PerYear()];
        rates = costed ? rates : rates[..1];
        double[]?[] drawn = [.. terms.Select((term, i) => term.Quantity.IsFixed ? null : Sample(term.Quantity, survival.Count, random.Fork("quantities").Fork(i)))];
        bool uncertain = Array.Exists(drawn, values => values is not null);
        double[][][] atMeans = new double[trial.Arms.Count][][], atDraws = new double[trial.Arms.Count][][];
        for (int arm = 0; arm < trial.Arms.Count; arm++)
        {
            (Occupancy[] occupancy, double capped) = Occupancy.Of(survival.Of(arm), free?.Of(arm), rules[arm], model.Horizon, rates, execution);
            atMeans[arm] = Totals(arm, occupancy, survival.Count, null);
            atDraws[arm] = uncertain ? Totals(arm, occupancy, survival.Count, drawn) : atMeans[arm];
            if (capped > 0)
                notes.Add(Note.Repair($"In {trial.Arms[arm].Name}, progression-free survival rose above overall survival in {Words.Percent(capped)} of draws, and was capped at it."));
        }
        Outcomes givenCurves = OutcomesOf(atMeans);
        return new(new(survival, free), uncertain ? OutcomesOf(atDraws) : givenCurves, givenCurves)
        {
            Revaluation = (curves, how) =>
            {
                Occupancy[] byRate = Occupancy.Of(curves.Overall, curves.Progression, rules[curves.Arm], model.Horizon, rates, how).ByRate;
                double[][] totals = Totals(curves.Arm, byRate, curves.Count, null);
                return new(totals[0], costed ? totals[1] : null);
            },
            Notes = notes,
        };

        double[][] Totals(int arm, Occupancy[] occupancy, int rows, double[]?[]? values)
        {
            double[][] totals = Array.ConvertAll(occupancy, _ => new double[rows]);
            for (int i = 0; i < terms.Count; i++)
            {
                (Distribution quantity, Exposure exposure, bool isCost, int? only) = terms[i];
                double mean = quantity.Mean, scale = costed && !isCost ? 1 / trial.Unit.PerYear() : 1;
                for (int row = 0, kind = isCost ? 1 : 0; row < rows && (only ?? arm) == arm; row++)
                    totals[kind][row] += scale * (values?[i]?[row] ?? mean) * occupancy[kind][exposure, row];
            }
            return totals;
        }

        Outcomes OutcomesOf(double[][][] totals)
        {
            string[] names = [.. trial.Arms.Select(arm => arm.Name)];
            double[][] effects = Array.ConvertAll(totals, static each => each[0]);
            return costed ? Outcomes.Of(names, Array.ConvertAll(totals, static each => each[1]), effects) : Outcomes.OfNetBenefit(names, effects);
        }
    }

    // The sample is shifted to the exact mean, so that its noise cannot change which option is best.
    private static double[] Sample(Distribution quantity, int count, RandomSource random)
    {
        var values = new double[count];
        for (int i = 0; i < count; i++)
            values[i] = quantity.Sample(random);
        double error = Statistics.Mean(values) - quantity.Mean;
        for (int i = 0; i < count; i++)
            values[i] -= error;
        return values;
    }

    private List<Term> Terms(Trial trial)
    {
        List<Term> terms = model.UtilityProgressed is { } progressed
            ? [new(model.UtilityProgressionFree!, Exposure.ProgressionFree, false, null), new(progressed, Exposure.Progressed, false, null)]
            : [new(model.UtilityAlive ?? 1, Exposure.Alive, false, null)];
        Add(model.Costs, null);
        foreach ((string arm, ArmCosts costs) in model.CostsByArm.OrderBy(entry => entry.Key, StringComparer.Ordinal))
            Add(costs, trial.IndexOf(arm));
        return terms.Find(term => !double.IsFinite(term.Quantity.StandardDeviation)) is { } wild
            ? throw new InputException($"The {(wild.IsCost ? "cost" : "utility")} {wild.Quantity} has no finite variance, so net benefit cannot be estimated. Use a lighter tail.")
            : terms;

        void Add(ArmCosts costs, int? arm)
        {
            Distribution?[] byExposure = [costs.Start, costs.Alive, costs.ProgressionFree, costs.Progressed, costs.Death];
            terms.AddRange(byExposure.Select((cost, i) => cost is null ? null : new Term(cost, (Exposure)i, true, arm)).OfType<Term>());
        }
    }

    private sealed record Term(Distribution Quantity, Exposure Exposure, bool IsCost, int? Arm);
}
