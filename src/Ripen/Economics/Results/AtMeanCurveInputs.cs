using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// What the same draws of the models give with any uncertain ratios and times of waning at their means. The partial
/// EVPI and the one-way results share this pass over the curves, of which only what they need is kept.
/// </summary>
internal sealed class AtMeanCurveInputs
{
    // By arm, and then by endpoint.
    private readonly List<OwnPart[]> parts = [];

    public AtMeanCurveInputs(Ledger ledger, Occupancy occupancy, double severityWeight)
    {
        bool hasInputs = occupancy.Curves.Inputs.Count > 0;
        Occupancy held = hasInputs
            ? new(occupancy.Curves.Select(draws => draws.AtMeanInputs()), occupancy.Horizon, occupancy.Execution)
            : occupancy;
        IEnumerable<Accrual> Wanted(int arm) =>
            ledger.AccrualsIn(arm).SelectMany(accrual => new[] { accrual, accrual.BeforeCap() });
        var none = DrawnValues.Always(0, occupancy.Curves.Overall.Count);
        List<Dictionary<Accrual, DrawnValues>> means = [];
        for (int arm = 0; arm < ledger.Trial.Arms.Count; arm++)
        {
            held.Measure(each => each == arm ? Wanted(arm) : []);
            means.Add(MeanOutcomes.MeansIn(arm, ledger, held));
            parts.Add([.. Endpoints.All.Select(endpoint => PartOf(arm, endpoint))]);
            if (hasInputs)
                held.Forget(arm);
        }
        Means = new(ledger, [.. means]);

        OwnPart PartOf(int arm, Endpoint endpoint)
        {
            DrawnValues Own(Accrual accrual) => accrual.Curve == endpoint ? held.Drawn(arm, accrual.BeforeCap()) : none;
            ArmOutcomes outcomes = ledger.Total(arm, Own, Ledger.AtMean, severityWeight);
            return new(DrawnValues.Of(outcomes.Effects), DrawnValues.Of(outcomes.Costs));
        }
    }

    public MeanOutcomes Means { get; }

    /// <summary>What one endpoint's curve adds to an arm's net benefit at each draw, before its cap at overall survival.</summary>
    public double[] PartOfNetBenefit(int arm, Endpoint endpoint, double wtp, SpareArrays spare)
    {
        OwnPart part = parts[arm][(int)endpoint];
        double[] benefit = spare.Zeros(part.Effects.Count);
        part.Effects.AddTo(benefit, wtp);
        part.Costs.AddTo(benefit, -1);
        return benefit;
    }

    private sealed record OwnPart(DrawnValues Effects, DrawnValues Costs);
}
