using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>The decision at one rebate, with a single review.</summary>
/// <param name="Rebate">The rebate, in place of the priced items' own.</param>
/// <param name="Evpi">The value of knowing everything, per patient.</param>
/// <param name="Advice">The best follow-up under each policy of research.</param>
/// <param name="Verdict">The best policy.</param>
internal sealed record RebateValue(double Rebate, InformationValue Evpi, WaitingAdvice[] Advice, Verdict Verdict);

/// <summary>
/// How the decision depends on the price of the priced items. Net benefit is linear in that price, so the futures that
/// were simulated once serve every rebate. Nothing is computed until it is asked for.
/// </summary>
public sealed class Pricing
{
    /// <summary>Rebates are searched in whole percentages.</summary>
    internal const int Percent = 100;

    // Rebates that are valued together share one pass over the futures, and each holds a copy of one arm's.
    private const int FuturesAtOnce = 6_000_000;
    private const int AimedTries = 4;

    private readonly FollowUpValue value;
    private readonly PerfectInformation perfect;
    private readonly Execution execution;
    private readonly Outcomes means;

    internal Pricing(FollowUpValue value, PerfectInformation perfect, Execution execution)
    {
        this.value = value;
        this.perfect = perfect;
        this.execution = execution;
        means = value.Outcomes.AtMeans();
        Arm = means.PricedArm!.Value;
    }

    /// <summary>The option with the priced items.</summary>
    internal int Arm { get; }

    /// <summary>The items' own rebates as one: the share of their expected list cost that is not paid.</summary>
    internal double OwnRebate => 1 - means.Arms[Arm].Priced!.Paid[0] / means.Arms[Arm].Priced!.List[0];

    /// <summary>The break-even rebate today, at the first threshold.</summary>
    internal double BreakEvenToday => means.BreakEvenRebate(Wtp);

    /// <summary>The follow-ups and looks that were asked for.</summary>
    internal double[] Reviews => Curve.Listed;

    private Expectations Expected => value.Simulation.Expected;

    private EvsiCurve Curve => value.ByThreshold[0].Curve;

    private double Wtp => value.ByThreshold[0].Wtp;

    private Research Research => value.Research;

    private Population Population => Research.Population
        ?? throw new InputException("A verdict needs the patients whom it affects. Give the research a population.");

    /// <summary>The distribution of the break-even rebate at a review. For today's, see <see cref="Outcomes"/>.</summary>
    /// <param name="followUp">One of the follow-ups or looks that were asked for.</param>
    /// <param name="wtp">Any threshold.</param>
    public BreakEven BreakEvenAt(double followUp, double wtp)
    {
        if (!Reviews.Contains(followUp))
        {
            throw new InputException($"No review was simulated at {Words.Number(followUp)}. Add it to the follow-ups, "
                + $"or choose {Words.List(Reviews.Select(time => Words.Number(time)), "or")}.");
        }
        Require.NotNegative(wtp, "The willingness to pay");
        int look = Array.IndexOf(Expected.FollowUps, followUp);
        using var spare = new SpareArrays();
        return new(Expected.NetBenefit(look, wtp, rebate: 0, spare), Expected.ListCost(look, Arm, spare), Arm);
    }

    /// <summary>
    /// The best policy with a single review, at the first threshold, with this rebate in place of the items' own.
    /// Patients who start before the new decision get the greater of it and any interim rebate.
    /// </summary>
    public Verdict VerdictAt(double rebate) => At([Require.Finite(rebate, "The rebate")])[0].Verdict;

