using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>
/// A model's outcomes averaged over the draws of the curves, at any values of its inputs. They are linear in the
/// accruals, so the accruals' means are all that is needed.
/// </summary>
internal sealed class MeanOutcomes
{
    private readonly Ledger ledger;
    private readonly Dictionary<Accrual, DrawnValues>[] means;

    /// <param name="ledger">The model.</param>
    /// <param name="means">What <see cref="MeansIn"/> gives for each arm.</param>
    public MeanOutcomes(Ledger ledger, Dictionary<Accrual, DrawnValues>[] means)
    {
        this.ledger = ledger;
        this.means = means;
    }

    public static MeanOutcomes Of(Ledger ledger, Occupancy occupancy)
    {
        occupancy.Measure(ledger.AccrualsIn);
        return new(ledger, [.. ledger.Trial.Arms.Select((_, arm) => MeansIn(arm, ledger, occupancy))]);
    }

    /// <summary>The means of an arm's measured accruals.</summary>
    public static Dictionary<Accrual, DrawnValues> MeansIn(int arm, Ledger ledger, Occupancy occupancy) => ledger
        .AccrualsIn(arm)
        .ToDictionary(accrual => accrual, accrual => DrawnValues.Always(occupancy.Drawn(arm, accrual).Mean));

    /// <summary>An arm's mean accruals, each as a single draw.</summary>
    public Func<Accrual, DrawnValues> Accrued(int arm) => accrual => means[arm][accrual];

    public Shortfall ShortfallAt(Func<EconomicInput, double> value) =>
        ledger.ShortfallOf(ledger.Total(0, Accrued(0), value, severityWeight: 1).Effects[0]);

    /// <summary>The outcomes as a single draw, with the severity weight that these values would give.</summary>
    public Outcomes At(Func<EconomicInput, double> value)
    {
        double weight = ShortfallAt(value).Weight;
        return ledger.OutcomesOf(arm => ledger.Total(arm, Accrued(arm), value, weight), weight);
    }

    /// <summary>What a term comes to in an arm, after its share and rebate and before any severity weight.</summary>
    public double Of(Term term, int arm)
    {
        var total = new double[1];
        if (term.Arms.Contains(arm))
            term.AddTo(total, term.Amount.Quantity.Mean * term.Share.Quantity.Mean * term.AfterRebate, Accrued(arm));
        return total[0];
    }
}
