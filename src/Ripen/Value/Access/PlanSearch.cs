using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// Finds the best stopping rule by backward induction on the simulated futures. A rule is learnt on each half of the
/// replicates and valued on the other, so that no future flatters a rule that it helped to choose.
/// </summary>
internal sealed class PlanSearch
{
    private readonly IReadOnlyList<double> looks;
    private readonly Expectations expected;
    private readonly int[] places;
    private readonly double wtp;

    /// <param name="expected">The futures.</param>
    /// <param name="looks">The times of the looks, rising. Each is among the futures' follow-ups.</param>
    /// <param name="wtp">The threshold.</param>
    public PlanSearch(Expectations expected, IReadOnlyList<double> looks, double wtp)
    {
        this.expected = expected;
        this.looks = looks;
        this.wtp = wtp;
        places = [.. looks.Select(time => Array.IndexOf(expected.FollowUps, time))];
    }

    private int Futures => expected.Count;

    /// <param name="advice">The policy, with the worth of stopping at any fixed time.</param>
    /// <param name="offer">The price and the interim rebate.</param>
    /// <param name="withBoundaries">Whether to learn the rule once more from all the futures, to show it.</param>
    public ReviewPlan Best(WaitingAdvice advice, Offer offer, bool withBoundaries = true)
    {
        using var spare = new SpareArrays();
        int meanwhile = ResearchWorth.Meanwhile(offer.NetBenefit, advice.Policy);
        ResearchWorth[] worths = [.. looks.Select(advice.WorthOf)];
        int last = looks.Count - 1;
        var payOffs = new double[looks.Count][];
        double[][] atLastLook = Benefits(last, spare);
        double[] savings = advice.Policy == ResearchPolicy.ApprovalWithResearch
            ? offer.Savings(expected, places[last], spare)
            : spare.Zeros(Futures);
        var scoring = new Scoring(atLastLook, meanwhile, savings);
        payOffs[last] = scoring.PayOffs(Standings.LeadersOf(atLastLook), worths[last], spare);

        int half = Replicates.Start(Replicates.Count / 2, Futures);
        var fromFirstHalf = new Induction(..half, payOffs[last], last, spare);
        var fromSecondHalf = new Induction(half.., payOffs[last], last, spare);
        Induction? fromAll = withBoundaries ? new(.., payOffs[last], last, spare) : null;
        double[] lower = [.. looks.Select(_ => double.NaN)];
        double[] upper = [.. lower];
        for (int look = last - 1; look >= 0; look--)
        {
            using var forThisLook = new SpareArrays();
            var standings = new Standings(Benefits(look, forThisLook), atLastLook, meanwhile, forThisLook);
            payOffs[look] = scoring.PayOffs(standings.Leaders, worths[look], spare);
            fromFirstHalf.StepBack(look, standings, payOffs[look]);
            fromSecondHalf.StepBack(look, standings, payOffs[look]);
            StoppingRule? rule = fromAll?.StepBack(look, standings, payOffs[look]);
            lower[look] = rule?.Lower ?? double.NaN;
            upper[look] = rule?.Upper ?? double.NaN;
        }

        double[] planned = spare.Take(Futures);
        var stops = new double[looks.Count];
        for (int i = 0; i < planned.Length; i++)
        {
            Induction unseen = i < half ? fromSecondHalf : fromFirstHalf;
            planned[i] = unseen.PayOffs[i];
            stops[unseen.Ends[i]]++;
        }
        InformationValue enbs = Enbs(planned, payOffs, worths, stops);
        return new(advice.Policy, enbs.Value, enbs.StandardError, [.. looks.Select(Planned)]);

        PlannedLook Planned(double time, int look) => new(time, stops[look] / Futures, lower[look], upper[look]);
    }

    // ENBS = that of one look as a fixed wait + the mean of what the plan adds to it in the same futures.
    // Any look would do. Of those at which the plan can end, this takes the one that gives the least error.
    private static InformationValue Enbs(
        double[] planned, double[][] fixedWaits, ResearchWorth[] worths, double[] stops)
    {
        InformationValue From(int look)
        {
            using var spare = new SpareArrays();
            double[] added = spare.Difference(planned, fixedWaits[look]);
            double error = double.Hypot(worths[look].StandardError, Replicates.StandardError(added));
            return new(worths[look].Enbs + Statistics.Mean(added), error);
        }

        IEnumerable<int> ends = Enumerable.Range(0, stops.Length).Where(look => stops[look] > 0);
        return ends.Select(From).MinBy(estimate => estimate.StandardError)!;
    }

    // Each option's expected net benefit at a look, in each future, at the ordinary price.
    private double[][] Benefits(int look, SpareArrays spare) =>
        expected.NetBenefit(places[look], wtp, rebate: null, spare);

    // With m the option given meanwhile, c the one chosen on stopping and p the chance that m can be withdrawn,
    //   pay-off = interim saving·P(0, τ) + p·(NB_c − NBₘ)·P(τ, H) − the research's cost.
    // This leaves out NBₘ·P(0, H), which is the same at every look, and whose rounding would decide between tied looks.
    // The choice uses only what is known at this look. It is scored by what is expected at the last one, which has
    // the same mean, so that pay-offs differ between looks only where the choices or the costs do.
    private sealed class Scoring(double[][] atLastLook, int meanwhile, double[] savings)
    {
        public double[] PayOffs(int[] chosen, ResearchWorth worth, SpareArrays spare)
        {
            double[] payOffs = spare.Take(chosen.Length);
            for (int i = 0; i < payOffs.Length; i++)
            {
                double gain = worth.Reversal * (atLastLook[chosen[i]][i] - atLastLook[meanwhile][i]);
                payOffs[i] = savings[i] * worth.PatientsMeanwhile + gain * worth.PatientsAfter - worth.ResearchCost;
            }
            return payOffs;
        }
    }

    // Rules are learnt on some of the futures and followed in all of them, from the last look back to the first.
    private sealed class Induction
    {
        private readonly Range training;

        public Induction(Range training, double[] payOffsAtLastLook, int lastLook, SpareArrays spare)
        {
            this.training = training;
            PayOffs = spare.CopyOf(payOffsAtLastLook);
            Ends = new int[PayOffs.Length];
            Ends.AsSpan().Fill(lastLook);
        }

        /// <summary>What each future pays under the rules so far.</summary>
        public double[] PayOffs { get; }

        /// <summary>The look at which it ends.</summary>
        public int[] Ends { get; }

        public StoppingRule StepBack(int look, Standings standings, double[] ifStopped)
        {
            using var spare = new SpareArrays();
            var rule = new StoppingRule(standings, spare.Difference(PayOffs, ifStopped), training);
            for (int i = 0; i < PayOffs.Length; i++)
            {
                if (rule.GoesOn(i))
                    continue;
                PayOffs[i] = ifStopped[i];
                Ends[i] = look;
            }
            return rule;
        }
    }
}
