using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads the keys that hold for every model: horizon, inference, weights, background mortality, waning, draws and seed.</summary>
internal static class FitOptionsReader
{
    public static FitOptions Read(AnalysisFile analysis, Trial trial, Report report)
    {
        Setting settings = analysis.Settings, weights = settings["weights"], waning = settings["waning"];
        return new()
        {
            Horizon = Horizon(settings, trial.Unit),
            Inference = settings["inference"].Or("ml").Choice("ml", "bayes") == 0 ? InferenceMethod.MaximumLikelihood : InferenceMethod.Bayes,
            WeightBy = weights.Exists && !weights.IsMap ? weights.Choice<Criterion>() : null,
            Weights = weights.IsMap ? weights.Entries.ToDictionary(weight => weight.Key, weight => weight.Number(0)) : null,
            Background = settings["background"].Exists ? ReadBackground(settings["background"], analysis, report) : null,
            Waning = waning.Exists ? waning.Locate(() => new Waning(waning["from"].Time(trial.Unit), waning["to"].Time(trial.Unit))) : null,
            Draws = analysis.Draws(),
            Seed = analysis.Seed(),
        };
    }

    /// <summary>The key <c>horizon</c>, with its default.</summary>
    public static Setting HorizonKey(Setting settings) => settings["horizon"].Or("30 years");

    public static double Horizon(Setting settings, TimeUnit unit) =>
        HorizonKey(settings).Time(unit) is > 0 and var horizon && horizon <= 1000 * unit.PerYear()
            ? horizon
            : throw settings["horizon"].Error("It must be above zero, and at most 1,000 years.");

    /// <summary>A list of times above zero, rising and each once.</summary>
    public static double[] Times(Setting times, TimeUnit unit) => Numerics.Sorting.Distinct(
        [.. times.Items.Select(item => item.Time(unit) is > 0 and var time ? time : throw item.Error("It must be above zero."))]);

    private static Background ReadBackground(Setting background, AnalysisFile analysis, Report report) => new(LifeTableReader.Read(background, analysis, report))
    {
        Age = background["age"].Exists ? background["age"].Number(0, 130) : null,
        Male = background["male"].Exists ? background["male"].Number(0, 1) : null,
        Mix = background["mix"].Or("static").Choice<BackgroundMix>(),
        Apply = background["apply"].Or("after-trial").Choice<BackgroundUse>(),
    };
}
