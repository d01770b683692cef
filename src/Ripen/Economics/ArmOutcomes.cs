using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>The cost of the priced items at each draw.</summary>
/// <param name="List">Before any rebate.</param>
/// <param name="Paid">After the items' own rebates; this is the part of <see cref="ArmOutcomes.Costs"/>.</param>
internal sealed record PricedCosts(double[] List, double[] Paid);

/// <summary>
/// One arm's outcomes, or its increments over another arm, at each draw. Net benefit is linear in every column, so
/// their expectations give the expected net benefit at any threshold and rebate. Callers must not change the arrays.
/// </summary>
/// <param name="Effects">QALYs times any severity weight; or net benefit, where there are no costs.</param>
/// <param name="Costs">All costs, after each item's own rebate; null where there is net benefit alone.</param>
/// <param name="Priced">Null where the arm has no priced item.</param>
internal sealed record ArmOutcomes(double[] Effects, double[]? Costs = null, PricedCosts? Priced = null)
{
    /// <summary>The weights that pick <see cref="PricedCosts.List"/> from the <see cref="Columns"/>.</summary>
    public static double[] ListWeights => [0, 0, 1, 0];

    public int Draws => Effects.Length;

    /// <summary>How many of its columns come before those of the priced items: the effects, and any costs.</summary>
    public int UnpricedColumns => Costs is null ? 1 : 2;

    /// <summary>The arrays that it has, for code that treats them all alike.</summary>
    public double[][] Columns
    {
        get
        {
            if (Costs is null)
                return [Effects];
            return Priced is null ? [Effects, Costs] : [Effects, Costs, Priced.List, Priced.Paid];
        }
    }

    /// <summary>Outcomes of the same shape from other arrays, in the order of <see cref="Columns"/>.</summary>
    public ArmOutcomes WithColumns(ReadOnlySpan<double[]> columns) =>
        new(columns[0], Costs is null ? null : columns[1], Priced is null ? null : new(columns[2], columns[3]));

    /// <summary>The outcomes with this rebate on the priced items, in place of their own.</summary>
    public ArmOutcomes AtRebate(double rebate)
    {
        if (Priced is null)
            return this;

        // cost(r) = cost − paid + (1 − r)·list
        var paid = new double[Draws];
        Simd.AddScaled(paid, 1 - rebate, Priced.List);
        double[] costs = Difference(Costs!, Priced.Paid);
        Simd.AddScaled(costs, 1, paid);
        return new(Effects, costs, Priced with { Paid = paid });
    }

    /// <summary>wtp × effect − cost; where there are no costs, the effects themselves.</summary>
    /// <param name="wtp">The threshold.</param>
    /// <param name="rebate">A rebate on the priced items in place of their own; null keeps theirs.</param>
    /// <param name="spare">Lends the array, if it is soon done with.</param>
    public double[] NetBenefit(double wtp, double? rebate = null, SpareArrays? spare = null)
    {
        if (Costs is null)
            return Effects;
        double[] benefits = spare?.Zeros(Draws) ?? new double[Draws];
        double[][] columns = Columns;
        double[] weights = NetBenefitWeights(wtp, rebate);
        for (int column = 0; column < columns.Length; column++)
        {
            if (weights[column] != 0)
                Simd.AddScaled(benefits, weights[column], columns[column]);
        }
        return benefits;
    }

    /// <summary>What each of the <see cref="Columns"/> is multiplied by, for their sum to be the net benefit.</summary>
    public double[] NetBenefitWeights(double wtp, double? rebate)
    {
        if (Costs is null)
            return [1];
        if (Priced is null)
            return [wtp, -1];

        // wtp·effect − (cost − paid + (1 − r)·list)
        return rebate is { } r ? [wtp, -1, r - 1, 1] : [wtp, -1, 0, 0];
    }

    /// <summary>The increments over another arm. They have priced costs if either arm has.</summary>
    public ArmOutcomes Minus(ArmOutcomes other)
    {
        double[] effects = Difference(Effects, other.Effects);
        double[]? costs = Costs is null ? null : Difference(Costs, other.Costs!);
        if (other.Priced is null)
            return new(effects, costs, Priced);
        PricedCosts own = Priced ?? new(new double[Draws], new double[Draws]);
        var priced = new PricedCosts(Difference(own.List, other.Priced.List), Difference(own.Paid, other.Priced.Paid));
        return new(effects, costs, priced);
    }

    internal static double[] Difference(double[] values, double[] subtracted)
    {
        double[] difference = values.AsSpan().ToArray();
        Simd.AddScaled(difference, -1, subtracted);
        return difference;
    }
}
