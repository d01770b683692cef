using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>Quantities that are redrawn until positive.</summary>
internal static class Positive
{
    // Half may be redrawn, as for a half-normal; the rest allows for rounding.
    private const double MostRedrawn = 0.5 + 1e-9;

    /// <summary>Why the quantity cannot be used, as a sentence, or null.</summary>
    public static string? Fault(Distribution quantity)
    {
        double notPositive = quantity.Cdf(0);
        if (notPositive <= MostRedrawn)
            return null;
        return quantity.IsFixed
            ? "It must be above zero."
            : $"It must be above zero, but {Words.Percent(notPositive)} of that distribution is not.";
    }

    public static double Sample(Distribution quantity, RandomSource random)
    {
        double value = quantity.Sample(random);
        while (value <= 0 && !quantity.IsFixed)
            value = quantity.Sample(random);
        return value;
    }

    /// <summary>The quantile of the part above zero: F⁻¹(p + (1 − p)·F(0)).</summary>
    public static double Quantile(Distribution quantity, double probability) =>
        quantity.IsFixed ? quantity.Mean : quantity.Quantile(probability + (1 - probability) * quantity.Cdf(0));
}
