using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads the keys that hold for every model.</summary>
internal static class FitOptionsReader
{
    private const double LongestHorizonYears = 1000;

    public static FitOptions Read(AnalysisFile analysis, Trial trial, Report report)
    {
        Setting settings = analysis.Settings;
        Setting weights = settings["weights"];
        return new()
        {
            Horizon = Horizon(settings, trial.Unit),
            Inference = IsBayesian(settings) ? InferenceMethod.Bayes : InferenceMethod.MaximumLikelihood,
            WeightBy = weights.Exists && !weights.IsMap ? weights.Choice<Criterion>() : null,
            Weights = weights.IsMap ? weights.Entries.ToDictionary(each => each.Key, each => each.Number(0)) : null,
            Families = settings["families"].Exists ? settings["families"].Choice<FamilyChoice>() : FamilyChoice.ByArm,
            Background = AdjustmentsReader.Background(analysis, report),
            Waning = AdjustmentsReader.Waning(settings, trial.Unit),
            Comparators = AdjustmentsReader.Comparators(settings, trial),
            Draws = analysis.Draws(),
            Seed = analysis.Seed(),
        };
    }

    /// <summary>The key <c>horizon</c>, with its default.</summary>
    public static Setting HorizonKey(Setting settings) => settings["horizon"].Or("30 years");

    public static double Horizon(Setting settings, TimeUnit unit)
    {
        double horizon = HorizonKey(settings).Time(unit);
        if (horizon > 0 && horizon <= LongestHorizonYears * unit.PerYear())
            return horizon;
        string longest = Words.Number(LongestHorizonYears);
        throw settings["horizon"].Error($"It must be above zero, and at most {longest} years.");
    }

    /// <summary>A list of times above zero, rising and each once.</summary>
    public static double[] Times(Setting times, TimeUnit unit) =>
        Sorting.Distinct([.. times.Items.Select(item => PositiveTime(item, unit))]);

    private static double PositiveTime(Setting item, TimeUnit unit)
    {
        double time = item.Time(unit);
        return time > 0 ? time : throw item.Error("It must be above zero.");
    }

    private static bool IsBayesian(Setting settings) => settings["inference"].Or("ml").Choice("ml", "bayes") == 1;
}
