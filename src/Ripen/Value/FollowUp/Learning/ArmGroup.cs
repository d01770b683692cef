using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>Arms whose draws depend on one another and on no other arm's, with the study that will observe them.</summary>
/// <param name="arms">The arms, by their places in the trial.</param>
/// <param name="valuation">The draws of all the arms, and their outcomes.</param>
/// <param name="plan">The study.</param>
/// <param name="wtp">The threshold at which net benefit guides the choice of summaries.</param>
internal sealed class ArmGroup(int[] arms, Valuation valuation, StudyPlan plan, double wtp)
{
    public int[] Arms => arms;

    public Valuation Valuation => valuation;

    public StudyPlan Plan => plan;

    public double Wtp => wtp;

    /// <summary>Each of its arms' outcomes at each draw, with utilities and costs at their means.</summary>
    public ArmOutcomes[] Drawn { get; } = Array.ConvertAll(arms, arm => valuation.GivenCurves.Arms[arm]);

    public Pilot Pilot => field ??= new(plan);

    public bool IsObserved => plan.Arms.Length > 0;

    /// <summary>What progress calls the simulation of its futures.</summary>
    public string Stage => "Simulating futures" + (arms.Length == 1 ? $" of {Trial.Arms[arms[0]].Name}" : "");

    private Trial Trial => valuation.Curves.Overall.Trial;

    /// <summary>What a decision needs of a group: a lone arm's net benefit, or each later arm's gain over the first.</summary>
    public double[][] Contrasts(IReadOnlyList<ArmOutcomes> outcomes)
    {
        double[][] benefits = [.. outcomes.Select(arm => arm.NetBenefit(wtp))];
        if (arms.Length == 1)
            return benefits;
        return [.. benefits.Skip(1).Select(arm => ArmOutcomes.Difference(arm, benefits[0]))];
    }

    /// <summary>Its outcomes at some of the draws.</summary>
    public ArmOutcomes[] DrawnAt(Range draws) => Array.ConvertAll(Drawn, arm =>
    {
        (int first, int count) = draws.GetOffsetAndLength(arm.Draws);
        return arm.WithColumns(Array.ConvertAll(arm.Columns, column => column.AsSpan(first, count).ToArray()));
    });

    /// <summary>Departures from the mean in single precision, padded with zeros to whole vectors.</summary>
    public static float[] Centred(double[] values)
    {
        double mean = Statistics.Mean(values);
        var centred = new float[SingleMath.Padded(values.Length)];
        for (int i = 0; i < values.Length; i++)
            centred[i] = (float)(values[i] - mean);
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
