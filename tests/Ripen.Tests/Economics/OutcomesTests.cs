using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Tests.Economics;

public class OutcomesTests
{
    [Fact]
    public void Dominated_and_extendedly_dominated_options_get_no_icer()
    {
        IReadOnlyList<Increment> rows = Certain(["D", "A", "B", "C", "E"], [400, 0, 300, 500, 1000], [4, 0, 1, 3, 6]).Increments;
        Assert.Equal([Dominance.None, Dominance.None, Dominance.Extended, Dominance.Dominated, Dominance.None], rows.Select(row => row.Dominance));
        Assert.Equal([100, double.NaN, double.NaN, double.NaN, 300], rows.Select(row => row.Icer));
        Assert.Equal(["A", null, "D", "D", "D"], rows.Select(row => row.Versus?.Option));
    }

    [Fact]
    public void The_best_option_is_the_last_on_the_frontier_whose_icer_is_below_the_threshold()
    {
        var random = new RandomSource(3);
        for (int trial = 0; trial < 500; trial++)
        {
            double[] Six() => [.. Enumerable.Range(0, 6).Select(_ => (double)random.Index(8))];
            Outcomes outcomes = Certain(["a", "b", "c", "d", "e", "f"], Six(), Six());
            double wtp = 4 * random.Uniform();
            Increment expected = outcomes.Increments.Where(row => row.Dominance == Dominance.None && !(row.Icer > wtp)).MaxBy(row => row.Effect)!;
            Assert.Equal(expected.Option, outcomes.Options[outcomes.Decide(wtp).Best]);
        }
    }

    [Fact]
    public void The_best_on_average_need_not_be_most_often_best_and_ties_are_shared()
    {
        Decision decision = Outcomes.OfNetBenefit(["A", "B"], [[1, 1, 1, 1], [0, 0, 1, 11]]).Decide(0);
        Assert.Equal(1, decision.Best);
        Assert.Equal([0.625, 0.375], decision.ProbabilityBest);
    }

    [Fact]
    public void A_missing_draw_is_refused_by_name() =>
        Assert.Contains("Draw 2 of the net benefit of B", Assert.Throws<InputException>(() => Outcomes.OfNetBenefit(["A", "B"], [[1, 1], [0, double.NaN]])).Message);

    private static Outcomes Certain(string[] options, double[] costs, double[] effects) =>
        Outcomes.Of(options, [.. costs.Select(cost => new[] { cost, cost })], [.. effects.Select(effect => new[] { effect, effect })]);
}
