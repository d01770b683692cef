using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Tests.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Tests.Value;

/// <summary>Where every look is worth the same, rounding must not choose between them.</summary>
public class TiedLooksTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_plan_stops_at_once_if_going_on_changes_nothing(long seed)
    {
        // The research is free, and an approval can never be withdrawn.
        Trial trial = FuturesTests.Staggered(120);
        Extrapolation fits = Quick.Fit(trial, [Model.Exponential], new() { Draws = 1500 });
        var research = new Research { Population = new(100, 8, trial.Unit), Looks = [1, 2, 3], Reversal = 0 };

        FollowUpValue value = FollowUp.Value(fits.Average(), NetBenefit.LifeTime(10), [1], research, seed);

        ReviewPlan approval = value.Plans.Single(plan => plan.Policy == ResearchPolicy.ApprovalWithResearch);
        Assert.Equal(1, approval.MeanFollowUp);
        Assert.Equal(0, approval.StandardError);
    }
}