    /// <summary>
    /// The smallest interim rebate, in whole percentages, at which the verdict is to approve the priced option with
    /// research. It is NaN if none up to 100% would do.
    /// </summary>
    public double SmallestInterimRebate()
    {
        Population population = Population;
        if (new Offer(means, Wtp, interimRebate: null).Approved != Arm)
            return double.NaN;

        // A greater rebate helps only approval with research, so the answer can be bracketed. Each try with a plan is
        // costly, so the first few aim at where the plan's gain would suffice. The others halve the bracket.
        PlanSearch? search = Research.Looks.Count == 0 ? null : new(Expected, Research.Looks, Wtp);
        double aim = search is null ? double.NaN : Sufficient(value.Plans[0], Research.InterimRebate ?? OwnRebate);
        int tooSmall = -1;
        int enough = Percent + 1;
        for (int tries = 0; enough - tooSmall > 1; tries++)
        {
            int percent = (tooSmall + enough) / 2;
            if (tries < AimedTries && !double.IsNaN(aim))
                percent = (int)Math.Clamp(Math.Ceiling(Percent * aim), tooSmall + 1, enough - 1);
            double rebate = (double)percent / Percent;
            var offer = new Offer(means, Wtp, rebate);
            WaitingAdvice[] advice = offer.Advise(Curve, Research);
            ReviewPlan[] plans = [];
            if (search is not null)
            {
                plans = [search.Best(advice[0], offer, withBoundaries: false), value.Plans[1]];
                aim = Sufficient(plans[0], rebate);
            }
            var verdict = Verdict.Of(advice, offer.NetBenefit, value.ByThreshold[0].Ceiling.Value, population, plans);
            if (verdict.Policy == Policy.ApprovalWithResearch)
                enough = percent;
            else
                tooSmall = percent;
        }
        return enough > Percent ? double.NaN : (double)enough / Percent;
    }

    internal RebateValue[] At(IEnumerable<double> rebates) =>
        [.. rebates.Chunk(Math.Max(1, FuturesAtOnce / Expected.Count)).SelectMany(Together)];

    // The interim rebate at which a plan, valued at another, would about match its rivals:
    //   rebate + shortfall ÷ (list cost × the patients before the new decision).
    private double Sufficient(ReviewPlan approval, double rebate)
    {
        double waiting = Math.Max(value.Plans[1].Enbs, value.Advice[1].Best.Enbs);
        double shortfall = Math.Max(waiting, 2 * approval.StandardError) - approval.Enbs;
        double patients = Population.Arriving(until: approval.MeanFollowUp + Research.Lag);
        return rebate + shortfall / (means.Arms[Arm].Priced!.List[0] * patients);
    }

    // The priced arm's net benefit at a rebate r is that at the list price, plus r × the list cost. It is written
    // into the array given.
    private double[][] AtRebate(double[][] atListPrice, double[] list, double rebate, double[] into)
    {
        atListPrice[Arm].AsSpan().CopyTo(into);
        Simd.AddScaled(into, rebate, list);
        double[][] benefits = [.. atListPrice];
        benefits[Arm] = into;
        return benefits;
    }

    private RebateValue[] Together(double[] rebates)
    {
        Population population = Population;
        double[] followUps = Expected.FollowUps;
        using var spare = new SpareArrays();
        double[][] drawnAtListPrice = [.. Expected.Drawn.Select(arm => arm.NetBenefit(Wtp, rebate: 0, spare))];
        double[] drawnList = Expected.Drawn[Arm].Priced!.List;
        Choice ChoiceAt(double rebate) =>
            new(AtRebate(drawnAtListPrice, drawnList, rebate, spare.Take(Expected.Count)), Expected.AreIndependent);
        Choice[] choices = Array.ConvertAll(rebates, ChoiceAt);
        InformationValue[][] evsi = Array.ConvertAll(rebates, _ => new InformationValue[followUps.Length]);
        Execution sideBySide = Simulation.SideBySide(execution, Expected.Count);
        sideBySide.For(null, followUps.Length, look =>
        {
            using var own = new SpareArrays();
            double[][] atListPrice = Expected.NetBenefit(look, Wtp, rebate: 0, own);
            double[] list = Expected.ListCost(look, Arm, own);
            double[] scratch = own.Take(Expected.Count);
            for (int k = 0; k < rebates.Length; k++)
            {
                double[][] benefits = AtRebate(atListPrice, list, rebates[k], scratch);
                evsi[k][look] = choices[k].ValueOf(benefits, Expected.ShareNoise(look));
            }
        });

        var values = new RebateValue[rebates.Length];
        sideBySide.For(null, rebates.Length, k =>
        {
            double rebate = rebates[k];
            InformationValue ceiling = perfect.OfCurves(choices[k], Wtp, rebate);
            double? interim = Research.InterimRebate is { } agreed ? Math.Max(agreed, rebate) : null;
            var offer = new Offer(means.AtRebate(rebate), Wtp, interim);
            WaitingAdvice[] advice = offer.Advise(new(followUps, evsi[k], ceiling, Reviews), Research);
            var verdict = Verdict.Of(advice, offer.NetBenefit, ceiling.Value, population);
            values[k] = new(rebate, perfect.OfEverything(ceiling, Wtp, rebate), advice, verdict);
        });
        return values;
    }
}
