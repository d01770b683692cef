using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>An extrapolation in plain words.</summary>
internal static class FitAnswer
{
    public static IEnumerable<string> Of(Extrapolation fits, IReadOnlyList<Prediction> average)
    {
        TimeUnit unit = fits.Trial.Unit;
        Prediction[] means = [.. average.Where(each => each.Quantity == Quantity.Rmst)];
        if (means.Length == 0)
        {
            yield return "No model could be fitted. The warnings say why.";
            yield break;
        }
        string source = fits.Models.Count == 1 ? $"Under {fits.Models[0].Name}" : "Averaged over the models";
        yield return $"{source}, mean survival up to {unit.Describe(fits.Context.Options.Horizon)} is "
            + Words.List(means.Where(each => each.Versus is null).Select(each => $"{Limits(each.Estimate, unit)}{(fits.Trial.Arms.Count > 1 ? $" in {each.Arm}" : "")}")) + "."
            + string.Concat(means.Where(each => each.Versus is not null).Select(each => $" {each.Arm} minus {each.Versus} is {Limits(each.Estimate, unit)}."));
        if (fits.Models.Count == 1)
            yield break;
        ModelFit[] leaders = [.. fits.Fits.Where(fit => fit.Weight > 0).GroupBy(fit => fits.IsJoint ? null : fit.Arm).Select(rivals => rivals.MaxBy(fit => fit.Weight)!)];
        yield return $"The greatest weight goes to {Words.List(leaders.Select(fit => $"{(fits.IsJoint || leaders.Length == 1 ? fit.Model.Name : fit.Label)} ({Words.Percent(fit.Weight)})"))}. "
            + (fits.Context.Evidence.Count > 0 ? "Look at the hazards before relying on the tail." : "Weights judge only the fit within the trial; look at the hazards, and bring in outside evidence, before relying on the tail.");
    }

    private static string Limits(Estimate estimate, TimeUnit unit) => $"{unit.Describe(estimate.Mean)} (95% limits {Words.Number(estimate.Lower)} to {Words.Number(estimate.Upper)})";
}
