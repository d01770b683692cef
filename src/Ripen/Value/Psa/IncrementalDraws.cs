using Ripen.Economics;

namespace Ripen.Value;

/// <summary>
/// What a regression explains: each option's effects, and then its costs, minus those of the first option.
/// </summary>
internal sealed class IncrementalDraws(Outcomes outcomes)
{
    private readonly double[] zero = new double[outcomes.Draws];

    public bool HasCosts => outcomes.Costs is not null;

    public double[][] Responses { get; } = outcomes.Costs is { } costs
        ? [.. Outcomes.MinusFirst(outcomes.Effects), .. Outcomes.MinusFirst(costs)]
        : Outcomes.MinusFirst(outcomes.Effects);

    /// <summary>Every option's net benefit minus the first's, from the responses or from their fitted values.</summary>
    public double[][] NetBenefit(double[][] increments, double wtp)
    {
        if (!HasCosts)
            return [zero, .. increments];
        Require.NotNegative(wtp, "The willingness to pay");
        int others = outcomes.Options.Count - 1;
        double[][] effects = increments[..others];
        double[][] costs = increments[others..];
        return [zero, .. Outcomes.NetBenefit(costs, effects, wtp)];
    }
}
