using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>Refuses an economic model that cannot be meant, and names the item at fault.</summary>
internal static class ModelChecks
{
    private const double MostDoses = 1e6;
    private const double FullHealth = 1 + 1e-9;

    /// <summary>The checks that need no trial.</summary>
    public static void Check(EconomicModel model)
    {
        Require.Positive(model.Horizon, "The horizon");
        Require.Between(model.DiscountCosts, 0, 1, "The discount rate");
        Require.Between(model.DiscountEffects, 0, 1, "The discount rate");
        bool byState = model.UtilityProgressionFree is not null || model.UtilityProgressed is not null;
        bool bothStates = model.UtilityProgressionFree is not null && model.UtilityProgressed is not null;
        if (byState && (!bothStates || model.UtilityAlive is not null))
            throw new InputException("Give the utility for `alive`, or for both `progression-free` and `progressed`.");
        if (model.Severity == Severity.Nice && model.Background is null)
        {
            throw new InputException("NICE's severity weight compares the patients with the general population, so it "
                + "needs a life table: add `background`, with `apply: none` if the curves are to be left alone.");
        }

        foreach (EconomicItem item in model.AllItems())
            Check(item, model.Horizon);
        HashSet<string> names = [];
        if (model.Items.FirstOrDefault(item => !names.Add(item.Name)) is { } repeated)
            throw new InputException($"Two items are named \"{repeated.Name}\". Give each its own `name`.");
    }

    public static void Check(EconomicItem item, double horizon)
    {
        if (string.IsNullOrWhiteSpace(item.Name))
            throw new InputException("Every item needs a `name`.");
        CheckAmounts(item);
        CheckTiming(item, horizon);
        if (item.Arms is { Count: 0 })
            throw Fault(item, "has an empty list of `arms`. Name its arms, or leave the key out for all of them.");
        if (item.Priced && item.Cost is null)
            throw Fault(item, "is `priced`, but has no `cost`.");
    }

    /// <summary>The places of the arms to which an item applies.</summary>
    public static int[] ArmsOf(EconomicItem item, Trial trial)
    {
        try
        {
            return [.. item.Arms?.Select(trial.IndexOf).Distinct() ?? Enumerable.Range(0, trial.Arms.Count)];
        }
        catch (InputException error)
        {
            throw new InputException($"{Subject(item)} names an unknown arm. {error.Message}", error);
        }
    }

    /// <summary>The checks against a trial's arms; gives the doubts that remain.</summary>
    public static List<Note> Check(EconomicModel model, Trial trial)
    {
        List<EconomicItem> items = model.AllItems();
        List<EconomicItem> priced = items.FindAll(item => item.Priced);
        IEnumerable<int> pricedPlaces = priced.SelectMany(item => ArmsOf(item, trial)).Distinct();
        string[] pricedArms = [.. pricedPlaces.Select(arm => trial.Arms[arm].Name)];
        if (pricedArms.Length > 1)
        {
            string names = Words.List(priced.Select(item => $"\"{item.Name}\""));
            throw new InputException($"Priced items must all belong to one arm, but those marked `priced` ({names}) "
                + $"apply to {Words.List(pricedArms)}. Give each the same single arm under `arms`.");
        }
        for (int arm = 0; arm < trial.Arms.Count; arm++)
        {
            bool IsUtilityHere(EconomicItem item) => item.Utility is not null && ArmsOf(item, trial).Contains(arm);
            List<EconomicItem> utilities = items.FindAll(IsUtilityHere);
            CheckTotalUtility(utilities, trial.Arms[arm].Name, model.Horizon);
        }
        return [.. items.SelectMany(item => Doubts(item, model.Horizon))];
    }

    /// <summary>
    /// Refuses a model that depends on an endpoint which the trial lacks, and names the key that gives it.
    /// </summary>
    public static void RequireEndpoints(EconomicModel model, Trial trial)
    {
        foreach (Endpoint endpoint in Endpoints.Secondary)
        {
            if (trial.Has(endpoint) || model.FirstToNeed(endpoint) is not { } item)
                continue;
            string stem = endpoint == Endpoint.Progression ? "pfs" : "ttd";
            string columns = $"{{time: {stem}_time, event: {stem}_event}}";
            throw Fault(item, $"depends on {endpoint.Describe()}, which the trial lacks. Add `trial.{endpoint.Key()}`, "
                + $"as in {columns}, or use `alive`.");
        }
    }

    /// <summary>"The item "drug"", or for one made from a key, "`utility.alive`".</summary>
    public static string Subject(EconomicItem item) => item.Key is null ? $"The item \"{item.Name}\"" : $"`{item.Key}`";

    private static InputException Fault(EconomicItem item, string problem) => new($"{Subject(item)} {problem}");

