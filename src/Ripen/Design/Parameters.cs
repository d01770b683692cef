namespace Ripen.Design;

/// <summary>
/// The five parameters of an arm, in the order that every array of them keeps: two of survival, then three of cost.
/// </summary>
internal static class Parameters
{
    public const int Count = 5;

    /// <summary>The Weibull's shape or the normal's sd.</summary>
    public const int Spread = 0;

    /// <summary>The Weibull's scale or the normal's mean.</summary>
    public const int Location = 1;

    /// <summary>The cost's shape or sd.</summary>
    public const int Dispersion = 2;

    /// <summary>The mean cost of a patient who dies at once.</summary>
    public const int Start = 3;

    /// <summary>The further mean cost of each unit of time alive.</summary>
    public const int Rate = 4;

    public static string[] Names(this CostModel model) => model == CostModel.NormalNormal
        ? ["sd", "mean", "cost-sd", "cost-start", "cost-rate"]
        : ["shape", "scale", "cost-shape", "cost-start", "cost-rate"];

    public static SurvivalLaw Survival(this CostModel model) =>
        model == CostModel.NormalNormal ? new NormalSurvival() : new WeibullSurvival();

    public static CostLaw Cost(this CostModel model) => model switch
    {
        CostModel.NormalNormal => new NormalCost(),
        CostModel.WeibullLognormal => new LogNormalCost(),
        _ => new GammaCost(),
    };

    /// <summary>For each draw, wtp·E[T] − E[cost] = (wtp − cost-rate)·E[T] − cost-start.</summary>
    public static void NetBenefits(
        double wtp,
        ReadOnlySpan<double> meanTimes,
        ReadOnlySpan<double> starts,
        ReadOnlySpan<double> rates,
        Span<double> benefits)
    {
        for (int i = 0; i < meanTimes.Length; i++)
            benefits[i] = (wtp - rates[i]) * meanTimes[i] - starts[i];
    }

    public static double[] NetBenefits(
        double wtp,
        ReadOnlySpan<double> meanTimes,
        ReadOnlySpan<double> starts,
        ReadOnlySpan<double> rates)
    {
        var benefits = new double[meanTimes.Length];
        NetBenefits(wtp, meanTimes, starts, rates, benefits);
        return benefits;
    }
}
