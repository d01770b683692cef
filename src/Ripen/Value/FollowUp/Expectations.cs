using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// What one would expect of each arm, in every simulated future and at every follow-up of that same future. Net benefit
/// is linear in the outcomes, so these serve any threshold and rebate. Futures run by <see cref="Fitting.Replicates"/>,
/// one for each draw, so a rule can be learnt on some replicates and valued on the others. Unless the arms are
/// independent, only the differences between their effects, and between their costs, need be true expectations.
/// </summary>
internal sealed class Expectations
{
    private readonly ArmExpectations[] arms;

    /// <summary>Expectations of some arms that no follow-up moves, until <see cref="Set"/> says otherwise.</summary>
    /// <param name="drawn">Each arm's outcomes at each draw.</param>
    /// <param name="followUps">The lengths of further follow-up, rising.</param>
    public Expectations(IReadOnlyList<ArmOutcomes> drawn, double[] followUps)
        : this([.. drawn.Select(arm => new ArmExpectations(arm, followUps.Length))], followUps, areIndependent: false)
    {
    }

    private Expectations(ArmExpectations[] arms, double[] followUps, bool areIndependent)
    {
        this.arms = arms;
        FollowUps = followUps;
        AreIndependent = areIndependent;
        Drawn = Array.ConvertAll(arms, static arm => arm.Drawn);
    }

    /// <summary>The lengths of further follow-up, rising. A look is a place in this list.</summary>
    public double[] FollowUps { get; }

    /// <summary>Each arm's outcomes at the draw behind each future, with utilities and costs at their means.</summary>
    public IReadOnlyList<ArmOutcomes> Drawn { get; }

    /// <summary>The number of futures.</summary>
    public int Count => Drawn[0].Draws;

    /// <summary>Whether the arms' futures are independent, so that any one of each may be put together.</summary>
    public bool AreIndependent { get; }

    /// <summary>Whether the expectations at a look were learnt from draws such as these, and so share their noise.</summary>
    public bool ShareNoise(int look) => Array.Exists(arms, arm => arm.SharesNoise[look]);

    /// <summary>The expectations of groups of arms that are independent, each of one arm; or of the only group.</summary>
    public static Expectations Join(IReadOnlyList<Expectations> groups) =>
        new([.. groups.SelectMany(group => group.arms)], groups[0].FollowUps, areIndependent: groups.Count > 1);

    /// <summary>Each arm's expected outcomes at a look, in each future. Their means are today's.</summary>
    public ArmOutcomes[] After(int look) => After(look, ..);

    /// <summary>The same in some of the futures.</summary>
    public ArmOutcomes[] After(int look, Range futures) => Array.ConvertAll(arms, arm => arm.After(look, futures));

    /// <summary>Each arm's expected net benefit at a look, in each future.</summary>
    /// <param name="look">The follow-up's place in <see cref="FollowUps"/>.</param>
    /// <param name="wtp">The threshold.</param>
    /// <param name="rebate">A rebate on the priced items in place of their own; null keeps theirs.</param>
    /// <param name="spare">Lends the arrays, if they are soon done with.</param>
    public double[][] NetBenefit(int look, double wtp, double? rebate = null, SpareArrays? spare = null) =>
        [.. Drawn.Select((drawn, arm) => Combination(look, arm, drawn.NetBenefitWeights(wtp, rebate), spare))];

    /// <summary>The priced arm's expected cost of its priced items before any rebate, at a look, in each future.</summary>
    public double[] ListCost(int look, int arm, SpareArrays spare) =>
        Combination(look, arm, ArmOutcomes.ListWeights, spare);

    /// <summary>A weighted sum of an arm's expected <see cref="ArmOutcomes.Columns"/> at a look, in each future.</summary>
    public double[] Combination(int look, int arm, double[] weights, SpareArrays? spare)
    {
        double[] total = spare?.Zeros(Count) ?? new double[Count];
        for (int column = 0; column < weights.Length; column++)
        {
            if (weights[column] != 0)
                arms[arm].Add(total, weights[column], look, column, first: 0);
        }
        return total;
    }

