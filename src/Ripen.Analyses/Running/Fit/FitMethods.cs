using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>The sentences that describe how these very models were fitted.</summary>
internal static class FitMethods
{
    public static IEnumerable<string> Of(Extrapolation fits)
    {
        FitContext context = fits.Context;
        TimeUnit unit = fits.Trial.Unit;
        yield return $"Survival was extrapolated to {unit.Describe(context.Options.Horizon)} with {Words.List(fits.Models.Select(Describe))}."
            + (fits.Trial.Arms.Count > 1 && fits.Models.Any(model => model.Effect == Effect.Separate) ? " Unless a treatment effect is named, each arm has its own parameters." : "");
        yield return context.IsBayesian
            ? "Each model's full posterior was sampled." + (fits.Models.All(model => model.HasChangePoints) ? "" : " Regular families used four No-U-Turn chains and, where no prior "
                + "was given, normal priors with standard deviation 10 on the working scale, with time in units of the trial's mean and covariates standardised.")
            : $"Each model was fitted by {(context.Evidence.Count > 0 ? "penalised " : "")}maximum likelihood, and its parameters were drawn from the normal approximation on the working scale.";
        if (context.Evidence.Count > 0)
            yield return $"External evidence ({Words.List(context.Evidence.Select(term => term.Name))}) entered every model's likelihood: counts as binomial, and opinions by their pooled density.";
        if (context.Waning is { } waning)
            yield return $"The log hazard ratio against the control fell linearly to 0 between {Words.Number(waning.From)} and {unit.Describe(waning.To)}.";
        if (context.Options.Background is { Apply: not BackgroundUse.None } background)
            yield return $"The general population's hazard ({Words.Key(background.Mix)} mix of ages and sexes) {Describe(background.Apply, fits.Trial)}.";
        if (fits.Models.Count > 1)
        {
            Criterion criterion = Weighting.CriterionFor(context);
            string weights = context.Options.Weights is not null ? "the weights given" : criterion == Criterion.Equal ? "equal weights" : $"weights by {Words.Key(criterion).ToUpperInvariant()}";
            yield return $"Models were averaged with {weights}, {(fits.IsJoint ? "as models of the whole trial" : "arm by arm")}; a failed fit got none.";
        }
    }

    private static string Describe(Model model)
    {
        string?[] parts =
        [
            model.Name == model.Family ? null : model.Family,
            model.Cure == Cure.None ? null : $"{Words.Key(model.Cure)} cure",
            model.Effect == Effect.Separate ? null : $"{Words.Key(model.Effect)} treatment effect",
            model.Baseline == Baseline.Constant ? "baseline unchanged at the change-point" : null,
            model.ChangeAfter is { } after ? $"change-point after time {Words.Number(after)}" : null,
            model.Covariates.Count == 0 ? null : $"adjusted for {Words.List(model.Covariates)} and averaged over the trial's patients",
            .. model.Priors.Select(prior => $"prior {prior.Value} on {prior.Key}"),
        ];
        return parts.Any(part => part is not null) ? $"{model.Name} ({string.Join("; ", parts.OfType<string>())})" : model.Name;
    }

    private static string Describe(BackgroundUse use, Trial trial) => use switch
    {
        BackgroundUse.AfterTrial => $"was added to each model's beyond {trial.Unit.Describe(trial.LastTime)}, the last time observed",
        BackgroundUse.Always => "was added to each model's from time 0",
        BackgroundUse.Floor => "was a floor beneath each model's",
        _ => "was added from time 0 to each model, which was fitted as an excess hazard by each patient's age and sex",
    };
}
