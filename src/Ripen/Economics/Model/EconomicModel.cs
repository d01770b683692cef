using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// An arm's costs, each a number or a distribution. Running costs are for each unit of the trial's time.
/// </summary>
public sealed record ArmCosts
{
    /// <summary>Paid once, at time 0.</summary>
    public Distribution? Start { get; init; }

    /// <summary>Running, while alive.</summary>
    public Distribution? Alive { get; init; }

    /// <summary>Running, before progression.</summary>
    public Distribution? ProgressionFree { get; init; }

    /// <summary>Running, after progression.</summary>
    public Distribution? Progressed { get; init; }

    /// <summary>Paid once, at a death within the horizon.</summary>
    public Distribution? Death { get; init; }

    /// <summary>The same costs as items, for one arm or, with none named, for all.</summary>
    internal IEnumerable<EconomicItem> AsItems(string? arm)
    {
        EconomicItem[] items =
        [
            new("start") { Cost = Start, At = Occasion.Start },
            new("alive") { Cost = Alive },
            new("progression-free") { Cost = ProgressionFree, While = HealthState.ProgressionFree },
            new("progressed") { Cost = Progressed, While = HealthState.Progressed },
            new("death") { Cost = Death, At = Occasion.Death },
        ];
        return items
            .Where(item => item.Cost is not null)
            .Select(item => item with { Arms = arm is null ? null : [arm], Key = $"costs.{arm ?? "all"}.{item.Name}" });
    }
}

/// <summary>
/// A partitioned-survival model in continuous time. Each utility and cost is a number or a distribution, independent
/// of the others. Those by state are shorthand for <see cref="Items"/>, and add to them.
/// </summary>
/// <param name="Horizon">The end of the model, in the trial's unit.</param>
public sealed record EconomicModel(double Horizon)
{
    /// <summary>
    /// The utility of a year alive, and 1 if no utility is given. Give either this or the two by state.
    /// </summary>
    public Distribution? UtilityAlive { get; init; }

    /// <summary>The utility of a year before progression.</summary>
    public Distribution? UtilityProgressionFree { get; init; }

    /// <summary>The utility of a year after progression.</summary>
    public Distribution? UtilityProgressed { get; init; }

    /// <summary>The costs of every arm. An uncertain one takes the same value in all of them.</summary>
    public ArmCosts Costs { get; init; } = new();

    /// <summary>Further costs, by the arm's name.</summary>
    public IReadOnlyDictionary<string, ArmCosts> CostsByArm { get; init; } = new Dictionary<string, ArmCosts>();

    /// <summary>Drugs, side effects, later care, and utilities by arm or by time to death.</summary>
    public IReadOnlyList<EconomicItem> Items { get; init; } = [];

    /// <summary>
    /// Makes every utility fall with age as the general population's does. One-off QALYs stay as given.
    /// </summary>
    public UtilityByAge? UtilityByAge { get; init; }

    /// <summary>The weight on QALYs in net benefit and ICERs; null for none.</summary>
    public Severity? Severity { get; init; }

    /// <summary>
    /// The general population, which gives the QALY shortfall, and the age and sex for <see cref="UtilityByAge"/>.
    /// It leaves the curves alone: their background mortality is an option of the fit.
    /// </summary>
    public Background? Background { get; init; }

    /// <summary>The annual discount rate for costs.</summary>
    public double DiscountCosts { get; init; }

    /// <summary>The annual discount rate for effects.</summary>
    public double DiscountEffects { get; init; }

    /// <summary>The endpoints that its items read, overall survival first.</summary>
    internal Endpoint[] Endpoints => Array.FindAll(Trials.Endpoints.All, Needs);

    /// <summary>
    /// The whole model as items: the utilities by state, the costs by state, and then <see cref="Items"/>.
    /// </summary>
    internal List<EconomicItem> AllItems()
    {
        List<EconomicItem> items = UtilityProgressionFree is null && UtilityProgressed is null
            ? [Utility(HealthState.Alive, UtilityAlive ?? 1)]
            : [
                Utility(HealthState.ProgressionFree, UtilityProgressionFree),
                Utility(HealthState.Progressed, UtilityProgressed),
            ];
        items.AddRange(Costs.AsItems(arm: null));
        foreach (string arm in CostsByArm.Keys.Order(StringComparer.Ordinal))
            items.AddRange(CostsByArm[arm].AsItems(arm));
        items.AddRange(Items);
        return items;
    }

    /// <summary>The first item that depends on this endpoint beside overall survival; null if none does.</summary>
    internal EconomicItem? FirstToNeed(Endpoint endpoint) =>
        AllItems().Find(item => endpoint == Endpoint.Progression ? item.NeedsProgression : item.NeedsTreatment);

    internal bool Needs(Endpoint endpoint) => endpoint == Endpoint.Overall || FirstToNeed(endpoint) is not null;

    private static EconomicItem Utility(HealthState state, Distribution? utility) =>
        new(Words.Key(state)) { Utility = utility, While = state, Key = $"utility.{Words.Key(state)}" };
}
