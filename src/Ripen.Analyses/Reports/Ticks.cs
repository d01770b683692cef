namespace Ripen.Analyses.Reports;

/// <summary>Round numbers along an axis.</summary>
internal static class Ticks
{
    public const int MostIntervals = 7;

    /// <summary>Evenly spaced values within a range; in months they fall on quarters and whole years.</summary>
    public static double[] Even(double low, double high, bool inMonths)
    {
        double step = Step((high - low) / MostIntervals, inMonths);
        double first = Math.Ceiling(low / step - 1e-9);
        double last = Math.Floor(high / step + 1e-9);
        return [.. Enumerable.Range(0, (int)(last - first) + 1).Select(i => (first + i) * step)];
    }

    private static double Step(double least, bool inMonths) => least switch
    {
        > 6 when inMonths => 12 * RoundStep(Math.Max(1, least / 12)),
        > 3 when inMonths => 6,
        > 2 when inMonths => 3,
        _ => RoundStep(least),
    };

    private static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * new[] { 1, 2, 5, 10 }.First(multiple => multiple * power >= least * (1 - 1e-9));
    }
}
