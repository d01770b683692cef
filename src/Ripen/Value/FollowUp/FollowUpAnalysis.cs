using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Smoothing;
using Ripen.Trials;
using Ripen.Value.Futures;

namespace Ripen.Value;

/// <summary>One run of the main job: outcomes of the draws, simulated futures, what each would teach, and the value of that.</summary>
internal sealed class FollowUpAnalysis
{
    // The regressions that run side by side hold about this many rows between them, which bounds their memory.
    private const int RowsAtOnce = 1_000_000;

    // Outcomes of which the curves explain a smaller share than this are probably in another order.
    private const double LeastExplained = 0.03;

    private readonly CurveDraws survival;
    private readonly double[] thresholds;
    private readonly Research research;
    private readonly RandomSource random;
    private readonly Execution execution;
    private readonly Valuation valuation;
    private readonly List<Note> notes;

    // Either each arm alone or, where they share parameters, all together.
    private readonly int[][] groups;

    // By group, in the order of OutcomeLayout.
    private readonly double[][][] drawn;

    public FollowUpAnalysis(CurveDraws survival, NetBenefit netBenefit, Research research, RandomSource random, Execution execution)
    {
        (this.survival, thresholds, this.research, this.random, this.execution) = (survival, netBenefit.Thresholds, research, random, execution);
        valuation = netBenefit.Value(survival, random, execution);
        notes = [.. valuation.Notes, .. survival.Blocks[0] is TabulatedBlock ? OutsideCurves.Doubts(survival) : []];
        int[] all = [.. Enumerable.Range(0, Trial.Arms.Count)];
        Independent = valuation.FollowsFromCurves && survival.Blocks.Count > 1 && valuation.ProgressionFree?.Blocks.Count is null or > 1;
        groups = Independent ? Array.ConvertAll(all, static arm => new[] { arm }) : [all];
        Outcomes outcomes = valuation.GivenCurves;
        drawn = Array.ConvertAll(groups, group => OutcomeLayout.Of(
            Array.ConvertAll(group, arm => outcomes.Costs is null ? new[] { outcomes.Effects[arm] } : [outcomes.Effects[arm], outcomes.Costs[arm]])));
    }

    private Trial Trial => survival.Trial;

    private bool Independent { get; }

    public FollowUpValue Run(double[] listed)
    {
        double[] followUps = Grid(listed);
        Preposterior[] learnt = Array.ConvertAll(groups, group => Learn(group, followUps));
        var values = new InformationValue[followUps.Length + 1][];
        Execution several = execution with { Threads = Math.Clamp(RowsAtOnce / survival.Count, 1, execution.Threads) };
        Execution each = several.Threads == execution.Threads ? execution with { Threads = 1 } : execution;
        ModelLeverage? leverage = null;
        several.For("Valuing each follow-up", values.Length + 1, f =>
        {
            if (f < followUps.Length)
                values[f] = ValuesOf([.. learnt.Select((group, g) => group.Expected(f, drawn[g], each))], learnt[0].IsFitted);
            else if (f == followUps.Length)
                values[f] = valuation.FollowsFromCurves ? ValuesOf(drawn, fitted: false) : ValuesOf([CurvesAlone(each)], fitted: true);
            else
                leverage = new(survival, valuation.GivenCurves.NetBenefit(thresholds[0]), Independent);
        });
        notes.AddRange(leverage!.Notes);
        ThresholdValue[] byThreshold = [.. thresholds.Select((wtp, k) =>
        {
            var curve = new EvsiCurve(followUps, Array.ConvertAll(values[..^1], row => row[k]), values[^1][k]);
            FollowUpEstimate[] evsi = Array.ConvertAll(listed, time => new FollowUpEstimate(time, curve.At(time), learnt.Sum(group => group.Events[Array.IndexOf(followUps, time)])));
            bool allCurves = valuation.FollowsFromCurves && valuation.Outcomes == valuation.GivenCurves;
            return new ThresholdValue(wtp, allCurves ? values[^1][k] : Evpi(wtp, values[^1][k]), allCurves ? null : values[^1][k], evsi, curve);
        })];
        AddDoubts(byThreshold);
        double[] today = Outcomes.Means(valuation.GivenCurves.NetBenefit(thresholds[0]));
        WaitingAdvice[] advice = research.Population is null ? []
            : [new(ResearchPolicy.ApprovalWithResearch, byThreshold[0].Curve, today, research), new(ResearchPolicy.OnlyInResearch, byThreshold[0].Curve, today, research)];
        return new(valuation.Outcomes, byThreshold, advice, notes) { Drivers = leverage.Drivers };
    }

