namespace Ripen.Trials;

/// <summary>How closely one arm's rebuilt patients give back what was published.</summary>
public sealed class CurveAgreement
{
    internal CurveAgreement(PublishedCurve published, CleanCurve clean, Arm arm)
    {
        Published = published;
        Clean = clean;
        Arm = arm;
        var rebuilt = KaplanMeier.Of(arm);

        // The clean curve's first point, at time 0, was not digitised.
        double GapAt(double time, int point) => Math.Abs(rebuilt.SurvivalAt(time) - clean.Survival[point]);
        double[] gaps = [.. clean.Times.Select(GapAt).Skip(1)];
        LargestGap = gaps.Max();
        MeanGap = gaps.Average();
        TimeOfLargestGap = clean.Times[Array.IndexOf(gaps, gaps.Max()) + 1];
        AtRisk = [.. published.RiskTimes.Select(rebuilt.AtRisk)];
        LargestRiskGap = AtRisk.Select((count, i) => Math.Abs(count - published.AtRisk[i])).DefaultIfEmpty().Max();
    }

    /// <summary>What was published.</summary>
    public PublishedCurve Published { get; }

    /// <summary>The rebuilt patients.</summary>
    public Arm Arm { get; }

    /// <summary>
    /// The largest difference in survival between the rebuilt Kaplan-Meier curve and a digitised point, once repaired.
    /// </summary>
    public double LargestGap { get; }

    /// <summary>The mean of those differences, without their signs.</summary>
    public double MeanGap { get; }

    /// <summary>The rebuilt numbers at risk at the published times.</summary>
    public IReadOnlyList<int> AtRisk { get; }

    internal double TimeOfLargestGap { get; }

    internal int LargestRiskGap { get; }

    internal CleanCurve Clean { get; }
}
