using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>
/// Draws of what each option of a decision yields: costs and effects, or net benefit alone. Draw i of every option
/// comes from one state of the world. The arrays are used as given and must not be changed afterwards.
/// </summary>
public sealed class Outcomes
{
    // A difference below this share of the total is a rounding error.
    private const double Rounding = 1e-12;

    internal Outcomes(IReadOnlyList<string> options, IReadOnlyList<ArmOutcomes> arms, double severityWeight = 1)
    {
        Options = [.. options];
        Arms = arms;
        SeverityWeight = severityWeight;
        Draws = arms[0].Draws;
        Effects = [.. arms.Select(arm => arm.Effects)];
        Costs = arms[0].Costs is null ? null : [.. arms.Select(arm => arm.Costs!)];
        Increments = Costs is null ? [] : IncrementalAnalysis.Of(Options, Means(Costs), Means(Effects), severityWeight);
    }

    /// <summary>The options' names. The first is the one that increments are taken from.</summary>
    public IReadOnlyList<string> Options { get; }

    /// <summary>The number of draws.</summary>
    public int Draws { get; }

    /// <summary>
    /// For each option, its mean cost and effect, and its ICER or what dominates it. Empty where there is net benefit
    /// alone.
    /// </summary>
    public IReadOnlyList<Increment> Increments { get; }

    /// <summary>Each option's draws.</summary>
    internal IReadOnlyList<ArmOutcomes> Arms { get; }

    /// <summary>The weight on QALYs, which <see cref="Arms"/> and <see cref="Effects"/> already carry.</summary>
    internal double SeverityWeight { get; }

    /// <summary>The option with priced items, if there is one.</summary>
    internal int? PricedArm
    {
        get
        {
            int arm = Arms.ToList().FindIndex(each => each.Priced is not null);
            return arm < 0 ? null : arm;
        }
    }

    /// <summary>Each option's costs; null where there is net benefit alone.</summary>
    internal double[][]? Costs { get; }

    /// <summary>Each option's effects, or its net benefits where there are no costs.</summary>
    internal double[][] Effects { get; }

    /// <summary>Outcomes from an array of costs and an array of effects for each option.</summary>
    public static Outcomes Of(
        IReadOnlyList<string> options, IReadOnlyList<double[]> costs, IReadOnlyList<double[]> effects)
    {
        RequireDraws(options, effects, "effect", effects);
        RequireDraws(options, costs, "cost", effects);
        return new(options, [.. effects.Select((effect, option) => new ArmOutcomes(effect, costs[option]))]);
    }

    /// <summary>Outcomes from an array of net benefits for each option. No threshold changes them.</summary>
    public static Outcomes OfNetBenefit(IReadOnlyList<string> options, IReadOnlyList<double[]> netBenefits)
    {
        RequireDraws(options, netBenefits, "net benefit", netBenefits);
        return new(options, [.. netBenefits.Select(benefit => new ArmOutcomes(benefit))]);
    }

    /// <summary>
    /// The decision at a willingness to pay for a unit of effect, which is ignored where there is net benefit alone.
    /// </summary>
    public Decision Decide(double wtp)
    {
        double[][] benefits = NetBenefit(wtp);
        var wins = new double[benefits.Length];
        for (int draw = 0; draw < Draws; draw++)
            ShareWin(benefits, draw, wins);
        for (int option = 0; option < wins.Length; option++)
            wins[option] /= Draws;
        return new(Costs is null ? double.NaN : wtp, Means(benefits), wins);
    }

    /// <summary>The same draws with this rebate on the priced items, in place of their own.</summary>
    public Outcomes AtRebate(double rebate)
    {
        RequirePriced();
        Require.Finite(rebate, "The rebate");
        return new(Options, [.. Arms.Select(arm => arm.AtRebate(rebate))], SeverityWeight);
    }