    /// <summary>Today's choice at a threshold and rebate, which values what is learnt.</summary>
    public Choice Today(double wtp, double? rebate = null) =>
        new([.. Drawn.Select(arm => arm.NetBenefit(wtp, rebate))], AreIndependent);

    /// <summary>The EVSI of a look, before any levelling.</summary>
    public InformationValue Evsi(int look, double wtp, double? rebate = null) =>
        Evsi(look, Today(wtp, rebate), wtp, rebate);

    /// <summary>The same, given <see cref="Today"/> at that threshold and rebate.</summary>
    public InformationValue Evsi(int look, Choice today, double wtp, double? rebate = null)
    {
        using var spare = new SpareArrays();
        return today.ValueOf(NetBenefit(look, wtp, rebate, spare), ShareNoise(look));
    }

    /// <summary>Whether a column of an arm's outcomes differs between draws, so that there is something to learn.</summary>
    public bool Varies(int arm, int column) => arms[arm].Varies[column];

    /// <summary>Takes over an array of expectations, of which only the departures from their mean count.</summary>
    /// <param name="look">The follow-up's place.</param>
    /// <param name="arm">The arm's place among these.</param>
    /// <param name="column">The outcome's place in <see cref="ArmOutcomes.Columns"/>.</param>
    /// <param name="values">One for each future; any more are padding. Null leaves the column at its mean.</param>
    /// <param name="sharesNoise">See <see cref="ShareNoise"/>.</param>
    public void Set(int look, int arm, int column, float[]? values, bool sharesNoise)
    {
        arms[arm].Set(look, column, values);
        arms[arm].SharesNoise[look] = sharesNoise;
    }

    // Single precision halves the memory of a million futures, and its rounding is far below their noise.
    private sealed class ArmExpectations
    {
        private readonly double[] means;
        private readonly float[]?[] departures;
        private readonly double[] shifts;

        public ArmExpectations(ArmOutcomes drawn, int looks)
        {
            Drawn = drawn;
            means = Outcomes.Means(drawn.Columns);
            Varies = new bool[means.Length];
            for (int column = 0; column < means.Length; column++)
                Varies[column] = IsVarying(drawn.Columns[column]);
            departures = new float[looks * means.Length][];
            shifts = new double[departures.Length];
            SharesNoise = new bool[looks];
        }

        public ArmOutcomes Drawn { get; }

        public bool[] Varies { get; }

        public bool[] SharesNoise { get; }

        public void Set(int look, int column, float[]? values)
        {
            double sum = values is null ? 0 : SingleMath.Sum(values.AsSpan(0, Drawn.Draws));
            departures[look * means.Length + column] = values;
            shifts[look * means.Length + column] = means[column] - sum / Drawn.Draws;
        }

        public ArmOutcomes After(int look, Range futures)
        {
            (int first, int count) = futures.GetOffsetAndLength(Drawn.Draws);
            var columns = new double[means.Length][];
            for (int column = 0; column < columns.Length; column++)
                columns[column] = Add(new double[count], 1, look, column, first);
            return Drawn.WithColumns(columns);
        }

        // total += weight × the column's expectations, from the future that is first.
        public double[] Add(double[] total, double weight, int look, int column, int first)
        {
            int at = look * means.Length + column;
            if (departures[at] is { } values)
            {
                SingleMath.AddWidened(total, weight, values.AsSpan(first, total.Length), shifts[at]);
                return total;
            }
            foreach (ref double each in total.AsSpan())
                each += weight * means[column];
            return total;
        }

        private static bool IsVarying(double[] values)
        {
            foreach (double value in values)
            {
                if (value != values[0])
                    return true;
            }
            return false;
        }
    }
}
