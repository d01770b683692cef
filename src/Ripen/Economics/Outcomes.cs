using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>
/// Draws of what each option of a decision yields: costs and effects, or net benefit alone. Draw i of every option comes from one state of the world.
/// The arrays are used as given and must not be changed afterwards.
/// </summary>
public sealed class Outcomes
{
    private Outcomes(IReadOnlyList<string> options, IReadOnlyList<double[]>? costs, IReadOnlyList<double[]> effects)
    {
        if (options.Count == 0 || effects.Count != options.Count || (costs is not null && costs.Count != options.Count))
            throw new InputException($"There {(options.Count == 1 ? "is" : "are")} {Words.Count(options.Count, "option")}, and each needs one column of draws of every outcome.");
        (Options, Costs, Effects, Draws) = ([.. options], costs is null ? null : [.. costs], [.. effects], effects[0].Length);
        for (int d = 0; d < options.Count; d++)
        {
            Require.Draws(effects[d], Draws, $"the {(costs is null ? "net benefit" : "effect")} of {options[d]}");
            if (costs is not null)
                Require.Draws(costs[d], Draws, $"the cost of {options[d]}");
        }
        Increments = costs is null ? [] : IncrementalAnalysis.Of(Options, Means(costs), Means(effects));
    }

    /// <summary>The options' names. The first is the one that increments are taken from.</summary>
    public IReadOnlyList<string> Options { get; }

    /// <summary>The number of draws.</summary>
    public int Draws { get; }

    /// <summary>For each option, its mean cost and effect, and its ICER or what dominates it. Empty where there is net benefit alone.</summary>
    public IReadOnlyList<Increment> Increments { get; }

    /// <summary>Null where there is net benefit alone.</summary>
    internal double[][]? Costs { get; }

    /// <summary>The effects, or the net benefits where there are no costs.</summary>
    internal double[][] Effects { get; }

    /// <summary>Outcomes from an array of costs and an array of effects for each option.</summary>
    public static Outcomes Of(IReadOnlyList<string> options, IReadOnlyList<double[]> costs, IReadOnlyList<double[]> effects) => new(options, costs, effects);

    /// <summary>Outcomes from an array of net benefits for each option. No threshold changes them.</summary>
    public static Outcomes OfNetBenefit(IReadOnlyList<string> options, IReadOnlyList<double[]> netBenefits) => new(options, null, netBenefits);

    /// <summary>The decision at a willingness to pay for a unit of effect, which is ignored where there is net benefit alone.</summary>
    public Decision Decide(double wtp)
    {
        double[][] benefits = NetBenefit(wtp);
        var wins = new double[benefits.Length];
        for (int i = 0; i < Draws; i++)
        {
            double most = double.NegativeInfinity;
            int tied = 0;
            foreach (double[] benefit in benefits)
                (most, tied) = benefit[i] > most ? (benefit[i], 1) : (most, benefit[i] == most ? tied + 1 : tied);
            for (int d = 0; d < wins.Length; d++)
                wins[d] += benefits[d][i] == most ? 1.0 / tied : 0;
        }
        for (int d = 0; d < wins.Length; d++)
            wins[d] /= Draws;
        return new(Costs is null ? double.NaN : wtp, Means(benefits), wins);
    }

    /// <summary>For each option, wtp × effect − cost at every draw. Callers must not change the arrays.</summary>
    internal double[][] NetBenefit(double wtp) => NetBenefit(Costs, Effects, Costs is null ? 1 : Require.NotNegative(wtp, "The willingness to pay"));

    internal static double[][] NetBenefit(double[][]? costs, double[][] effects, double wtp)
    {
        if (costs is null)
            return effects;
        var benefits = new double[effects.Length][];
        for (int d = 0; d < benefits.Length; d++)
        {
            Simd.AddScaled(benefits[d] = new double[effects[d].Length], wtp, effects[d]);
            Simd.AddScaled(benefits[d], -1, costs[d]);
        }
        return benefits;
    }

    /// <summary>Each option's draws minus the first option's, for all but the first.</summary>
    internal static double[][] MinusFirst(double[][] draws)
    {
        var differences = new double[draws.Length - 1][];
        for (int d = 1; d < draws.Length; d++)
            Simd.AddScaled(differences[d - 1] = draws[d].AsSpan().ToArray(), -1, draws[0]);
        return differences;
    }

    internal static double[] Means(IReadOnlyList<double[]> draws)
    {
        var means = new double[draws.Count];
        for (int d = 0; d < means.Length; d++)
            means[d] = Statistics.Mean(draws[d]);
        return means;
    }
}