    /// <summary>
    /// The rebate on the priced items, in place of their own, at which their option's expected net benefit equals the
    /// best other's. It is below 0 if the price could rise, above 1 if no price would do, and NaN if they cost nothing.
    /// </summary>
    public double BreakEvenRebate(double wtp)
    {
        int priced = RequirePriced();
        double[] benefits = Means(NetBenefit(wtp));
        double list = Statistics.Mean(Arms[priced].Priced!.List);
        double atListPrice = benefits[priced] + Statistics.Mean(Arms[priced].Priced!.Paid) - list;
        double bestOther = benefits.Where((_, option) => option != priced).DefaultIfEmpty(double.NaN).Max();

        // Solves atListPrice + rebate·list = bestOther.
        return list == 0 ? double.NaN : (bestOther - atListPrice) / list;
    }

    /// <summary>
    /// An option's mean extra cost over its mean extra weighted effect, against the first. NaN where either dominates,
    /// since a negative ratio does not say which.
    /// </summary>
    internal double IcerOverFirst(int option)
    {
        if (Costs is null)
            return double.NaN;
        double effect = Increments[option].Effect - Increments[0].Effect;
        double ratio = Increments[option].RatioOver(Increments[0]);
        return ratio >= 0 && Math.Abs(effect) > Rounding * Math.Abs(Increments[0].Effect) ? ratio : double.NaN;
    }

    /// <summary>The means, as a single draw.</summary>
    internal Outcomes AtMeans()
    {
        static double[] MeanOf(double[] column) => [Statistics.Mean(column)];
        static ArmOutcomes Mean(ArmOutcomes arm) => arm.WithColumns(Array.ConvertAll(arm.Columns, MeanOf));
        return new(Options, [.. Arms.Select(Mean)], SeverityWeight);
    }

    /// <summary>An option's expected net benefit less the first's.</summary>
    internal double GainOverFirst(int option, double wtp)
    {
        double[] benefits = Means(NetBenefit(wtp));
        return benefits[option] - benefits[0];
    }

    /// <summary>For each option, wtp × effect − cost at every draw. Callers must not change the arrays.</summary>
    internal double[][] NetBenefit(double wtp)
    {
        if (Costs is not null)
            Require.NotNegative(wtp, "The willingness to pay");
        return NetBenefit(Costs, Effects, wtp);
    }

    internal static double[][] NetBenefit(double[][]? costs, double[][] effects, double wtp) =>
        [.. effects.Select((effect, option) => new ArmOutcomes(effect, costs?[option]).NetBenefit(wtp))];

    /// <summary>Each option's draws minus the first option's, for all but the first.</summary>
    internal static double[][] MinusFirst(double[][] draws) =>
        Array.ConvertAll(draws[1..], each => ArmOutcomes.Difference(each, draws[0]));

    internal static double[] Means(IReadOnlyList<double[]> draws)
    {
        var means = new double[draws.Count];
        for (int option = 0; option < means.Length; option++)
            means[option] = Statistics.Mean(draws[option]);
        return means;
    }

    // Options that tie share the draw.
    private static void ShareWin(double[][] benefits, int draw, double[] wins)
    {
        double most = double.NegativeInfinity;
        foreach (double[] benefit in benefits)
            most = double.MaxNative(most, benefit[draw]);
        int tied = 0;
        foreach (double[] benefit in benefits)
            tied += benefit[draw] == most ? 1 : 0;
        for (int option = 0; option < wins.Length; option++)
            wins[option] += benefits[option][draw] == most ? 1.0 / tied : 0;
    }

    private static void RequireDraws(
        IReadOnlyList<string> options, IReadOnlyList<double[]> columns, string outcome, IReadOnlyList<double[]> first)
    {
        if (options.Count == 0 || columns.Count != options.Count)
        {
            string there = $"There {(options.Count == 1 ? "is" : "are")} {Words.Count(options.Count, "option")}";
            throw new InputException($"{there}, and each needs one column of draws of every outcome.");
        }
        for (int option = 0; option < options.Count; option++)
            Require.Draws(columns[option], first[0].Length, $"the {outcome} of {options[option]}");
    }

    private int RequirePriced() =>
        PricedArm ?? throw new InputException("A rebate needs an item to apply to. Mark one `priced: true`.");
}
