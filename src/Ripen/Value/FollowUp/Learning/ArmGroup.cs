using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>Arms whose draws depend on one another and on no other arm's, with the study that will observe them.</summary>
/// <param name="study">The study.</param>
/// <param name="valuation">The draws of all the arms, and their outcomes.</param>
/// <param name="wtp">The threshold at which net benefit guides the choice of summaries.</param>
internal sealed class ArmGroup(Study study, Valuation valuation, double wtp)
{
    /// <summary>The arms, by their places in the trial.</summary>
    public int[] Arms => study.Arms;

    public Valuation Valuation => valuation;

    public Study Study => study;

    public StudyPlan Plan => study.Plan;

    public double Wtp => wtp;

    /// <summary>Each of its arms' outcomes at each draw, with utilities and costs at their means.</summary>
    public ArmOutcomes[] Drawn { get; } = Array.ConvertAll(study.Arms, arm => valuation.GivenCurves.Arms[arm]);

    /// <summary>The means of those, by arm and column.</summary>
    public double[][] Means => field ??= Array.ConvertAll(Drawn, arm => Outcomes.Means(arm.Columns));

    public bool IsObserved => Plan.Arms.Length > 0;

    /// <summary>What a decision needs of a group: a lone arm's net benefit, or each later arm's gain over the first.</summary>
    public double[][] Contrasts(IReadOnlyList<ArmOutcomes> outcomes)
    {
        double[][] benefits = [.. outcomes.Select(arm => arm.NetBenefit(wtp))];
        if (Arms.Length == 1)
            return benefits;
        return [.. benefits.Skip(1).Select(arm => ArmOutcomes.Difference(arm, benefits[0]))];
    }

    /// <summary>Its outcomes at some of the draws.</summary>
    public ArmOutcomes[] DrawnAt(Range draws) => Array.ConvertAll(Drawn, arm =>
    {
        (int first, int count) = draws.GetOffsetAndLength(arm.Draws);
        if (count == arm.Draws)
            return arm;
        return arm.WithColumns(Array.ConvertAll(arm.Columns, column => column.AsSpan(first, count).ToArray()));
    });

    /// <summary>Departures from the mean in single precision, padded with zeros to whole vectors.</summary>
    public static float[] Centred(double[] values)
    {
        var centred = new float[SingleMath.Padded(values.Length)];
        SingleMath.Narrow(values, -Statistics.Mean(values), centred);
        return centred;
    }
}

/// <summary>What a method found for a group of arms.</summary>
/// <param name="Expected">What each future would lead one to expect of them.</param>
/// <param name="Deaths">The expected number of new deaths, by follow-up.</param>
internal sealed record Learnt(Expectations Expected, double[] Deaths)
{
    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>Whether the nested method could not be exact, and was completed by regression.</summary>
    public bool UsedRegression { get; init; }
}
