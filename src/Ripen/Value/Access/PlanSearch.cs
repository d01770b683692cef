using Ripen.Economics;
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

    // At each look, each option's expected net benefit in each future, at the ordinary price.
    private readonly double[][][] benefits;
    private readonly ArmOutcomes[] atLastLook;

    /// <param name="expected">The futures.</param>
    /// <param name="looks">The times of the looks, rising. Each is among the futures' follow-ups.</param>
    /// <param name="wtp">The threshold.</param>
    public PlanSearch(Expectations expected, IReadOnlyList<double> looks, double wtp)
    {
        this.looks = looks;
        int[] places = [.. looks.Select(time => Array.IndexOf(expected.FollowUps, time))];
        benefits = Array.ConvertAll(places, place => expected.NetBenefit(place, wtp));
        atLastLook = expected.After(places[^1]);
    }

    private int Futures => atLastLook[0].Draws;

    /// <param name="advice">The policy, with the worth of stopping at any fixed time.</param>
    /// <param name="offer">The price and the interim rebate.</param>
    public ReviewPlan Best(WaitingAdvice advice, Offer offer)
    {
        int meanwhile = ResearchWorth.Meanwhile(offer.NetBenefit, advice.Policy);
        ResearchWorth[] worths = [.. looks.Select(advice.WorthOf)];
        int last = looks.Count - 1;
        double[] payOffs = PayOffs(Standings.LeadersOf(benefits[last]), worths[last], meanwhile, offer);
        int bestLook = Decision.BestOf(Array.ConvertAll(worths, static worth => worth.Enbs));
        double[] atBestLook = payOffs;

        int half = Replicates.Start(Replicates.Count / 2, Futures);
        var fromFirstHalf = new Induction(..half, payOffs, last);
        var fromSecondHalf = new Induction(half.., payOffs, last);
        var fromAll = new Induction(.., payOffs, last);
        var boundaries = new (double Lower, double Upper)[looks.Count];
        boundaries[last] = (double.NaN, double.NaN);
        for (int look = last - 1; look >= 0; look--)
        {
            var standings = new Standings(benefits[look], benefits[last], meanwhile);
            payOffs = PayOffs(standings.Leaders, worths[look], meanwhile, offer);
            if (look == bestLook)
                atBestLook = payOffs;
            fromFirstHalf.StepBack(look, standings, payOffs);
            fromSecondHalf.StepBack(look, standings, payOffs);
            StoppingRule rule = fromAll.StepBack(look, standings, payOffs);
            boundaries[look] = (rule.Lower, rule.Upper);
        }

        // The plan's ENBS is that of its best look as a fixed wait, which is known more precisely, plus what the
        // freedom to stop elsewhere adds in the same futures.
        var added = new double[Futures];
        var stops = new double[looks.Count];
        for (int i = 0; i < added.Length; i++)
        {
            Induction unseen = i < half ? fromSecondHalf : fromFirstHalf;
            added[i] = unseen.PayOffs[i] - atBestLook[i];
            stops[unseen.Ends[i]]++;
        }
        double enbs = worths[bestLook].Enbs + Statistics.Mean(added);
        double error = double.Hypot(worths[bestLook].StandardError, Replicates.StandardError(added));
        return new(advice.Policy, enbs, error, [.. looks.Select(Planned)]);

        PlannedLook Planned(double time, int look) =>
            new(time, stops[look] / Futures, boundaries[look].Lower, boundaries[look].Upper);
    }

    // With m the option given meanwhile, c the one chosen on stopping and p the chance that m can be withdrawn,
    //   pay-off = (NBₘ + interim saving)·P(0, τ) + (p·NB_c + (1 − p)·NBₘ)·P(τ, H) − the research's cost.
    // The choice uses only what is known at this look. It is scored by what is expected at the last one, which has
    // the same mean, so that pay-offs differ between looks only where the choices or the costs do.
    private double[] PayOffs(int[] chosen, ResearchWorth worth, int meanwhile, Offer offer)
    {
        double[][] benefit = benefits[^1];
        bool isApproved = worth.Policy == ResearchPolicy.ApprovalWithResearch;
        var payOffs = new double[Futures];
        for (int i = 0; i < payOffs.Length; i++)
        {
            double given = benefit[meanwhile][i];
            double saving = isApproved ? offer.SavingAt(atLastLook[meanwhile], i) : 0;
            double after = worth.Reversal * benefit[chosen[i]][i] + (1 - worth.Reversal) * given;
            payOffs[i] = (given + saving) * worth.PatientsMeanwhile + after * worth.PatientsAfter - worth.ResearchCost;
        }
        return payOffs;
    }

    // Rules are learnt on some of the futures and followed in all of them, from the last look back to the first.
    private sealed class Induction
    {
        private readonly Range training;

        public Induction(Range training, double[] payOffsAtLastLook, int lastLook)
        {
            this.training = training;
            PayOffs = payOffsAtLastLook.AsSpan().ToArray();
            Ends = new int[PayOffs.Length];
            Ends.AsSpan().Fill(lastLook);
        }

        /// <summary>What each future pays under the rules so far.</summary>
        public double[] PayOffs { get; }

        /// <summary>The look at which it ends.</summary>
        public int[] Ends { get; }

        public StoppingRule StepBack(int look, Standings standings, double[] ifStopped)
        {
            var rule = new StoppingRule(standings, ArmOutcomes.Difference(PayOffs, ifStopped), training);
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
