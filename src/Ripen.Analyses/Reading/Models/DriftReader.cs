using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads <c>drift</c>, the changes to that model's prior, and makes it the default of version 2.</summary>
internal static class DriftReader
{
    /// <summary>The keys, in the notation of <see cref="Keys"/>.</summary>
    public const string Outline = """
        drift | keys | Changes to the prior of the drift model. Whatever is left out stays as it was learnt from past trials.
          trend | keys | The 95% limits of the hazard at twice the length of the data, as a multiple of the hazard at their end. | as learnt
            lower | number | The lower limit, such as 0.5.
            upper | number | The upper limit, such as 1.2.
          hazard-ratio | number | Before the trial, the hazard ratio at any one time was 95% sure to lie between this and its inverse. | as learnt
          persistence | number | The share of the log hazard ratio that is expected to remain each time follow-up doubles. | as learnt
          age | number | The patients' age at time 0, for old-age mortality where there is no life table. | the trial's mean, or 60
          endpoint | overall/progression/treatment | What the trial's main times measure. | from `PARAMCD` or the time column's name, or overall
        """;

    // The usual codes of times to progression, relapse, failure, or the end of treatment.
    private const string ProgressionCodes =
        "pfs rpfs ipfs dfs idfs ddfs efs rfs drfs dmfs mfs ffs lfs ttp ttr ttf dor "
        + "ttd tot ttdisc ttnt progression relapse recurrence";

    /// <summary>
    /// Where a file of version 2 names no models, fills in drift and the seven families, with all the weight on drift.
    /// A criterion in <c>weights</c> asks for the families to be averaged by it, as in version 1.
    /// </summary>
    public static void FillInDefault(AnalysisFile analysis)
    {
        Setting weights = analysis.Settings["weights"];
        if (analysis.Version < 2 || analysis.Settings["models"].Exists || (weights.Exists && !weights.IsMap))
            return;
        analysis.Settings["models"].Or([DriftStructure.Family, .. Model.Standard.Select(model => model.Family)]);
        if (!weights.Exists)
            weights[DriftStructure.Family].Or("1");
    }

    public static bool IsAmongModels(Setting settings) => settings["models"].Items
        .Select(item => item.IsMap ? item["family"] : item)
        .Any(family => DriftStructure.Family.Equals(family.Value, StringComparison.OrdinalIgnoreCase));

    /// <summary>The models, with each drift model given the prior that the file asks for.</summary>
    public static Model[] WithPrior(Model[] models, Setting settings)
    {
        Setting keys = settings["drift"];
        if (!Array.Exists(models, model => model.IsDrift))
        {
            if (keys.Exists)
                throw keys.Error("No model is drift. Add it to `models`, or set `version: 2` and leave `models` out.");
            return models;
        }

        Setting trend = keys["trend"];
        var prior = new DriftPrior
        {
            Trend = trend.Exists ? (trend["lower"].Number(), trend["upper"].Number()) : null,
            HazardRatio = Optional(keys["hazard-ratio"]),
            Persistence = Optional(keys["persistence"]),
            Age = Optional(keys["age"]),
            Endpoint = ReadEndpoint(keys["endpoint"], settings["trial"]),
        };
        keys.Locate(prior.Checked);
        return Array.ConvertAll(models, model => model.IsDrift ? model with { DriftPrior = prior } : model);
    }

    /// <summary>
    /// Whether a code or a column's name, such as PFS, PFSINV or dfs_months, is of an endpoint other than death.
    /// </summary>
    public static bool NamesProgression(string? name)
    {
        string[] words = (name ?? "").ToLowerInvariant().Split('_', '.', '-', ' ', '(');
        return Array.Exists(words, word => Spelling.IsAmong(word, ProgressionCodes) || IsVariant(word));

        static bool IsVariant(string word) =>
            word.Contains("pfs", StringComparison.Ordinal) || word.Contains("dfs", StringComparison.Ordinal);
    }

    private static double? Optional(Setting key) => key.Exists ? key.Number() : null;

    private static Endpoint ReadEndpoint(Setting key, Setting trial)
    {
        if (NamesProgression(trial["endpoint"].Value ?? trial["columns"]["time"].Value))
            key.Or("progression");
        return key.Exists ? key.Choice<Endpoint>() : Endpoint.Overall;
    }
}
