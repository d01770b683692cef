using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>The costs of an arm, each a number or a distribution. Running costs are for each unit of the trial's time.</summary>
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
}

/// <summary>A partitioned-survival model in continuous time. Each utility and cost is a number or a distribution, independent of the others.</summary>
/// <param name="Horizon">The end of the model, in the trial's unit.</param>
public sealed record EconomicModel(double Horizon)
{
    /// <summary>The utility of a year alive, and 1 if no utility is given. Give either this or the two by state.</summary>
    public Distribution? UtilityAlive { get; init; }

    /// <summary>The utility of a year before progression.</summary>
    public Distribution? UtilityProgressionFree { get; init; }

    /// <summary>The utility of a year after progression.</summary>
    public Distribution? UtilityProgressed { get; init; }

    /// <summary>The costs of every arm. An uncertain one takes the same value in all of them.</summary>
    public ArmCosts Costs { get; init; } = new();

    /// <summary>Further costs, by the arm's name.</summary>
    public IReadOnlyDictionary<string, ArmCosts> CostsByArm { get; init; } = new Dictionary<string, ArmCosts>();

    /// <summary>The annual discount rate for costs.</summary>
    public double DiscountCosts { get; init; }

    /// <summary>The annual discount rate for effects.</summary>
    public double DiscountEffects { get; init; }

    /// <summary>Whether it tells progression-free time from progressed time.</summary>
    internal bool HasStates => (UtilityProgressionFree ?? UtilityProgressed) is not null || CostsByArm.Values.Append(Costs).Any(costs => (costs.ProgressionFree ?? costs.Progressed) is not null);
}
