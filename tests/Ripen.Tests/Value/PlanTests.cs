using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Tests.Value;

/// <summary>Plans on futures whose expectations are normal random walks, against dynamic programming on a grid.</summary>
public class PlanTests
{
    private const int Futures = 40_000;
    private const double Horizon = 10;
    private const double Incidence = 100;
    private const double ListCost = 2;

    private static readonly double[] Times = [1, 2, 4];

    // The standard deviation of the change in an expectation up to each look, from the one before.
    private static readonly double[] Steps = [1, 0.8, 0.6];

    [Theory]
    [InlineData(ResearchPolicy.OnlyInResearch, -0.3, 1, 0)]
    [InlineData(ResearchPolicy.OnlyInResearch, 0.4, 1, 0)]
    [InlineData(ResearchPolicy.ApprovalWithResearch, 0.2, 1, 0)]
    [InlineData(ResearchPolicy.ApprovalWithResearch, -0.3, 0.7, 0.1)]
    public void A_plan_has_the_value_and_boundaries_of_dynamic_programming(
        ResearchPolicy policy, double lead, double reversal, double interimRebate)
    {
        Research research = Terms(Times) with { Reversal = reversal, InterimRebate = interimRebate, Lag = 0.5 };
        (ReviewPlan plan, _) = Plan(Walks([lead]), research, policy);

        bool isApproved = policy == ResearchPolicy.ApprovalWithResearch;
        double Stop(int look, double x)
        {
            double before = Incidence * (Times[look] + 0.5);
            double after = Incidence * Horizon - before;
            double cost = 10 + 40 * Times[look];
            if (!isApproved)
                return Math.Max(x, 0) * after - cost;
            return (x + interimRebate * ListCost) * before + (reversal * Math.Max(x, 0) + (1 - reversal) * x) * after - cost;
        }

        double[] grid = [.. Enumerable.Range(-500, 1001).Select(i => i / 50.0)];
        double Expect(double[] values, double x, double sd) =>
            grid.Select((y, i) => values[i] * Density((y - x) / sd) / sd / 50).Sum();
        double[] best = Array.ConvertAll(grid, x => Stop(2, x));
        for (int look = 1; look >= 0; look--)
        {
            double[] goOn = Array.ConvertAll(grid, x => Expect(best, x, Steps[look + 1]));
            double[] region = [.. grid.Where((x, i) => Math.Abs(x) < 4 && goOn[i] > Stop(look, x))];
            Assert.Equal(region[0], plan.Looks[look].Lower, 0.1);
            Assert.Equal(region[^1], plan.Looks[look].Upper, 0.1);
            best = [.. grid.Select((x, i) => Math.Max(goOn[i], Stop(look, x)))];
        }
        double exact = Expect(best, lead, Steps[0]) - Math.Max(lead, 0) * Incidence * Horizon;
        Assert.Equal(exact, plan.Enbs, 3 * plan.StandardError);
        Assert.InRange(plan.StandardError, 0.1, 6);

        PlannedLook first = plan.Looks[0];
        double goesOn = Special.NormalCdf(first.Upper - lead) - Special.NormalCdf(first.Lower - lead);
        Assert.Equal(1 - goesOn, first.ProbabilityStop, 0.01);
        Assert.Equal(1, plan.Looks.Sum(look => look.ProbabilityStop), 1e-12);
    }

    [Fact]
    public void With_three_options_a_plan_adds_what_the_exact_rule_adds_in_the_same_futures()
    {
        Expectations walks = Walks([0.3, 0.1]);
        (ReviewPlan plan, WaitingAdvice advice) = Plan(walks, Terms([1, 2]), ResearchPolicy.OnlyInResearch);

        // E max(0, X, Y) = ∫ from 0 of 1 − Pr(X < t)·Pr(Y < t), on a grid of what the first look may show.
        double[] deviates = [.. Enumerable.Range(-20, 41).Select(i => i / 5.0)];
        double[][] Below(double lead) => Array.ConvertAll(deviates, z =>
            Enumerable.Range(0, 180).Select(t => Special.NormalCdf(((t + 0.5) / 20 - lead - z) / Steps[1])).ToArray());
        double[][] first = Below(0.3);
        double[][] second = Below(0.1);
        double added = 0;
        for (int i = 0; i < deviates.Length; i++)
        {
            for (int j = 0; j < deviates.Length; j++)
            {
                double now = Math.Max(0, Math.Max(0.3 + deviates[i], 0.1 + deviates[j]));
                double later = first[i].Zip(second[j], (x, y) => (1 - x * y) / 20).Sum();
                added += Density(deviates[i]) * Density(deviates[j]) / 25 * Math.Max(0, 800 * later - 40 - 900 * now);
            }
        }
        Assert.InRange(added, 30, 100);
        Assert.Equal(added, plan.Enbs - advice.WorthOf(1).Enbs, 0.1 * added);
        Assert.True(double.IsNaN(plan.Looks[0].Lower));
    }

