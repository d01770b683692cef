using Ripen.Curves;
using Ripen.Economics;
using Ripen.Numerics;
using static Ripen.Tests.Economics.Exponentials;

namespace Ripen.Tests.Economics;

/// <summary>Where a severity band or the efficiency frontier changes.</summary>
public class EdgeOfTheRulesTests
{
    // With no deaths, the general population expects 12 QALYs from the age of 88. The control has u × 3.79, so the
    // shortfall passes 85% where the utility u falls below 0.475.
    [Fact]
    public void One_way_results_work_out_the_severity_weight_afresh()
    {
        var model = new EconomicModel(Horizon)
        {
            UtilityAlive = Distribution.Normal(0.55, 0.05),
            UtilityByAge = UtilityByAge.FromTable([0], [1], [1]),
            Background = new(LifeTable.FromRates(0, [0], [0])) { Age = 88, Male = 0.5 },
            Severity = Severity.Nice,
        };
        OneWayResult utility = Run(model).OneWay().Single();
        double lifeYears = Area(2 * Death) / 12;
        double gained = (Area(Death) - Area(2 * Death)) / 12;
        Assert.InRange(1 - utility.Low * lifeYears / 12, 0.85, 0.95);
        Assert.InRange(1 - utility.High * lifeYears / 12, 0, 0.85);
        Close.Relative(1.2 * utility.Low * gained, utility.AtLow.GainOverFirst(1, wtp: 1), 1e-6);
        Close.Relative(utility.High * gained, utility.AtHigh.GainOverFirst(1, wtp: 1), 1e-6);
    }

    // An option is on the frontier if no other option, and no mix of two, gives as much for less.
    [Fact]
    public void The_frontier_holds_just_the_options_that_no_mix_beats()
    {
        string[] names = [.. "abcdefgh".Select(letter => $"{letter}")];
        var random = new RandomSource(6);
        for (int repeat = 0; repeat < 200; repeat++)
        {
            double[] effects = Array.ConvertAll(names, _ => random.Uniform());
            double[] costs = Array.ConvertAll(effects, effect => effect + 0.3 * random.Uniform());
            bool Beats(int low, int high, int option)
            {
                if (low == option || high == option || effects[high] < effects[option])
                    return false;
                double share = effects[low] < effects[option]
                    ? (effects[option] - effects[low]) / (effects[high] - effects[low])
                    : 0;
                return double.Lerp(costs[low], costs[high], share) < costs[option];
            }

            int[] all = [.. Enumerable.Range(0, names.Length)];
            IEnumerable<bool> beaten = all.Select(option => all.Any(low => all.Any(high => Beats(low, high, option))));
            Increment[] rows = IncrementalAnalysis.Of(names, costs, effects, weight: 1);
            Assert.Equal(beaten, rows.Select(row => row.Dominance != Dominance.None));
        }
    }
}
