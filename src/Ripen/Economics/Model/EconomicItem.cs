using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>The patients to whom a running or repeated item applies.</summary>
public enum HealthState
{
    /// <summary>Everyone alive.</summary>
    Alive,

    /// <summary>The lesser of progression-free and overall survival.</summary>
    ProgressionFree,

    /// <summary>Those alive who are no longer progression-free.</summary>
    Progressed,

    /// <summary>The lesser of time on treatment and overall survival. Progression does not cap it.</summary>
    OnTreatment,
}

/// <summary>When a one-off item falls due.</summary>
public enum Occasion
{
    /// <summary>At the item's <see cref="EconomicItem.From"/>, for those then alive.</summary>
    Start,

    /// <summary>On leaving the progression-free state, for any reason.</summary>
    Progression,

    /// <summary>At death.</summary>
    Death,
}

/// <summary>
/// One line of an economic model: a drug, a side effect, later care, or a change in utility. It runs
/// <see cref="While"/> patients are in a state, or falls due once <see cref="At"/> an occasion. Times are in the
/// trial's unit. An uncertain amount takes one value in all the item's arms.
/// </summary>
/// <param name="Name">Its name in results, which no other item may have.</param>
public sealed record EconomicItem(string Name)
{
    /// <summary>The arms to which it applies; null for all.</summary>
    public IReadOnlyList<string>? Arms { get; init; }

    /// <summary>The cost of each dose or occasion; for an item with neither, of each unit of time.</summary>
    public Distribution? Cost { get; init; }

    /// <summary>What it adds to the utility of the time in its state; negative for a loss.</summary>
    public Distribution? Utility { get; init; }

    /// <summary>The QALYs that each dose or occasion adds; negative for a loss.</summary>
    public Distribution? Qalys { get; init; }

    /// <summary>The share of patients to whom it applies, which multiplies the whole item.</summary>
    public Distribution Share { get; init; } = 1;

    /// <summary>The share of its cost that is not paid.</summary>
    public double Rebate { get; init; }

    /// <summary>
    /// Whether its price is open to negotiation. Priced items must all belong to the same single arm.
    /// </summary>
    public bool Priced { get; init; }

    /// <summary>The state in which it runs.</summary>
    public HealthState While { get; init; }

    /// <summary>In place of a state: it runs for this long before death.</summary>
    public double? Last { get; init; }

    /// <summary>The occasion of a one-off item.</summary>
    public Occasion? At { get; init; }

    /// <summary>
    /// The time between doses. The first is at <see cref="From"/>, and the last strictly before the end.
    /// </summary>
    public double? Every { get; init; }

    /// <summary>When it starts to apply.</summary>
    public double From { get; init; }

    /// <summary>When it stops, if that is before the horizon.</summary>
    public double? Until { get; init; }

    /// <summary>
    /// For an item made from a utility or cost by state, the key that gave it, which names its input.
    /// </summary>
    internal string? Key { get; init; }

    internal bool NeedsProgression =>
        At == Occasion.Progression || While is HealthState.ProgressionFree or HealthState.Progressed;

    internal bool NeedsTreatment => While == HealthState.OnTreatment;
}
