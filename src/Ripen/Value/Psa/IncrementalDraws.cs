using Ripen.Economics;

namespace Ripen.Value;

/// <summary>What a regression explains: each option's effects, and then its costs, minus those of the first option.</summary>
internal sealed class IncrementalDraws(Outcomes outcomes)
{
    private readonly double[] zero = new double[outcomes.Draws];

    public bool HasCosts => outcomes.Costs is not null;

    public double[][] Responses { get; } = [.. Outcomes.MinusFirst(outcomes.Effects), .. outcomes.Costs is { } costs ? Outcomes.MinusFirst(costs) : []];

    /// <summary>Every option's net benefit minus the first's, from the responses or from their fitted values.</summary>
    public double[][] NetBenefit(double[][] increments, double wtp)
    {
        int others = outcomes.Options.Count - 1;
        return [zero, .. HasCosts ? Outcomes.NetBenefit(increments[others..], increments[..others], Require.NotNegative(wtp, "The willingness to pay")) : increments];
    }
}
