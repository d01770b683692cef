using System.Globalization;

namespace Ripen.Analyses.Writing.Charts;

/// <summary>The range of an axis and its ticks.</summary>
internal sealed record Axis(double Low, double High, bool IsLog, IReadOnlyList<double> Ticks)
{
    private const double Padding = 0.04;
    private const int MostDecimals = 12;

    // An axis that would start this near zero, for its length, starts at zero.
    private const double NearZero = 0.25;

    /// <summary>An axis over the values, or over the range given.</summary>
    /// <param name="values">Those that cannot be drawn are passed over.</param>
    /// <param name="range">The ends, where the chart fixes them.</param>
    /// <param name="isLog">Whether the scale is logarithmic.</param>
    /// <param name="padded">Whether to leave room beyond the extreme values.</param>
    /// <param name="inMonths">Whether ticks should fall on whole years.</param>
    public static Axis Over(
        IEnumerable<double> values, (double Low, double High)? range, bool isLog, bool padded, bool inMonths)
    {
        (double low, double high) = Extent(values, isLog, padded);
        if (range is { } given)
        {
            double from = FiniteOr(Scaled(given.Low, isLog), low);
            double to = FiniteOr(Scaled(given.High, isLog), high);
            if (to > from)
            {
                low = from;
                high = to;
            }
        }
        return isLog
            ? new(Math.Pow(10, low), Math.Pow(10, high), true, LogTicks(low, high))
            : new(low, high, false, Reports.Ticks.Even(low, high, inMonths));
    }

    /// <summary>Where a value falls, from 0 at the low end to 1 at the high; not finite if it cannot be drawn.</summary>
    public double Share(double value) =>
        IsLog ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);

    public bool Holds(double value) => Share(value) is >= -1e-9 and <= 1 + 1e-9;

    public string Text(double tick)
    {
        double size = IsLog ? tick : Math.Max(Math.Abs(Low), Math.Abs(High));
        string text = size switch
        {
            _ when tick == 0 => "0",
            >= 1e13 or < 1e-5 => tick.ToString("0.###e+0", CultureInfo.InvariantCulture),
            >= 5e9 => Words.Number(tick / 1e9, 8) + " billion",
            >= 2e6 => Words.Number(tick / 1e6, 8) + " million",
            _ when IsLog || Ticks.Count < 2 => tick.ToString("#,0.########", CultureInfo.InvariantCulture),
            _ => tick.ToString("#,0." + new string('0', Decimals()), CultureInfo.InvariantCulture),
        };
        return text.Replace('-', '−');
    }

    // On the axis's own scale.
    private static (double Low, double High) Extent(IEnumerable<double> values, bool isLog, bool padded)
    {
        double[] scaled = [.. values.Select(value => Scaled(value, isLog)).Where(double.IsFinite).DefaultIfEmpty(0)];
        double low = scaled.Min();
        double high = scaled.Max();
        if (!isLog && low > 0 && low < NearZero * high)
            low = 0;

        double room = padded ? Padding * (high - low) : 0;
        bool isOneValue = high - low <= 1e-9 * Math.Abs(high);
        if (isOneValue)
            room = isLog || high == 0 ? 0.5 : 0.1 * Math.Abs(high);
        return (low == 0 && !isLog ? 0 : low - room, high + room);
    }

    private static double FiniteOr(double value, double otherwise) => double.IsFinite(value) ? value : otherwise;

    private static double Scaled(double value, bool isLog) => isLog ? Math.Log10(value) : value;

    private static double[] LogTicks(double low, double high)
    {
        double decades = high - low;
        if (decades < 0.8)
        {
            double[] even = Reports.Ticks.Even(Math.Pow(10, low), Math.Pow(10, high), inMonths: false);
            return Array.FindAll(even, tick => tick > 0);
        }
        int every = (int)Math.Ceiling(decades / Reports.Ticks.MostIntervals);
        int[] multiples = decades switch
        {
            < 1.5 => [1, 2, 3, 5, 7],
            < 3 => [1, 2, 5],
            _ => [1],
        };
        IEnumerable<int> powers = Enumerable.Range((int)Math.Floor(low), (int)decades + 2);
        IEnumerable<double> tens = powers.Where(power => power % every == 0).Select(power => Math.Pow(10, power));
        IEnumerable<double> ticks = tens.SelectMany(ten => multiples.Select(multiple => multiple * ten));
        return [.. ticks.Where(tick => Math.Log10(tick) >= low - 1e-9 && Math.Log10(tick) <= high + 1e-9)];
    }

    // The fewest that tell every tick from its rounding.
    private int Decimals()
    {
        double tolerance = 1e-4 * (High - Low);
        int count = 0;
        while (count < MostDecimals && Ticks.Any(tick => Math.Abs(Math.Round(tick, count) - tick) >= tolerance))
            count++;
        return count;
    }
}
