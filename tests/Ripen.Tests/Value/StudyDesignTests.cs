using Ripen.Economics;
using Ripen.Value;

namespace Ripen.Tests.Value;

public class StudyDesignTests
{
    private static readonly PsaSample Sample = new(
        ["risk", "ratio", "logRatio"],
        [[0.2, 0.5], [2, 0.25], [Math.Log(2), Math.Log(0.25)]],
        Outcomes.OfNetBenefit(["old", "new"], [[0, 0], [1, -1]]));

    [Theory]
    [InlineData("ratio", TreatedParameter.Ratio)]
    [InlineData("logRatio", TreatedParameter.LogRatio)]
    public void A_ratio_multiplies_the_controls_odds_or_its_hazard(string name, TreatedParameter kind)
    {
        Equal([1.0 / 3, 0.2], StudyDesign.BinaryTrial("risk", name, treatedIs: kind).Truths(Sample)[1]);
        Equal([0.4, 0.125], StudyDesign.SurvivalTrial("risk", name, 1, treatedIs: kind).Truths(Sample)[1]);
    }

    [Fact]
    public void A_normal_study_observes_its_parameter_on_the_scale_of_its_link()
    {
        Equal([Math.Log(0.25), 0], StudyDesign.Normal("risk", 1, StudyLink.Logit).Truths(Sample)[0]);
        Equal([Math.Log(0.2), Math.Log(0.5)], StudyDesign.Normal("risk", 1, StudyLink.Log).Truths(Sample)[0]);
    }

    private static void Equal(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-12);
}
