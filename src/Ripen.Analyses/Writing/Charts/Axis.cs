using System.Globalization;

namespace Ripen.Analyses.Writing.Charts;

/// <summary>The range of an axis and its ticks.</summary>
internal sealed record Axis(double Low, double High, bool IsLog, IReadOnlyList<double> Ticks)
{
    /// <summary>An axis over the values, or over the range given.</summary>
    /// <param name="values">Those that cannot be drawn are passed over.</param>
    /// <param name="range">The ends, where the chart fixes them.</param>
    /// <param name="isLog">Whether the scale is logarithmic.</param>
    /// <param name="padded">Whether to leave room beyond the extreme values.</param>
    /// <param name="inMonths">Whether ticks should fall on whole years.</param>
    public static Axis Over(IEnumerable<double> values, (double Low, double High)? range, bool isLog, bool padded, bool inMonths)
    {
        double[] scaled = [.. values.Select(value => Scale(value, isLog)).Where(double.IsFinite).DefaultIfEmpty(0)];
        (double low, double high) = (scaled.Min(), scaled.Max());
        if (!isLog && low > 0 && low < 0.25 * high)
            low = 0;
        double room = high - low > 1e-9 * Math.Abs(high) ? (padded ? 0.04 * (high - low) : 0) : isLog || high == 0 ? 0.5 : 0.1 * Math.Abs(high);
        (low, high) = (low == 0 && !isLog ? 0 : low - room, high + room);
        if (range is { } given)
        {
            double from = Scale(given.Low, isLog) is var a && double.IsFinite(a) ? a : low, to = Scale(given.High, isLog) is var b && double.IsFinite(b) ? b : high;
            (low, high) = to > from ? (from, to) : (low, high);
        }
        return isLog
            ? new(Math.Pow(10, low), Math.Pow(10, high), true, LogTicks(low, high))
            : new(low, high, false, Reports.Ticks.Even(low, high, inMonths));
    }

    /// <summary>Where a value falls, from 0 at the low end to 1 at the high; not finite if it cannot be drawn.</summary>
    public double Share(double value) => (Scale(value, IsLog) - Scale(Low, IsLog)) / (Scale(High, IsLog) - Scale(Low, IsLog));

    public string Text(double tick)
    {
        double size = IsLog ? tick : Math.Max(Math.Abs(Low), Math.Abs(High));
        string text = tick == 0 ? "0"
            : size is >= 1e13 or < 1e-5 ? tick.ToString("0.###e+0", CultureInfo.InvariantCulture)
            : size >= 5e9 ? Words.Number(tick / 1e9, 8) + " billion"
            : size >= 5e6 ? Words.Number(tick / 1e6, 8) + " million"
            : tick.ToString("#,0." + new string('#', IsLog || Ticks.Count < 2 ? 8 : 0) + new string('0', IsLog ? 0 : Decimals()), CultureInfo.InvariantCulture);
        return text.Replace('-', '−');
    }

    private int Decimals() => Enumerable.Range(0, 12).FirstOrDefault(count => Ticks.All(tick => Math.Abs(Math.Round(tick, count) - tick) < 1e-4 * (High - Low)), 12);

    private static double Scale(double value, bool isLog) => isLog ? Math.Log10(value) : value;

    private static double[] LogTicks(double low, double high)
    {
        if (high - low < 0.8)
            return [.. Reports.Ticks.Even(Math.Pow(10, low), Math.Pow(10, high), inMonths: false).Where(tick => tick > 0)];
        int every = (int)Math.Ceiling((high - low) / Reports.Ticks.MostIntervals);
        int[] multiples = high - low < 1.5 ? [1, 2, 3, 5, 7] : high - low < 3 ? [1, 2, 5] : [1];
        return
        [
            .. Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2).Where(power => power % every == 0)
                .SelectMany(power => multiples.Select(multiple => multiple * Math.Pow(10, power)))
                .Where(tick => Math.Log10(tick) >= low - 1e-9 && Math.Log10(tick) <= high + 1e-9),
        ];
    }
}
