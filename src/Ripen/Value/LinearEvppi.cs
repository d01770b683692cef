using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// The partial EVPI of one utility, cost or share, θ. It is independent of all else, and net benefit is linear in it,
/// so E[NB_d | θ] = level_d + slope_d·(θ − E θ), and the value is an integral over θ alone (Ades et al. 2004).
/// </summary>
internal sealed class LinearEvppi
{
    // The integral over θ's quantiles runs on their normal scores, out to this many on each side.
    private const double Reach = 7;
    private const int Panels = 7;

    private readonly EconomicResults results;
    private readonly double wtp;

    // By arm, each accrual's mean in each replicate, whose scatter gives the standard error.
    private readonly Dictionary<Accrual, DrawnValues>[] byReplicate;

    public LinearEvppi(EconomicResults results, double wtp)
    {
        this.results = results;
        this.wtp = wtp;
        byReplicate = [.. results.Trial.Arms.Select((_, arm) => results.Ledger.AccrualsIn(arm).ToDictionary(
            accrual => accrual,
            accrual => ReplicateMeans(results.Occupancy.Drawn(arm, accrual))))];
    }

    public InformationValue Of(EconomicInput input)
    {
        Distribution quantity = input.Quantity;
        (double[][] levels, double[][] slopes) = Lines(input, results.Means.Accrued);
        double[] level = Outcomes.Means(levels);
        double[] slope = Outcomes.Means(slopes);
        int today = Decision.BestOf(level);

        // For each option, the chance that it is best, and E[z; it is best], where z = (θ − E θ)/sd.
        var chance = new double[level.Length];
        var moment = new double[level.Length];
        (double[] scores, double[] widths) = GaussRule.OnPanels(Edges(quantity, level, slope));
        var expected = new double[level.Length];
        for (int i = 0; i < scores.Length; i++)
        {
            double z = (quantity.Quantile(Special.NormalCdf(scores[i])) - quantity.Mean) / quantity.StandardDeviation;
            for (int option = 0; option < level.Length; option++)
                expected[option] = level[option] + slope[option] * z;
            double weight = widths[i] * Math.Exp(-scores[i] * scores[i] / 2 - Special.LogSqrt2Pi);
            int best = Decision.BestOf(expected);
            chance[best] += weight;
            moment[best] += weight * z;
        }

        // value = Σ_d chance_d·(level_d − level_today) + moment_d·(slope_d − slope_today), which is linear in the
        // lines.
        double[] Gain(double[][] ofLevels, double[][] ofSlopes)
        {
            var gain = new double[ofLevels[0].Length];
            for (int option = 0; option < level.Length; option++)
            {
                Simd.AddScaled(gain, chance[option], ArmOutcomes.Difference(ofLevels[option], ofLevels[today]));
                Simd.AddScaled(gain, moment[option], ArmOutcomes.Difference(ofSlopes[option], ofSlopes[today]));
            }
            return gain;
        }

        Func<Accrual, DrawnValues> Scattered(int arm) => accrual => byReplicate[arm][accrual];
        (double[][] scatteredLevels, double[][] scatteredSlopes) = Lines(input, Scattered);
        double error = Statistics.StandardError(Gain(scatteredLevels, scatteredSlopes));
        return new(Math.Max(0, Gain(levels, slopes)[0]), error);
    }

    private static DrawnValues ReplicateMeans(DrawnValues values)
    {
        var means = new double[Replicates.Count];
        for (int replicate = 0; replicate < means.Length; replicate++)
        {
            Range run = Replicates.Start(replicate, values.Count)..Replicates.Start(replicate + 1, values.Count);
            means[replicate] = values.MeanOf(run);
        }
        return DrawnValues.Of(means);
    }

    // Even panels, cut again wherever two options' lines cross, so that one option is best throughout each.
    private static double[] Edges(Distribution quantity, double[] level, double[] slope)
    {
        List<double> edges = [.. Enumerable.Range(0, Panels + 1).Select(i => Reach * (2.0 * i / Panels - 1))];
        for (int first = 0; first < level.Length; first++)
        {
            for (int second = 0; second < first; second++)
            {
                double crossing = (level[second] - level[first]) / (slope[first] - slope[second]);
                if (!double.IsFinite(crossing))
                    continue;
                double chance = quantity.Cdf(quantity.Mean + crossing * quantity.StandardDeviation);
                edges.Add(Math.Clamp(Special.NormalQuantile(chance), -Reach, Reach));
            }
        }
        return Sorting.Distinct([.. edges]);
    }

    // Each option's net benefit with θ at its mean, and what one standard deviation of θ adds.
    private (double[][] Levels, double[][] Slopes) Lines(
        EconomicInput varied, Func<int, Func<Accrual, DrawnValues>> accrued)
    {
        double[][] Benefits(double shift)
        {
            double Value(EconomicInput input) => Ledger.AtMean(input) + (input == varied ? shift : 0);
            ArmOutcomes Total(int arm) => results.Ledger.Total(arm, accrued(arm), Value, results.Shortfall.Weight);
            return [.. byReplicate.Select((_, arm) => Total(arm).NetBenefit(wtp))];
        }

        double[][] levels = Benefits(0);
        double[][] raised = Benefits(varied.Quantity.StandardDeviation);
        return (levels, [.. raised.Select((benefit, arm) => ArmOutcomes.Difference(benefit, levels[arm]))]);
    }
}
