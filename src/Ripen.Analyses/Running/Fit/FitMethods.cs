using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>The sentences that describe how these very models were fitted.</summary>
internal static class FitMethods
{
    public const string Topic = "Survival beyond the trial";

    public static IEnumerable<string> Of(Extrapolation fits, Display show)
    {
        bool hasSeparateArms = fits.Trial.Arms.Count(arm => arm.HasPatients) > 1
            && fits.Models.Any(model => model.Effect == Effect.Separate);
        yield return $"Survival was extrapolated to {show.Time(fits.Horizon)} with {Models(fits, show)}."
            + (hasSeparateArms ? " Unless a treatment effect is named, each arm has its own parameters." : "");
        yield return Inference(fits);
        if (fits.Evidence.Count > 0)
        {
            string sources = Words.List(fits.Evidence.Select(term => term.Name));
            yield return $"External evidence ({sources}) entered every model's "
                + "likelihood: counts as binomial, and opinions by their pooled density.";
        }
        foreach (Comparator comparator in fits.Options.Comparators)
            yield return Describe(comparator, fits.Trial.Endpoint, show);
        if (fits.Adjustments.Waning is { } waning)
            yield return Describe(waning, show);
        if (fits.Options.Background is { Apply: not BackgroundUse.None } background)
            yield return Describe(background, fits.Trial, show);
        if (fits.Models.Count > 1 && fits.AveragedModels is [Model only])
            yield return $"The results are those of {show.Model(only.Name)}; the other models are for comparison.";
        if (fits.AveragedModels.Count > 1)
        {
            string unit = fits.IsJoint ? "as models of the whole trial" : "arm by arm";
            yield return $"Models were averaged with {Weights(fits)}, {unit}; a failed fit got none.";
        }
    }

    /// <summary>The sentence on progression-free survival or time on treatment.</summary>
    public static string OfEndpoint(Extrapolation fits, Extrapolation overall, Display show)
    {
        bool same = fits.Models.Select(model => model.Name).SequenceEqual(overall.Models.Select(model => model.Name));
        string models = same ? "the same models" : Models(fits, show);
        bool spared = overall.Adjustments.Waning is not null && fits.Adjustments.Waning is null;
        string endpoint = Words.Capitalised(fits.Trial.Endpoint.Describe());
        bool hasOutsideFacts = overall.Evidence.Count > 0 || overall.Models.Any(model => model.Priors.Count > 0);
        string without = hasOutsideFacts ? ", without the evidence or priors that speak of overall survival" : "";
        string waning = spared ? " It does not wane." : "";
        return $"{endpoint} was fitted with {models} and its own weights{without}.{waning}";
    }

    private static string Models(Extrapolation fits, Display show) =>
        Words.List(fits.Models.Select(model => Describe(model, show)));

    private static string Inference(Extrapolation fits)
    {
        if (!fits.IsBayesian)
        {
            if (fits.Models.All(model => model.IsDrift))
                return "The posterior was approximated without sampling, unless outside evidence needed it.";
            string models = fits.Models.Any(model => model.IsDrift) ? "parametric model" : "model";
            return $"Each {models} was fitted by {(fits.Evidence.Count > 0 ? "penalised " : "")}maximum likelihood, "
                + "and its parameters were drawn from the normal approximation on the working scale.";
        }
        const string Sampled = "Each model's full posterior was sampled.";
        if (fits.Models.All(model => model.HasChangePoints))
            return Sampled;
        return Sampled + " Regular families used four No-U-Turn chains and, where no prior was given, normal priors "
            + "with standard deviation 10 on the working scale, with time in units of the trial's mean and "
            + "covariates standardised.";
    }

    private static string Weights(Extrapolation fits)
    {
        if (fits.Options.Weights is not null)
            return "the weights given";
        string criterion = Words.Key(fits.Criterion).ToUpperInvariant();
        return fits.Criterion == Criterion.Equal ? "equal weights" : $"weights by {criterion}";
    }

    private static string Describe(Model model, Display show)
    {
        List<string> parts = [];
        if (model.Name != model.Family)
            parts.Add(show.Model(model.Family));
        if (model.Arms.Count > 0)
            parts.Add($"for {Words.List(model.Arms.Select(show.Name))} only");
        if (model.KaplanMeierUntil is { } until)
            parts.Add($"fitted from {show.Time(until)}, after the Kaplan-Meier curve and its uncertainty");
        if (model.Cure != Cure.None)
            parts.Add($"{Words.Key(model.Cure)} cure");
        if (model.Effect != Effect.Separate && !model.IsDrift)
            parts.Add($"{Words.Key(model.Effect)} treatment effect");
        if (model.Baseline == Baseline.Constant)
            parts.Add("baseline unchanged at the change-point");
        if (model.ChangeAfter is { } after)
            parts.Add($"change-point after {show.Time(after)}");
        if (model.Covariates.Count > 0)
            parts.Add($"adjusted for {Words.List(model.Covariates)} and averaged over the trial's patients");
        parts.AddRange(model.Priors.Select(prior => $"prior {prior.Value} on {prior.Key}"));
        return parts.Count == 0 ? show.Model(model.Name) : $"{show.Model(model.Name)} ({string.Join("; ", parts)})";
    }

    private static string Describe(Comparator comparator, Endpoint endpoint, Display show) =>
        $"{show.Name(comparator.Name)} was not in the trial. Its hazard was that of {show.Name(comparator.Versus)}, "
        + "before any waning or background mortality, "
        + $"times {Stated(comparator.RatioFor(endpoint).Quantity, value => Words.Number(value))}.";

    private static string Describe(Waning waning, Display show)
    {
        string change = waning.Scale == WaningScale.LogRatio
            ? "The log hazard ratio against the control fell linearly to 0"
            : "Each arm's hazard moved linearly to the control's";
        string end = waning.End is { } to
            ? $"ended at {Stated(to, show.Time)}"
            : $"took {Stated(waning.Length!, show.Time)}";
        return $"{change}, within each draw. This began at {Stated(waning.Start, show.Time)}, and {end}.";
    }

    private static string Describe(Background background, Trial trial, Display show)
    {
        string use = background.Apply switch
        {
            BackgroundUse.AfterTrial =>
                $"was added to each model's beyond {show.Time(trial.LastTime)}, the last time observed",
            BackgroundUse.Always => "was added to each model's from time 0",
            BackgroundUse.Floor => "was a floor beneath each model's",
            _ => "was added from time 0 to each model, fitted as an excess hazard by each patient's age and sex",
        };
        bool isPlain = background.Ratio.IsFixed && background.Ratio.Mean == 1;
        string ratio = isPlain ? "" : $", times {Stated(background.Ratio, value => Words.Number(value))},";
        string mix = background.Mix switch
        {
            BackgroundMix.Static => "at one starting age, with a fixed share of each sex",
            BackgroundMix.Dynamic => "at one starting age, with the sexes' shares changing as patients die",
            _ => "by each patient's age and sex",
        };
        return $"The general population's hazard ({mix}){ratio} {use}.";
    }

    private static string Stated(Distribution quantity, Func<double, string> show) => quantity.IsFixed
        ? show(quantity.Mean)
        : $"a mean of {show(quantity.Mean)} "
            + $"(95% limits {show(quantity.Quantile(0.025))} to {show(quantity.Quantile(0.975))})";
}
