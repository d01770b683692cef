using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Smoothing;

namespace Ripen.Value;

/// <summary>The value of knowing the curves exactly, and of knowing everything.</summary>
internal sealed class PerfectInformation
{
    // Outcomes of which the curves explain a smaller share than this are probably in another order.
    private const double LeastExplained = 0.03;

    // Early survival is the area under a curve, discounted to e⁻⁴ at its end.
    private const double EarlyDecay = 4;
    private const int FittedSpans = 10;

    private readonly Valuation valuation;

    // For an outside model, each arm's expected gain over the control given the curves.
    private readonly ArmOutcomes[]? gainsGivenCurves;

    public PerfectInformation(Valuation valuation, Expectations expected, Execution execution)
    {
        this.valuation = valuation;
        if (!valuation.FollowsFromCurves)
            gainsGivenCurves = RegressOnCurves(expected.Drawn, execution);
    }

    public bool AreCurvesEverything => valuation.FollowsFromCurves && valuation.Outcomes == valuation.GivenCurves;

    public List<Note> Notes { get; } = [];

    /// <param name="today">The choice among the draws behind the futures, with utilities and costs at their means.</param>
    /// <param name="wtp">Its threshold.</param>
    /// <param name="rebate">Its rebate, if that replaces the priced items' own.</param>
    public InformationValue OfCurves(Choice today, double wtp, double? rebate = null)
    {
        if (gainsGivenCurves is null)
            return today.PerfectValue();
        double[][] gains = Array.ConvertAll(gainsGivenCurves, gain => gain.NetBenefit(wtp, rebate));
        return today.ValueOf([new double[gains[0].Length], .. gains], sharesNoise: true);
    }

    /// <summary>The EVPI. Draw by draw, the other quantities add to the curves' own value with little noise.</summary>
    public InformationValue OfEverything(InformationValue curves, double wtp, double? rebate = null)
    {
        if (AreCurvesEverything)
            return curves;
        using var spare = new SpareArrays();
        double[][] all = [.. valuation.Outcomes.Arms.Select(arm => arm.NetBenefit(wtp, rebate, spare))];
        if (!valuation.FollowsFromCurves)
        {
            InformationValue whole = new Choice(all, areIndependent: false).PerfectValue();
            return whole.Value >= curves.Value ? whole : curves;
        }

        double[][] given = [.. valuation.GivenCurves.Arms.Select(arm => arm.NetBenefit(wtp, rebate, spare))];
        int today = Decision.BestOf(Outcomes.Means(given));
        double[] added = spare.Take(all[0].Length);
        for (int draw = 0; draw < added.Length; draw++)
            added[draw] = Regret(all, today, draw) - Regret(given, today, draw);
        double error = double.Hypot(curves.StandardError, Replicates.StandardError(added));
        return new(curves.Value + Math.Max(0, Statistics.Mean(added)), error);
    }

    private static double Regret(double[][] benefits, int chosen, int draw)
    {
        double most = benefits[chosen][draw];
        foreach (double[] benefit in benefits)
            most = double.MaxNative(most, benefit[draw]);
        return most - benefits[chosen][draw];
    }

    // The whole area under each curve, and its early part.
    private static double[][] Areas(CurveDraws draws, int arm, Execution execution)
    {
        double end = double.IsFinite(draws.LastTime) ? draws.LastTime : FittedSpans * draws.Trial.LastTime;
        DrawBlock block = draws.Of(arm);
        AreaRule rule = AreaRule.UpTo(end, block);
        double decay = EarlyDecay / end;
        double[] earlyWeights = [.. rule.Weights.Select((weight, i) => weight * Math.Exp(-decay * rule.Times[i]))];
        var whole = new double[block.Count];
        var early = new double[block.Count];
        block.ForEachRow(rule.Times, hazards: false, execution, (draw, _, _, survival) =>
        {
            whole[draw] = Simd.Dot(rule.Weights, survival);
            early[draw] = Simd.Dot(earlyWeights, survival);
        });
        return [whole, early];
    }

    // Another model's outcomes depend on more than the curves, so their part is found by regression.
    private ArmOutcomes[] RegressOnCurves(IReadOnlyList<ArmOutcomes> drawn, Execution execution)
    {
        IEnumerable<double[]> AllAreas(CurveDraws draws) => drawn.SelectMany((_, arm) => Areas(draws, arm, execution));
        double[][] areas = [.. valuation.Curves.All.SelectMany(AllAreas)];
        ArmOutcomes[] gains = [.. drawn.Skip(1).Select(arm => arm.Minus(drawn[0]))];
        double[][] responses = [.. gains.SelectMany(gain => gain.Columns)];
        double[][] fitted = Smoother.Fit(areas, responses, execution).Fitted;
        bool IsExplained(int k) => Statistics.Variance(fitted[k]) > LeastExplained * Statistics.Variance(responses[k]);
        if (!Enumerable.Range(0, fitted.Length).Any(IsExplained))
        {
            Notes.Add(Note.Warning("The curves explain almost none of the differences in the outcomes, so follow-up "
                + "seems worthless. Check that row i of every file belongs to one draw."));
        }
        int each = gains[0].Columns.Length;
        return [.. gains.Select((gain, arm) => gain.WithColumns(fitted.AsSpan(arm * each, each)))];
    }
}
