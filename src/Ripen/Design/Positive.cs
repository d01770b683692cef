using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>Quantities that are redrawn until positive.</summary>
internal static class Positive
{
    public static string? Fault(Distribution quantity) =>
        quantity.Cdf(0) <= 0.5 + 1e-9 ? null
        : quantity.IsFixed ? "It must be above zero."
        : $"It must be above zero, but {Words.Percent(quantity.Cdf(0))} of that distribution is not.";

    public static double Sample(Distribution quantity, RandomSource random)
    {
        double value = quantity.Sample(random);
        while (value <= 0 && !quantity.IsFixed)
            value = quantity.Sample(random);
        return value;
    }

    public static double Quantile(Distribution quantity, double probability) =>
        quantity.IsFixed ? quantity.Mean : quantity.Quantile(probability + (1 - probability) * quantity.Cdf(0));
}
