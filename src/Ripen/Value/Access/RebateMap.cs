namespace Ripen.Value;

/// <summary>The decision at every rebate from 0 to 100%, with each change in it found to the whole percentage.</summary>
internal sealed class RebateMap
{
    /// <summary>The percentages at which the search starts, and the tables list, are this far apart.</summary>
    public const int Spacing = 5;

    private readonly RebateValue?[] byPercent = new RebateValue?[Pricing.Percent + 1];

    public RebateMap(Pricing pricing)
    {
        // Research is worth most at the break-even rebate, so a narrow band of it can only lie there.
        double breakEven = Pricing.Percent * pricing.BreakEvenToday;
        double own = Pricing.Percent * pricing.OwnRebate;
        double[] telling = [Math.Floor(breakEven), Math.Ceiling(breakEven), Math.Round(own)];
        bool IsStart(int percent) => percent % Spacing == 0 || telling.Contains(percent);
        List<int> wanted = [.. Enumerable.Range(0, byPercent.Length).Where(IsStart)];
        while (wanted.Count > 0)
        {
            RebateValue[] found = pricing.At(wanted.Select(percent => (double)percent / Pricing.Percent));
            for (int k = 0; k < found.Length; k++)
                byPercent[wanted[k]] = found[k];
            wanted = MiddlesOfChanges();
        }
        Values = [.. byPercent.OfType<RebateValue>()];
        Steps = [.. Values.Where((each, k) => k == 0 || Differ(Values[k - 1], each))];
    }

    /// <summary>All the rebates that were valued, rising.</summary>
    public IReadOnlyList<RebateValue> Values { get; }

    /// <summary>No rebate, and then each one from which the policy or its option changes.</summary>
    public IReadOnlyList<RebateValue> Steps { get; }

    /// <summary>The decision at a multiple of <see cref="Spacing"/> per cent.</summary>
    public RebateValue At(double rebate) => byPercent[(int)Math.Round(rebate * Pricing.Percent)]!;

    private static bool Differ(RebateValue one, RebateValue other) =>
        one.Verdict.Policy != other.Verdict.Policy || one.Verdict.Option != other.Verdict.Option;

    private List<int> MiddlesOfChanges()
    {
        List<int> middles = [];
        int previous = 0;
        for (int percent = 1; percent < byPercent.Length; percent++)
        {
            if (byPercent[percent] is not { } here)
                continue;
            if (percent - previous > 1 && Differ(byPercent[previous]!, here))
                middles.Add((previous + percent) / 2);
            previous = percent;
        }
        return middles;
    }
}
