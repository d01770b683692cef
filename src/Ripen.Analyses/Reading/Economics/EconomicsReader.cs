using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads <c>economics</c> and <c>discount</c>.</summary>
internal static class EconomicsReader
{
    /// <summary>The annual rate for <c>costs</c> or for <c>effects</c>.</summary>
    public static double Discount(Setting settings, string kind) => (settings["discount"].IsMap ? settings["discount"][kind] : settings["discount"]).Or("0") is var rate && rate.Number(0) < 1
        ? rate.Number()
        : throw rate.Error("It must be an annual rate below 1: write 3.5% as 0.035.");

    public static EconomicModel Read(Setting settings, Trial trial, double horizon)
    {
        Setting economics = settings["economics"], utility = economics["utility"];
        Dictionary<string, ArmCosts> byArm = [];
        foreach (Setting arm in economics["costs"].Entries.Where(entry => entry.Key != "all"))
        {
            if (!byArm.TryAdd(trial.Arms[arm.Locate(() => trial.IndexOf(arm.Key))].Name, Costs(arm)))
                throw arm.Error("That arm's costs are given twice; keep one set.");
        }
        var model = new EconomicModel(horizon)
        {
            UtilityAlive = utility.Exists ? Optional(utility["alive"]) : utility["alive"].Or("1").Quantity(),
            UtilityProgressionFree = Optional(utility["progression-free"]),
            UtilityProgressed = Optional(utility["progressed"]),
            Costs = Costs(economics["costs"]["all"]),
            CostsByArm = byArm,
            DiscountCosts = Discount(settings, "costs"),
            DiscountEffects = Discount(settings, "effects"),
        };
        return !model.HasStates || trial.HasProgression
            ? model
            : throw economics.Error("It tells progression-free time from progressed time, so the trial needs `progression`, as in {time: pfs_time, event: pfs_event}. Or use `alive` alone.");
    }

    private static Distribution? Optional(Setting quantity) => quantity.Exists ? quantity.Quantity() : null;

    private static ArmCosts Costs(Setting costs) => new()
    {
        Start = Optional(costs["start"]),
        Alive = Optional(costs["alive"]),
        ProgressionFree = Optional(costs["progression-free"]),
        Progressed = Optional(costs["progressed"]),
        Death = Optional(costs["death"]),
    };
}
