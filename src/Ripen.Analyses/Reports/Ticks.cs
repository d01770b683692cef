namespace Ripen.Analyses.Reports;

/// <summary>Round numbers along an axis.</summary>
internal static class Ticks
{
    public const int MostIntervals = 7;

    /// <summary>Evenly spaced values within a range; in months they fall on quarters and whole years.</summary>
    public static double[] Even(double low, double high, bool inMonths)
    {
        double least = (high - low) / MostIntervals;
        double step = inMonths && least > 6 ? 12 * RoundStep(Math.Max(1, least / 12)) : inMonths && least > 2 ? (least > 3 ? 6 : 3) : RoundStep(least);
        double first = Math.Ceiling(low / step - 1e-9);
        return [.. Enumerable.Range(0, (int)(Math.Floor(high / step + 1e-9) - first) + 1).Select(i => (first + i) * step)];
    }

    private static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * new[] { 1, 2, 5, 10 }.First(multiple => multiple * power >= least * (1 - 1e-9));
    }
}
