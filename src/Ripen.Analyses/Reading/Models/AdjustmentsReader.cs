using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads what is done to the fitted curves: <c>waning</c>, <c>background</c> and <c>comparators</c>.</summary>
internal static class AdjustmentsReader
{
    private const double OldestAge = 130;

    public static Waning? Waning(Setting settings, TimeUnit unit)
    {
        Setting waning = settings["waning"];
        if (!waning.Exists)
            return null;
        if (waning["to"].Exists && waning["over"].Exists)
            throw waning["over"].Error("Waning has an end, `to`, or a length, `over`, but not both. Remove one.");
        if (!waning["to"].Exists && !waning["over"].Exists)
            throw waning["to"].Error("Give the time when the effect has gone, or with `over` how long that takes.");

        Distribution from = waning["from"].UncertainTime(unit);
        WaningScale scale = waning["scale"].Or("log-ratio").Choice<WaningScale>();
        return waning.Locate(() => waning["to"].Exists
            ? Curves.Waning.Between(from, waning["to"].UncertainTime(unit), scale)
            : Curves.Waning.Over(from, waning["over"].UncertainTime(unit), scale));
    }

    public static Background? Background(AnalysisFile analysis, Report report)
    {
        Setting background = analysis.Settings["background"];
        if (!background.Exists)
            return null;

        // Drift's hazard already holds deaths from all causes, so adding the population's would count some twice.
        string usualUse = DriftReader.IsAmongModels(analysis.Settings) ? "floor" : "after-trial";
        var read = new Background(LifeTableReader.Read(background, analysis, report))
        {
            Age = background["age"].Exists ? background["age"].Number(0, OldestAge) : null,
            Male = background["male"].Exists ? background["male"].Number(0, 1) : null,
            Mix = background["mix"].Or("static").Choice<BackgroundMix>(),
            Apply = background["apply"].Or(usualUse).Choice<BackgroundUse>(),
        };
        Setting ratio = background["ratio"];
        if (!ratio.Exists)
            return read;
        if (read.Apply == BackgroundUse.None)
            throw ratio.Error("With `apply: none` the life table joins no curve, so a ratio would do nothing.");
        Distribution multiple = ratio.Quantity();
        return read with { Ratio = ratio.Locate(() => CurveInput.RequireRatio(multiple, "The mortality ratio")) };
    }

    public static Comparator[] Comparators(Setting settings, Trial trial) =>
        [.. settings["comparators"].Items.Select(item => Comparator(item, settings["trial"], trial))];

    private static Comparator Comparator(Setting item, Setting trialKeys, Trial trial)
    {
        string name = item["name"].Text();
        string? control = trialKeys.IsMap ? trialKeys["control"].Value : null;
        bool isControl = name.Equals(control, StringComparison.OrdinalIgnoreCase);

        // With one arm in the trial there is no choice.
        Arm[] withPatients = [.. trial.Arms.Where(arm => arm.HasPatients)];
        string versus = (withPatients is [Arm only] ? item["versus"].Or(only.Name) : item["versus"]).Text();

        Setting ratio = item["hazard-ratio"];
        string[] endpoints = [Endpoint.Overall.Key(), Endpoint.Progression.Key(), Endpoint.Treatment.Key()];
        if (!ratio.IsMap || !ratio.Entries.Any(entry => endpoints.Contains(entry.Key)))
            return ratio.Locate(() => new Comparator(name, versus, ratio.Quantity()) { IsControl = isControl });

        if (ratio.Entries.FirstOrDefault(entry => !endpoints.Contains(entry.Key)) is { } stray)
            throw stray.Error($"Ratios by endpoint go under {Words.List(endpoints)}.");
        Distribution overall = ratio[Endpoint.Overall.Key()].Quantity();
        Distribution? progression = Given(ratio[Endpoint.Progression.Key()]);
        Distribution? treatment = Given(ratio[Endpoint.Treatment.Key()]);
        Comparator ByEndpoint() => new(name, versus, overall, progression, treatment) { IsControl = isControl };
        return ratio.Locate(ByEndpoint);
    }

    private static Distribution? Given(Setting quantity) => quantity.Exists ? quantity.Quantity() : null;
}
