using Ripen.Analyses.Reports;
using Ripen.Fitting;

namespace Ripen.Analyses.Running;

/// <summary>An extrapolation in plain words.</summary>
internal static class FitAnswer
{
    public static IEnumerable<string> Of(Extrapolation fits, IReadOnlyList<Prediction> average, Display show)
    {
        Prediction[] means = [.. average.Where(each => each.Quantity == Quantity.Rmst)];
        if (means.Length == 0)
            return ["No model could be fitted. The warnings say why."];
        string summary = Means(fits, means, show);
        return fits.AveragedModels.Count == 1 ? [summary] : [summary, Leaders(fits, show)];
    }

    private static string Means(Extrapolation fits, Prediction[] means, Display show)
    {
        string source = fits.AveragedModels is [Model only]
            ? $"Under {show.Model(only.Name)}"
            : "Averaged over the models";
        IEnumerable<string> arms = means.Where(each => each.Versus is null).Select(OfArm);
        IEnumerable<string> gains = means.Where(each => each.Versus is not null).Select(OfGain);
        return $"{source}, mean survival up to {show.Time(fits.Horizon)} is {Words.List(arms)}.{string.Concat(gains)}";

        string OfArm(Prediction mean) =>
            Limits(mean.Estimate, show) + (fits.Trial.Arms.Count > 1 ? $" in {show.Name(mean.Arm)}" : "");
        string OfGain(Prediction gain) =>
            $" {show.Name(gain.Arm)} minus {show.Name(gain.Versus!)} is {Limits(gain.Estimate, show)}.";
    }

    private static string Leaders(Extrapolation fits, Display show)
    {
        ModelFit[] leaders = [.. fits.Leaders];
        string advice = fits.Evidence.Count > 0 || fits.Options.Weights is not null
            ? "Look at the hazards before relying on the tail."
            : "Weights judge only the fit within the trial; look at the hazards, and bring in outside evidence, "
                + "before relying on the tail.";
        return $"The greatest weight goes to {Words.List(leaders.Select(Describe))}. {advice}";

        string Describe(ModelFit fit)
        {
            string arm = leaders.Length == 1 || fit.Arm is null ? "" : $" in {show.Name(fit.Arm)}";
            return $"{show.Model(fit.Model.Name)}{arm} ({show.Of(Measure.Share, fit.Weight)})";
        }
    }

    private static string Limits(Estimate estimate, Display show)
    {
        double factor = show.Factor(Measure.Time);
        string limits = $"{Words.Number(factor * estimate.Lower)} to {Words.Number(factor * estimate.Upper)}";
        return $"{show.Of(Measure.Time, estimate.Mean)} (95% limits {limits})";
    }
}