    [Theory]
    [InlineData(ResearchPolicy.ApprovalWithResearch)]
    [InlineData(ResearchPolicy.OnlyInResearch)]
    public void One_look_is_a_fixed_wait_and_added_looks_never_lose(ResearchPolicy policy)
    {
        var random = new RandomSource(7);
        for (int trial = 0; trial < 6; trial++)
        {
            double[] leads = [.. Enumerable.Range(0, 1 + trial % 3).Select(_ => random.Normal())];
            Expectations walks = Walks(leads, futures: 4000);
            Research research = Terms([2]) with { Reversal = 1 - trial / 10.0, InterimRebate = trial / 20.0, Lag = trial };
            (ReviewPlan fewer, WaitingAdvice advice) = Plan(walks, research, policy);
            Assert.Equal((advice.WorthOf(2).Enbs, 2), (fewer.Enbs, fewer.MeanFollowUp));
            foreach (double[] looks in (double[][])[[2, 4], Times])
            {
                (ReviewPlan more, _) = Plan(walks, research with { Looks = looks }, policy);
                Assert.True(more.Enbs >= fewer.Enbs - 2 * more.StandardError - 1e-6, $"{trial}: {more.Enbs} < {fewer.Enbs}");
                fewer = more;
            }
        }
    }

    [Fact]
    public void A_plan_that_never_goes_on_is_its_first_look()
    {
        Research research = Terms(Times) with { Cost = new(running: 5000) };
        (ReviewPlan plan, WaitingAdvice advice) = Plan(Walks([0.1], futures: 4000), research, ResearchPolicy.OnlyInResearch);
        Assert.Equal((advice.WorthOf(1).Enbs, 1, 0, 0), (plan.Enbs, plan.MeanFollowUp, plan.Looks[0].Lower, plan.Looks[0].Upper));
    }

    [Fact]
    public void The_break_even_rebate_at_a_review_has_the_quantiles_of_the_expected_gain()
    {
        Expectations walks = Walks([-0.3]);
        using var spare = new SpareArrays();
        var atFirstLook = new BreakEven(walks.NetBenefit(0, wtp: 1, rebate: 0), walks.ListCost(0, arm: 1, spare), priced: 1);
        Assert.Equal(0.3 / ListCost, atFirstLook.Median, 3 * atFirstLook.StandardError);
        Assert.Equal((0.3 - 1.96) / ListCost, atFirstLook.Lower, 0.02);
        Assert.Equal((0.3 + 1.96) / ListCost, atFirstLook.Upper, 0.02);
    }

    private static double Density(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);

    private static Research Terms(double[] looks) =>
        new() { Population = new(Incidence, Horizon, TimeUnit.Years), Cost = new(10, 40), Looks = looks };

    // The control is worth 0, and each other option its lead. The first of them is priced, with no rebate.
    private static Expectations Walks(double[] leads, int futures = Futures)
    {
        var random = new RandomSource(3);
        double[] Constant(double value) => [.. Enumerable.Repeat(value, futures)];
        List<ArmOutcomes> arms = [new(Constant(0), Constant(0))];
        List<double[][]> paths = [];
        foreach (double lead in leads)
        {
            double[] walk = Constant(0);
            var path = new double[Times.Length][];
            for (int look = 0; look < path.Length; look++)
            {
                walk = Array.ConvertAll(walk, x => x + Steps[look] * random.Normal());
                path[look] = walk;
            }
            double shift = lead + ListCost - walk.Average();
            PricedCosts? priced = paths.Count == 0 ? new(Constant(ListCost), Constant(ListCost)) : null;
            arms.Add(new(Array.ConvertAll(walk, x => x + shift), Constant(ListCost), priced));
            paths.Add(path);
        }
        var expected = new Expectations(arms, Times);
        for (int arm = 1; arm < arms.Count; arm++)
        {
            for (int look = 0; look < Times.Length; look++)
                expected.Set(look, arm, column: 0, Array.ConvertAll(paths[arm - 1][look], x => (float)x), sharesNoise: false);
        }
        return expected;
    }

    private static (ReviewPlan Plan, WaitingAdvice Advice) Plan(Expectations walks, Research research, ResearchPolicy policy)
    {
        var outcomes = new Outcomes([.. walks.Drawn.Select((_, arm) => $"arm {arm}")], walks.Drawn);
        var offer = new Offer(outcomes, wtp: 1, research.InterimRebate);
        InformationValue[] evsi = [.. Times.Select((_, look) => walks.Evsi(look, wtp: 1))];
        var curve = new EvsiCurve(Times, evsi, walks.Today(wtp: 1).PerfectValue(), Times);
        WaitingAdvice advice = offer.Advise(curve, research).Single(each => each.Policy == policy);
        return (new PlanSearch(walks, research.Looks, wtp: 1).Best(advice, offer), advice);
    }
}