    private double[] Grid(double[] listed)
    {
        double reached = Trial.Patients.Where(patient => patient.Followed && !research.NewTrial).Select(patient => patient.Time).DefaultIfEmpty(0).Max();
        double limit = survival.Blocks[0] is TabulatedBlock table ? table.LastTime - reached : double.PositiveInfinity;
        if (listed[^1] > limit * (1 + 1e-9))
        {
            throw new InputException($"The curves end at {Trial.Unit.Describe(limit + reached)}, but a follow-up of {Words.Number(listed[^1])} takes patients to "
                + $"{Words.Number(reached + listed[^1])}. Give longer curves, or a shorter follow-up.");
        }
        if (research.Method != EvsiMethod.Mcmc)
            return WaitingAdvice.Grid(listed, research, limit);
        if (research.Population is not null)
            notes.Add(Note.Assumption("The mcmc method is slow, so the search for the best follow-up only interpolates between those listed."));
        return listed;
    }

    private Preposterior Learn(int[] group, double[] followUps)
    {
        ArmPlan[] plans = Array.ConvertAll(group, arm => new ArmPlan(arm, survival, valuation.ProgressionFree, research, followUps));
        foreach (ArmPlan plan in plans)
        {
            string arm = Trial.Arms[plan.Arm].Name;
            if (plan.Patients == 0)
                notes.Add(Note.Warning($"Nobody in {arm} is still followed, so waiting shows nothing more of that arm."));
            if (plan.Progression is not null)
                notes.Add(Note.Assumption($"In {arm}, a patient's future progression and death are coupled by a Clayton copula with Kendall's tau {Words.Number(plan.Association / (plan.Association + 2), 2)}."));
        }
        RandomSource inner = random.Fork("inner").Fork(group[0]);
        Preposterior learner = research.Method switch
        {
            EvsiMethod.Regression => new RegressionPreposterior(plans, survival.Count),
            EvsiMethod.Nested => new NestedPreposterior(plans, Updatable(group), valuation, inner, execution),
            _ => new McmcPreposterior(plans, Updatable(group), valuation, inner, execution),
        };
        learner.Simulate(Independent ? $"Simulating futures of {Trial.Arms[group[0]].Name}" : "Simulating futures", random.Fork("futures"), execution);
        notes.AddRange(learner.Notes);
        return learner;
    }

    private ModelBlock Updatable(int[] group)
    {
        string method = Words.Key(research.Method);
        if (valuation.Revalue is null || survival.Blocks.First(block => block.Arms[0] == group[0]) is not ModelBlock block)
        {
            throw new InputException($"The {method} method updates models of overall survival, so it cannot value "
                + $"{(valuation.ProgressionFree is null ? "draws or outcomes from another model" : "progression-free survival too")}. Use `method: regression`.");
        }
        return research.Method == EvsiMethod.Nested || block.Candidates.All(candidate => candidate.Normal is not null)
            ? block
            : throw new InputException($"The {method} method takes a normal approximation as its prior, and a sampled posterior has none. Use `method: nested`, or `inference: ml`.");
    }

    private InformationValue[] ValuesOf(double[][][] expected, bool fitted) =>
        Array.ConvertAll(thresholds, wtp => ChoiceValue.Of(Benefits(expected, wtp), Benefits(drawn, wtp), Independent, fitted));

    // Each arm's net benefit or, where the arms share parameters, its increment over the control.
    private double[][] Benefits(double[][][] byGroup, double wtp)
    {
        double[][] columns = [.. byGroup.SelectMany(group => group)];
        double[][] benefits = valuation.GivenCurves.Costs is null ? columns
            : Outcomes.NetBenefit([.. columns.Where((_, i) => i % 2 == 1)], [.. columns.Where((_, i) => i % 2 == 0)], wtp);
        return Independent ? benefits : [new double[survival.Count], .. benefits];
    }

