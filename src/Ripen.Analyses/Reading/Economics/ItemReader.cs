using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads one of <c>economics.items</c>.</summary>
internal static class ItemReader
{
    public static EconomicItem Read(Setting keys, Trial trial, double horizon)
    {
        double? Time(Setting time) => time.Exists ? time.Time(trial.Unit) : null;

        Setting state = keys["while"];
        var item = new EconomicItem(keys["name"].Text())
        {
            Arms = keys["arms"].Exists ? [.. keys["arms"].Items.Select(arm => arm.Text())] : null,
            Cost = Cost(keys, trial.Unit),
            Utility = EconomicsReader.Optional(keys["utility"]),
            Qalys = EconomicsReader.Optional(keys["qalys"]),
            Share = EconomicsReader.Optional(keys["share"]) ?? 1,
            Rebate = keys["rebate"].Exists ? keys["rebate"].Number() : 0,
            Priced = EconomicsReader.IsOn(keys["priced"]),
            While = state.Exists && !state.IsMap ? State(state, keys["name"].Text()) : HealthState.Alive,
            Last = state.IsMap ? Time(state["last"]) : null,
            At = keys["at"].Exists ? keys["at"].Choice<Occasion>() : null,
            Every = Time(keys["every"]),
            From = Time(keys["from"]) ?? 0,
            Until = Time(keys["until"]),
        };
        return keys.Locate(() =>
        {
            ModelChecks.Check(item, horizon);
            ModelChecks.ArmsOf(item, trial);
            return item;
        });
    }

    private static HealthState State(Setting state, string item)
    {
        try
        {
            return state.Choice<HealthState>();
        }
        catch (InputException error)
        {
            string remedy = $"The item \"{item}\" could also run for {{last: 3 months}} of life.";
            throw new InputException($"{error.Message} {remedy}", error);
        }
    }

    private static Distribution? Cost(Setting keys, TimeUnit unit)
    {
        Setting cost = keys["cost"];
        if (!cost.Exists)
            return null;
        bool runs = !keys["every"].Exists && !keys["at"].Exists;
        if (!runs && Quantities.HasPeriod(cost))
            throw cost.Error("With `every` or `at`, a cost is for each dose or occasion. Remove its unit of time.");
        return cost.Rate(unit);
    }
}
