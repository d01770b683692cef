namespace Ripen.Analyses.Reading;

/// <summary>An analysis with a scenario's changes made.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Analysis">The changed copy.</param>
/// <param name="Source">The settings that it was made from.</param>
internal sealed record Scenario(string Name, AnalysisFile Analysis, Setting Source)
{
    /// <summary>Runs some part of the scenario, and adds its name to any complaint.</summary>
    public T Locate<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (InputException error)
        {
            throw new InputException($"In the scenario \"{Name}\": {error.Message}", error);
        }
    }
}

/// <summary>
/// Reads <c>scenarios</c>. Each overrides the analysis: sets of keys merge, lists are replaced, and null removes.
/// </summary>
internal static class ScenarioReader
{
    public const string BaseName = "base";

    // What all the scenarios of an analysis have in common.
    private static readonly string[] Shared = ["scenarios", "sensitivity", "seed", "report"];

    private static readonly string[] DependentDefaults = ["models", "inference", "weights"];

    private static readonly string[] Distributions =
        ["normal", "lognormal", "beta", "gamma", "inverse-gamma", "uniform", "t"];

    /// <summary>
    /// A copy of the analysis named <see cref="BaseName"/>, and then each scenario; none if there are no scenarios.
    /// Call it before any default is filled in, since a default may depend on a key that a scenario changes.
    /// </summary>
    public static List<Scenario> Read(AnalysisFile analysis)
    {
        IReadOnlyList<Setting> items = analysis.Settings["scenarios"].Items;
        if (items.Count == 0)
            return [];

        List<Scenario> scenarios = [new(BaseName, Merged(analysis, null), analysis.Settings)];
        foreach (Setting item in items)
        {
            string name = item["name"].Text();
            if (scenarios.Exists(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
                throw item["name"].Error($"That name is taken; the analysis itself is \"{BaseName}\". Choose another.");
            if (Written(item).Find(key => Shared.Contains(key.Key)) is { } shared)
                throw shared.Error($"All scenarios share `{shared.Key}`. Set it at the top of the analysis.");

            var scenario = new Scenario(name, analysis, analysis.Settings);
            scenarios.Add(scenario with { Analysis = scenario.Locate(() => Merged(analysis, item)) });
        }
        return scenarios;
    }

    /// <summary>
    /// The saved analysis has its defaults filled in, and a scenario would inherit them. Those that depend on other
    /// keys are written into any scenario whose own default differs.
    /// </summary>
    public static void KeepOwnDefaults(List<Scenario> scenarios)
    {
        Setting filled = scenarios[0].Source;
        foreach ((Setting changes, Scenario scenario) in filled["scenarios"].Items.Zip(scenarios.Skip(1)))
        {
            foreach (string key in DependentDefaults.Except(Written(changes).Select(change => change.Key)))
            {
                Setting own = scenario.Analysis.Settings[key];
                if (own.Exists && Fingerprint(own) != Fingerprint(filled[key]))
                    Copy(own, changes[key]);
            }
        }
    }

    /// <summary>A text that is the same for analyses whose chosen top-level keys hold the same.</summary>
    public static string Fingerprint(Setting settings, Func<string, bool> chosen)
    {
        IEnumerable<Setting> keys = settings.Entries.Where(key => chosen(key.Key));
        return string.Concat(keys.OrderBy(key => key.Key, StringComparer.Ordinal).Select(Fingerprint));
    }

    /// <summary>The keys of a map that stand in the file, with a value or with null.</summary>
    public static List<Setting> Written(Setting map) =>
        [.. map.Children.Where(child => child.Exists || child.Line > 0)];

    // Each text follows its length, so that no two settings run together alike.
    private static string Fingerprint(Setting setting)
    {
        string own = $"{setting.Key.Length}:{setting.Key}{setting.Value?.Length}:{setting.Value}";
        return $"{own}({string.Concat(setting.Children.Where(child => child.Exists).Select(Fingerprint))})";
    }

    private static AnalysisFile Merged(AnalysisFile analysis, Setting? changes)
    {
        var merged = new Setting(analysis.Settings.Source);
        foreach (Setting key in Written(analysis.Settings).Where(key => key.Key is not ("scenarios" or "sensitivity")))
            Copy(key, merged[key.Key]);
        foreach (Setting change in changes is null ? [] : Written(changes).Where(key => key.Key != "name"))
            Override(merged[change.Key], change, KeyOf(Keys.Root, change));
        Keys.Check(merged);
        return analysis with { Settings = merged };
    }

    private static Key? KeyOf(Key? parent, Setting setting) =>
        parent?.Children.Find(key => key.Name == setting.Key || key.Name == "*");

    private static void Override(Setting target, Setting change, Key? key)
    {
        bool isKeys = !change.IsList && Written(change).Count > 0;
        if (isKeys && target.Path == "discount" && target.Value is { } rate)
        {
            // One rate stands for both, and the one that the scenario leaves alone must keep it.
            target.Value = null;
            target["costs"].Set(rate);
            target["effects"].Set(rate);
        }
        if (!isKeys || !target.IsMap)
        {
            Copy(change, target);
            return;
        }

        // A distribution in other terms takes the place of the one given; its unit of time stays.
        bool takesQuantity = key is not null && key.Kind.Split(' ').Any(kind => kind is "quantity" or "rate");
        if (takesQuantity && (IsDistribution(target) || IsDistribution(change)) && !HasEveryKey(target, change))
        {
            foreach (Setting old in target.Entries.Where(entry => entry.Key != "per"))
                Clear(old);
        }
        foreach (Setting part in Written(change))
            Override(target[part.Key], part, KeyOf(key, part) ?? (takesQuantity ? key : null));
    }

    private static bool IsDistribution(Setting quantity) =>
        quantity.Entries.Any(part => Distributions.Contains(part.Key));

    private static bool HasEveryKey(Setting target, Setting change)
    {
        static bool Has(Setting old, Setting part) => part.IsMap ? old.IsMap && HasEveryKey(old, part) : old.Exists;
        return change.Entries.Where(part => part.Key != "per").All(part => Has(target[part.Key], part));
    }

    private static void Clear(Setting setting)
    {
        setting.Set([]);
        setting.IsList = false;
    }

    private static void Copy(Setting from, Setting into)
    {
        Clear(into);
        into.Source = from.Source;
        into.Line = from.Line;
        into.Value = from.Value;
        into.IsList = from.IsList;
        foreach (Setting child in Written(from))
            Copy(child, into.Add(child.Key));
    }
}