    // Another model's outcomes depend on more than the curves, so their part is found by regression on each arm's mean survival, early and late.
    private double[][] CurvesAlone(Execution how)
    {
        double end = (survival.Blocks[0] as TabulatedBlock)?.LastTime ?? 10 * Trial.LastTime;
        List<double[]> inputs = [];
        foreach (DrawBlock block in Trial.Arms.Select((_, arm) => survival.Of(arm)))
        {
            AreaRule rule = AreaRule.UpTo(end, block);
            double[] whole = new double[block.Count], early = new double[block.Count], earlyWeights = [.. rule.Weights.Select((weight, i) => weight * Math.Exp(-4 * rule.Times[i] / end))];
            block.ForEachRow(rule.Times, hazards: false, how, (row, _, _, alive) => (whole[row], early[row]) = (Simd.Dot(rule.Weights, alive), Simd.Dot(earlyWeights, alive)));
            inputs.AddRange(whole, early);
        }
        double[][] fitted = Smoother.Fit(inputs, drawn[0], how).Fitted;
        if (fitted.Zip(drawn[0]).All(pair => !(Statistics.Variance(pair.First) > LeastExplained * Statistics.Variance(pair.Second))))
            notes.Add(Note.Warning("The curves explain almost none of the differences in the outcomes, so follow-up seems worthless. Check that row i of every file belongs to one draw."));
        return fitted;
    }

    // Row by row, the other quantities add to the curves' own value with far less noise than the whole has.
    private InformationValue Evpi(double wtp, InformationValue curves)
    {
        double[][] all = valuation.Outcomes.NetBenefit(wtp), given = valuation.GivenCurves.NetBenefit(wtp);
        if (!valuation.FollowsFromCurves)
            return ChoiceValue.Of(all, all, independent: false, fitted: false) is var whole && whole.Value >= curves.Value ? whole : curves;
        int today = Decision.BestOf(Outcomes.Means(given));
        var gains = new double[survival.Count];
        for (int row = 0; row < gains.Length; row++)
            gains[row] = Regret(all, row) - Regret(given, row);
        return new(curves.Value + Math.Max(0, Statistics.Mean(gains)), double.Hypot(curves.StandardError, Replicates.StandardError(gains)));

        double Regret(double[][] benefits, int row)
        {
            double most = benefits[today][row];
            foreach (double[] benefit in benefits)
                most = Math.Max(most, benefit[row]);
            return most - benefits[today][row];
        }
    }

    private void AddDoubts(ThresholdValue[] byThreshold)
    {
        if (-Special.ExpM1(-research.Dropout.Mean * Trial.Unit.PerYear()) is > 0.5 and double lost)
            notes.Add(Note.Warning($"The drop-out rate loses {Words.Percent(lost)} of patients within a year. It is a rate a {Trial.Unit.Singular()}, not a percentage."));
        if (research.Recruitment is null && research.Cost.Patient > 0)
            notes.Add(Note.Warning("The cost a patient is paid for recruits, and there are none, so it counts for nothing."));
        if (valuation.Outcomes.Costs is null && research.Population is { } population && research.Cost.Total(byThreshold[0].Evsi[0].FollowUp, 0) > byThreshold[0].Evpi.Value * population.Arriving())
            notes.Add(Note.Warning("The research costs more than perfect information is worth. Its cost must be in the units of net benefit, which here are not money."));
        if (Array.Exists(byThreshold, each => each.Curve.AdjustedBeyondError))
        {
            notes.Add(Note.Warning("The estimated EVSI fell with follow-up, or passed its ceiling, by more than simulation error, and was levelled. "
                + (research.Method == EvsiMethod.Regression ? "Events and time at risk do not sum up long follow-up well here; `method: nested` uses the whole data." : "Raise `draws`.")));
        }
        else if (Array.Exists(byThreshold, each => each.Curve.Adjusted))
        {
            notes.Add(Note.Assumption("EVSI cannot fall with follow-up or pass its ceiling, so estimates that did, within simulation error, were levelled."));
        }
        if (byThreshold[0].Evsi[^1].Value is { Value: > 0 } longest && longest.StandardError > 0.1 * longest.Value)
            notes.Add(Note.Warning($"The EVSI's standard error is {Words.Percent(longest.StandardError / longest.Value)} of its value. Raise `draws` if the verdict is close."));
    }
}
