using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Tests.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Tests.Value;

public class VerdictTests
{
    private static readonly Population Patients = new(100, 10, TimeUnit.Years);

    // The EVSI is 1, 2 and 2.5 after one, two and four years. After two, 800 patients are left, and 200 have waited.
    [Theory]
    [InlineData(1, 0, Policy.ApprovalWithResearch, 1)]
    [InlineData(-1, 0, Policy.OnlyInResearch, 0)]
    [InlineData(1, 1800, Policy.Adopt, 1)]
    [InlineData(-1, 1800, Policy.Reject, 0)]
    public void Verdict_is_the_best_of_the_four_policies(double lead, double fixedCost, Policy policy, int option)
    {
        Verdict verdict = VerdictOf(lead, new() { Cost = new(fixedCost) }, error: 0.001);
        Assert.Equal((policy, option, true), (verdict.Policy, verdict.Option, verdict.IsSettled));
        Assert.Equal(verdict.Policies.Max(each => each.Enbs), verdict.Enbs);
        Assert.Equal(-1000, verdict.Policies.Min(each => double.IsNaN(each.Enbs) ? 0 : each.Enbs));
        Assert.InRange(verdict.Enbs, fixedCost == 0 ? 1600 : 0, fixedCost == 0 ? 1750 : 0);
    }

    [Fact]
    public void A_gain_within_simulation_error_is_not_advised_and_is_not_called_settled()
    {
        Verdict verdict = VerdictOf(lead: 1, new() { Cost = new(1550) }, error: 0.2);
        Assert.Equal((Policy.Adopt, false), (verdict.Policy, verdict.IsSettled));
    }

    [Theory]
    [InlineData(1, 25 * 7)]
    [InlineData(2, 50 * 7)]
    [InlineData(5, 100 * 7)]
    public void Recruits_are_paid_for_as_they_enter_and_the_lag_costs_no_running_time(double followUp, double forRecruits)
    {
        var research = new Research { Population = Patients, Recruitment = new(100, 4), Cost = new(11, 3, 7), Lag = 0.5 };
        ResearchWorth worth = new WaitingAdvice(ResearchPolicy.OnlyInResearch, Curve(0), [0, 2], research).WorthOf(followUp);
        Assert.Equal(11 + 3 * followUp + forRecruits + 2 * 100 * (followUp + 0.5), worth.Cost, 1e-9);
        Assert.Equal(100 * (9.5 - followUp), worth.PatientsAfter, 1e-9);
    }

    [Fact]
    public void The_curve_is_levelled_capped_and_straight_before_its_first_value()
    {
        var curve = new EvsiCurve([1, 2, 3, 4], [new(1, 0.1), new(2.2, 0.1), new(2, 0.1), new(9, 0.1)], new(3, 0), [2]);
        Assert.Equal([0.5, 2.1, 2.1, 3, 3], new[] { 0.5, 2, 3, 4, 7 }.Select(time => Math.Round(curve.At(time).Value, 9)));
        Assert.True(curve.AdjustedBeyondError);
    }

    [Fact]
    public void An_unsettled_verdict_draws_more_within_its_budget()
    {
        CurveDraws draws = Quick.Fit(FuturesTests.Staggered(200), [Model.Exponential with { Effect = Effect.Constant }], new() { Draws = 300 }).Average();
        FollowUpValue Run(Research research) => FollowUp.Value(draws, NetBenefit.LifeTime(15), [1], research with { Population = Patients });

        // The research is priced to gain just nothing.
        var research = new Research { Cost = new(Run(new()).Verdict!.Enbs) };
        FollowUpValue few = Run(research);
        FollowUpValue more = Run(research with { MostDraws = 1000 });
        Assert.False(few.Verdict!.IsSettled);
        Assert.Equal((300, 1000), (few.Simulation.Expected.Count, more.Simulation.Expected.Count));
        Assert.True(more.Evsi[0].Value.StandardError < few.Evsi[0].Value.StandardError);
        Assert.Contains("1,000 fresh", more.Notes.Said());
        Assert.Equal(300, Run(new() { MostDraws = 1000 }).Simulation.Expected.Count);
    }

    private static EvsiCurve Curve(double error) => new([1, 2, 4], [new(1, error), new(2, error), new(2.5, error)], new(3, 0), [2]);

    private static Verdict VerdictOf(double lead, Research research, double error)
    {
        double[] today = [5, 5 + lead];
        WaitingAdvice[] advice = [.. new[] { ResearchPolicy.ApprovalWithResearch, ResearchPolicy.OnlyInResearch }
            .Select(policy => new WaitingAdvice(policy, Curve(error), today, research with { Population = Patients }))];
        return Verdict.Of(advice, today, evpi: 3, Patients);
    }
}