    private static void CheckAmounts(EconomicItem item)
    {
        if ((item.Cost ?? item.Utility ?? item.Qalys) is null)
            throw Fault(item, "has no `cost`, `utility` or `qalys`. Give one, or remove the item.");
        foreach (Distribution? amount in new[] { item.Cost, item.Utility, item.Qalys, item.Share })
        {
            if (amount is not null && !double.IsFinite(amount.StandardDeviation))
                throw Fault(item, $"uses {amount}, which has no finite variance. Use a lighter tail.");
        }
        if (item.Utility?.Mean > FullHealth)
        {
            string utility = Words.Number(item.Utility.Mean);
            throw Fault(item, $"has a utility of {utility}, above 1, which is full health. Write 80% as 0.8.");
        }
        const string Range = "but it must be between 0 and 1: write 30% as 0.3";
        if (item.Share.Mean is < 0 or > 1)
            throw Fault(item, $"has a `share` of {Words.Number(item.Share.Mean)}, {Range}.");
        if (item.Rebate is not (>= 0 and <= 1))
            throw Fault(item, $"has a `rebate` of {Words.Exact(item.Rebate)}, {Range}.");
        if (item.Rebate > 0 && item.Cost is null)
            throw Fault(item, "has a `rebate`, but no `cost`.");
    }

    private static void CheckTiming(EconomicItem item, double horizon)
    {
        Require.NotNegative(item.From, $"The start of \"{item.Name}\"");
        Require.Positive(item.Last ?? 1, $"The time before death of \"{item.Name}\"");
        Require.Positive(item.Every ?? 1, $"The time between doses of \"{item.Name}\"");
        if (item.Until is { } until && !(until > item.From))
            throw Fault(item, $"stops at {Words.Number(until)}, but `until` must come after `from`.");
        if (item.Last is not null && item.While != HealthState.Alive)
            throw Fault(item, "runs both in a state and in the last part of life. Keep one of them.");
        if ((Math.Min(item.Until ?? horizon, horizon) - item.From) / item.Every > MostDoses)
            throw Fault(item, "has over a million doses. Check the unit of `every`, or make it a running cost.");
        if (item.Every is not null && (item.Cost ?? item.Qalys) is null)
            throw Fault(item, "has `every`, but no `cost` or `qalys` to repeat; a `utility` runs all the time.");

        bool runs = item.While != HealthState.Alive || item.Last is not null || item.Every is not null;
        if (item.At is not null && runs)
            throw Fault(item, "has `at`, so it cannot also have `while` or `every`. Make it two items.");
        if (item.At is not null && item.Utility is not null)
            throw Fault(item, "has `at`, so a `utility` has no time to run. Give the whole gain or loss as `qalys`.");
        if (item.Qalys is not null && item.At is null && item.Every is null)
            throw Fault(item, "has `qalys`, which fall due once. Add `at`, or give a `utility` for its time.");
    }

    // Utilities add up, so each patient's total is checked: in each state, on and off treatment, near death and not.
    private static void CheckTotalUtility(List<EconomicItem> utilities, string arm, double horizon)
    {
        IEnumerable<double> changes = utilities.SelectMany(item => new[] { item.From, item.Until ?? 0 });
        double[] timesLeft = [.. utilities.Select(item => item.Last ?? double.PositiveInfinity).Distinct()];
        IEnumerable<List<EconomicItem>> combinations =
            from time in changes.Where(time => time < horizon).Distinct()
            from state in new[] { HealthState.ProgressionFree, HealthState.Progressed }
            from treated in new[] { false, true }
            from left in timesLeft
            select utilities.FindAll(item => Applies(item, time, state, treated, left));
        foreach (List<EconomicItem> applying in combinations)
        {
            double total = applying.Sum(item => item.Share.Mean * item.Utility!.Mean);
            if (total <= FullHealth)
                continue;
            string parts = Words.List(applying.Select(item => $"\"{item.Name}\" ({Words.Number(item.Utility!.Mean)})"));
            throw new InputException($"In {arm}, the utilities {parts} add up to {Words.Number(total)}, above 1, which "
                + "is full health. An item's utility adds to the state's: give the difference, or set `utility: "
                + "{alive: 0}`.");
        }
    }

    private static bool Applies(EconomicItem item, double time, HealthState state, bool treated, double timeLeft)
    {
        bool inWindow = item.From <= time && !(time >= item.Until);
        bool inState = item.While == HealthState.Alive || item.While == state || (item.NeedsTreatment && treated);
        return inWindow && inState && !(timeLeft > item.Last);
    }

    private static IEnumerable<Note> Doubts(EconomicItem item, double horizon)
    {
        const double Tail = 0.025;
        if (item.From >= horizon)
            yield return Note.Warning($"{Subject(item)} starts at or after the horizon, so it counts for nothing.");
        if (item.Utility is { IsFixed: false } utility && utility.Cdf(1) < 1 - Tail)
        {
            yield return Note.Warning($"{Subject(item)} has a utility above 1, which is full health, in "
                + $"{Words.Percent(1 - utility.Cdf(1))} of draws. A beta distribution stays below 1.");
        }
        if (!item.Share.IsFixed && item.Share.Cdf(1) - item.Share.Cdf(0) < 1 - Tail)
            yield return Note.Warning($"{Subject(item)} has a share outside 0 to 1 in many draws. Use a beta.");
    }
}
