using Ripen.Analyses.Reports;
using Ripen.Evidence;

namespace Ripen.Analyses.Running;

/// <summary>How sentences and charts speak of an opinion's quantity.</summary>
internal static class OpinionWords
{
    public static Measure MeasureOf(Opinion opinion)
    {
        if (opinion.IsShare)
            return Measure.Share;
        return opinion.Quantity == OpinionQuantity.HazardRatio ? Measure.Plain : Measure.Time;
    }

    public static string PoolName(Opinion opinion) =>
        opinion.Pooling == Pooling.Log ? "logarithmic pool" : "linear pool";

    /// <summary>A value with its unit, if that is known.</summary>
    public static string Value(Opinion opinion, double value, Display show) =>
        show.Unit is null ? Limit(opinion, value, show) : show.Of(MeasureOf(opinion), value);

    /// <summary>A value that follows another, whose unit it shares.</summary>
    public static string Limit(Opinion opinion, double value, Display show) =>
        opinion.IsShare ? show.Of(Measure.Share, value) : Words.Number(value * show.Factor(MeasureOf(opinion)));

    /// <summary>"Obs's survival at 48 months".</summary>
    public static string Subject(Opinion opinion, Display show)
    {
        string quantity = opinion.Quantity switch
        {
            OpinionQuantity.Survival => $"survival at {Times(opinion, show)}",
            OpinionQuantity.ConditionalSurvival when opinion.Given is { } given =>
                $"survival from {Time(given, show)} to {Times(opinion, show)}",
            OpinionQuantity.ConditionalSurvival => $"one-year survival up to {Times(opinion, show)}",
            OpinionQuantity.Median => "median survival",
            OpinionQuantity.Mean => "mean survival",
            OpinionQuantity.Rmst => $"mean survival up to {Times(opinion, show)}",
            OpinionQuantity.HazardRatio => $"hazard ratio at {Times(opinion, show)}",
            OpinionQuantity.RmstDifference => $"gain in mean survival up to {Times(opinion, show)}",
            _ => "gain in mean survival",
        };
        if (opinion.Arm is { } arm)
            return $"{show.Name(arm)}'s {quantity}";
        return opinion.Compares ? $"the {quantity}" : quantity;
    }

    /// <summary>The subject, with a capital.</summary>
    public static string Axis(Opinion opinion, Display show)
    {
        string subject = Subject(opinion, show);
        return Words.Capitalised(subject);
    }

    private static string Time(double time, Display show) =>
        show.Unit is null ? $"time {Words.Number(time)}" : show.Time(time);

    private static string Times(Opinion opinion, Display show) => opinion.At.Count == 1
        ? Time(opinion.At[0], show)
        : $"each of {opinion.At.Count} times from {Time(opinion.At.Min(), show)} to {Time(opinion.At.Max(), show)}";
}
