using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Tests.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Tests.Value;

/// <summary>Scenarios share their futures, and very many futures are taken in parts. Neither changes a result.</summary>
public class SharedFuturesTests
{
    private static readonly Trial Staggered = FuturesTests.Staggered(120);

    // Everyone alive was last seen at one time, so the regression is on deaths and time at risk alone.
    private static readonly Trial Together = Staggered.CutAt(0.2);

    private static readonly Research Waiting = new() { Population = new(100, 8, Staggered.Unit), Looks = [1, 2] };

    [Theory]
    [InlineData(true, EvsiMethod.Regression)]
    [InlineData(false, EvsiMethod.Regression)]
    [InlineData(true, EvsiMethod.Nested)]
    public void Each_scenario_has_its_value_alone(bool isStaggered, EvsiMethod method)
    {
        Extrapolation fits = Quick.Fit(isStaggered ? Staggered : Together, [Model.Exponential], new() { Draws = 1500 });
        EconomicModel[] models = [Costing(600, 0), Costing(900, 0.05), Costing(600, 0)];
        EconomicResults first = EconomicResults.Of(models[0], fits);
        Research research = Waiting with { Method = method };

        IEnumerable<NetBenefit> benefits = first.With(models).Select(Benefit);
        double[][] shared = [.. FollowUp.ValueEach(first.Survival, benefits, [1], research).Select(Figures)];
        for (int i = 0; i < models.Length; i++)
        {
            EconomicResults alone = EconomicResults.Of(models[i], fits);
            double[] figures = Figures(FollowUp.Value(alone.Survival, Benefit(alone), [1], research));
            Assert.All(figures.Zip(shared[i]), pair => Close.Relative(pair.First, pair.Second, 1e-9));
        }
        Assert.NotEqual(shared[0], shared[1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Futures_are_simulated_again_only_for_another_study(bool isStaggered)
    {
        Extrapolation fits = Quick.Fit(isStaggered ? Staggered : Together, [Model.Exponential], new() { Draws = 1500 });
        EconomicResults results = EconomicResults.Of(Costing(600, 0), fits);
        var shared = new SharedFutures();
        bool Simulates(Research research, long seed = 1, SharedFutures? futures = null)
        {
            bool simulated = false;
            var watched = new Execution
            {
                Progress = (stage, _) => simulated |= stage.StartsWith("Simulating", StringComparison.Ordinal),
                Threads = 1,
            };
            FollowUp.Sharing(futures ?? shared, results.Survival, Benefit(results), [1], research, seed, watched);
            return simulated;
        }

        Assert.True(Simulates(Waiting with { Dropout = 0.1 }));
        Assert.False(Simulates(Waiting with { Dropout = 0.1, Cost = new(5000), Reversal = 0.5 }));
        Assert.True(Simulates(Waiting with { Dropout = 0.2 }));
        Assert.True(Simulates(Waiting with { Dropout = 0.1, Recruitment = new(20, 1) }));
        Assert.True(Simulates(Waiting with { Dropout = 0.1, Looks = [1, 3] }));
        Assert.True(Simulates(Waiting with { Dropout = 0.1 }, seed: 2));

        var cramped = new SharedFutures(bytes: 100);
        Assert.True(Simulates(Waiting, futures: cramped));
        Assert.True(Simulates(Waiting, futures: cramped));
    }

    [Fact]
    public void Futures_that_are_regressed_in_parts_have_the_exact_value()
    {
        NetBenefit life = NetBenefit.LifeTime(15);
        Model[] joint = [Model.Exponential with { Effect = Effect.Constant }];
        FollowUpValue Run(int draws, EvsiMethod method) => FollowUp.Value(
            Quick.Fit(Staggered, joint, new() { Draws = draws }).Average(), life, [1], new() { Method = method });

        FollowUpEstimate exact = Run(20_000, EvsiMethod.Nested).Evsi[0];
        FollowUpValue inParts = Run(70_001, EvsiMethod.Regression);
        InformationValue found = inParts.Evsi[0].Value;
        Assert.Equal(EvsiMethod.Regression, inParts.Method);
        Assert.InRange(found.StandardError, 1e-9, 0.03 * found.Value);
        Assert.Equal(exact.Value.Value, found.Value, 3 * double.Hypot(exact.Value.StandardError, found.StandardError));
        Close.Relative(exact.Events, inParts.Evsi[0].Events, 0.01);

        // Each part's expectations have the mean of its own draws.
        static double[] Gains(IReadOnlyList<ArmOutcomes> arms) => arms[1].Minus(arms[0]).Effects;
        double[] expected = Gains(inParts.Simulation.Expected.After(0));
        double[] drawn = Gains(inParts.Simulation.Expected.Drawn);
        const int SecondPart = 34_976;
        Assert.Equal(drawn[SecondPart..].Average(), expected[SecondPart..].Average(), 1e-7);
    }

    private static EconomicModel Costing(double price, double discount) => new(15)
    {
        Items = [new("drug") { Arms = ["arm1"], Cost = price, Priced = true }],
        DiscountEffects = discount,
    };

    private static NetBenefit Benefit(EconomicResults results) => NetBenefit.FromResults(results, 20_000);

    private static double[] Figures(FollowUpValue value) =>
    [
        value.Evpi.Value, value.Evsi[0].Value.Value, value.Evsi[0].Value.StandardError, value.Evsi[0].Events,
        value.Checks[0].Second.Value, value.Verdict!.Enbs, .. value.Plans.Select(plan => plan.Enbs),
    ];
}
