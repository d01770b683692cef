using Ripen.Analyses.Reading;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>What the futures say of the price, worked out once for the sentences, tables and charts that show it.</summary>
internal sealed class PriceReview
{
    private readonly Dictionary<(double FollowUp, double Wtp), BreakEven> breakEvens = [];

    public PriceReview(Pricing pricing, ReviewCalendar calendar)
    {
        Pricing = pricing;
        Calendar = calendar;
        Map = new(pricing);
        SmallestInterimRebate = pricing.SmallestInterimRebate();
    }

    public Pricing Pricing { get; }

    public ReviewCalendar Calendar { get; }

    public RebateMap Map { get; }

    /// <inheritdoc cref="Pricing.SmallestInterimRebate"/>
    public double SmallestInterimRebate { get; }

    public BreakEven BreakEvenAt(double followUp, double wtp)
    {
        if (!breakEvens.ContainsKey((followUp, wtp)))
            breakEvens[(followUp, wtp)] = Pricing.BreakEvenAt(followUp, wtp);
        return breakEvens[(followUp, wtp)];
    }

    /// <summary>The policy as it bears on the priced option, for which adopting a rival is a rejection.</summary>
    public Policy PolicyOf(Verdict verdict)
    {
        bool adoptsRival = verdict.Policy == Policy.Adopt && verdict.Option != Pricing.Arm && Pricing.Arm != 0;
        return adoptsRival ? Policy.Reject : verdict.Policy;
    }
}
