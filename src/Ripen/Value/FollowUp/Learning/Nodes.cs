using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>Weighted states of the world that stand for today's knowledge of a group of arms.</summary>
/// <param name="Curves">Draws that hold the nodes' curves.</param>
/// <param name="First">The first node's place among those draws.</param>
/// <param name="Outcomes">Each arm's outcomes at each node.</param>
/// <param name="Weights">They add up to 1.</param>
/// <param name="Roughness">For each node, 1 if it is a random draw, and less if it is part of a regular grid.</param>
internal sealed record Nodes(
    EndpointDraws Curves, int First, ArmOutcomes[] Outcomes, double[] Weights, double[] Roughness)
{
    private const int FreshDraws = 30_000;

    // Above so many parameters no affordable number of draws would resolve a posterior, and fewer are taken.
    private const int ManyParameters = 8;
    private const int FewerDraws = 10_000;

    public int Count => Weights.Length;

    /// <summary>Whether their own noise is like that of the draws whose futures they weigh.</summary>
    public bool AreSampled { get; init; } = true;

    /// <summary>Some of the draws themselves.</summary>
    public static Nodes Among(ArmGroup group, Range draws)
    {
        (int first, int count) = draws.GetOffsetAndLength(group.Plan.Draws);
        return new(group.Plan.Curves, first, group.DrawnAt(draws), Filled(count, 1.0 / count), Filled(count, 1));
    }

    /// <summary>Nodes made for the purpose; null unless overall survival alone is valued, from Ripen's own fits.</summary>
    public static Nodes? Fresh(ArmGroup group, RandomSource random, Execution execution)
    {
        CurveDraws draws = group.Plan.Curves.Overall;
        if (!group.Valuation.FollowsFromCurves || !draws.AreFitted || group.Plan.Endpoints is not [Endpoint.Overall])
            return null;
        if (OwnPosterior(group) is { } posterior)
        {
            QuadratureNodes rule = QuadratureNodes.Of(posterior, group, random, execution);
            return At(draws.With([rule.Block]), rule.Weights, rule.Roughness) with { AreSampled = rule.AreSampled };
        }
        int parameters = draws.Posteriors.Max(block => block.Points.Columns);
        int count = parameters > ManyParameters ? FewerDraws : FreshDraws;
        return At(draws.Redraw(count, random, execution)!, Filled(count, 1.0 / count), Filled(count, 1));

        Nodes At(CurveDraws nodes, double[] weights, double[] roughness)
        {
            var curves = new EndpointDraws(nodes);
            ArmOutcomes OutcomesOf(int arm) => group.Valuation.Revaluation!(curves.Of(arm), execution);
            return new(curves, 0, Array.ConvertAll(group.Arms, OutcomesOf), weights, roughness);
        }
    }

    /// <summary>The posterior from which alone the group's curves of overall survival follow; null if there is none.</summary>
    public static ModelBlock? OwnPosterior(ArmGroup group)
    {
        CurveDraws draws = group.Plan.Curves.Overall;
        bool IsOwn(ModelBlock block) => block.Arms.Length == group.Arms.Length && block.Arms.Contains(group.Arms[0]);
        return draws.Blocks.OfType<ModelBlock>().FirstOrDefault(IsOwn);
    }

    private static double[] Filled(int count, double value)
    {
        var values = new double[count];
        values.AsSpan().Fill(value);
        return values;
    }
}
