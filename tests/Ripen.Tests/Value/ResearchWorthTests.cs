using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Tests.Value;

public class ResearchWorthTests
{
    [Theory]
    [InlineData(ResearchPolicy.ApprovalWithResearch, 12, 0)]
    [InlineData(ResearchPolicy.OnlyInResearch, 12, 2 * 140)]
    [InlineData(ResearchPolicy.ApprovalWithResearch, 7, 1 * 140)]
    [InlineData(ResearchPolicy.OnlyInResearch, 7, 0)]
    public void Waiting_costs_what_the_option_given_meanwhile_falls_short_of_the_best(ResearchPolicy policy, double third, double lost)
    {
        var worth = ResearchWorth.Of(new(3, 0.5), [10, 9, third], policy, new(5, 120, TimeUnit.Months, prevalence: 40), delay: 20, new ResearchCost(100, 2, 1).Total(20, 60));
        Assert.Equal((3 * 500, 200 + lost, 0.5 * 500), (worth.Benefit, worth.Cost, worth.StandardError));
    }
}
