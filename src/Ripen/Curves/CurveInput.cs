using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>Gives an input of the curves a value: a constant, or a parameter of a formula.</summary>
internal delegate Expr InputValue(CurveInput input);

/// <summary>A quantity of the curves that the user states and no fit informs: a time of waning, or a ratio.</summary>
/// <param name="Name">Its name in results, such as <c>waning.from</c>. One name has one draw in every endpoint.</param>
/// <param name="Quantity">Its distribution, which may be a fixed value.</param>
/// <param name="Meaning">What it is, in words, such as "the start of waning".</param>
internal sealed record CurveInput(string Name, Distribution Quantity, Phrase Meaning)
{
    // A normal distribution may stray below zero this often. Such a draw counts as the least value allowed.
    private const double NegligibleChance = 0.001;

    /// <summary>The least value of any draw, which keeps the log of a ratio finite.</summary>
    public const double Least = 1e-12;

    public bool Equals(CurveInput? other) => other is not null && Name == other.Name && Quantity.Equals(other.Quantity);

    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(Name);

    public static Expr AtMean(CurveInput input) => input.Quantity.Mean;

    /// <summary>A time, which may be zero.</summary>
    public static Distribution RequireTime(Distribution time, string name)
    {
        if (time.IsFixed)
            Require.NotNegative(time.Mean, name);
        return RequireAboveZero(time, name);
    }

    /// <summary>A ratio, which may not.</summary>
    public static Distribution RequireRatio(Distribution ratio, string name)
    {
        if (ratio.IsFixed)
            Require.Positive(ratio.Mean, name);
        return RequireAboveZero(ratio, name);
    }

    private static Distribution RequireAboveZero(Distribution quantity, string name)
    {
        if (quantity.IsFixed)
            return quantity;
        if (!double.IsFinite(quantity.Mean))
            throw new InputException($"{name} is {quantity}, which has no finite mean. Use a lighter tail.");

        double negative = quantity.Cdf(0);
        if (negative > NegligibleChance)
        {
            string often = Words.Percent(negative);
            throw new InputException($"{name} is {quantity}, which is below zero {often} of the time. "
                + "Use a lognormal or gamma distribution.");
        }
        return quantity;
    }
}
