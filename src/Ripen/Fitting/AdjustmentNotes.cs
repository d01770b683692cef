using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// What a reader should know of uncertain inputs, comparators and models that are not for every endpoint.
/// </summary>
internal static class AdjustmentNotes
{
    private const double TellingChance = 0.01;
    private const int Strata = 200;

    public static IEnumerable<Note> Of(Extrapolation fits) =>
        [
            .. OfComparators(fits),
            .. OfCrossedTimes(fits.Adjustments.Waning),
            .. OfValuesHeld(fits),
            .. OfIdleModels(fits),
        ];

    private static IEnumerable<Note> OfComparators(Extrapolation fits)
    {
        foreach (Comparator comparator in fits.Options.Comparators)
        {
            Mention name = Mention.Name(comparator.Name);
            yield return Note.Assumption(
                $"{name} is not in the trial. Its hazard is taken to stay in proportion "
                + $"to that of {Mention.Name(comparator.Versus)}, and further follow-up does not inform the ratio.");
            if (comparator.RatioFor(fits.Trial.Endpoint).Quantity.IsFixed)
            {
                yield return Note
                    .Warning($"The hazard ratio of {name} is a fixed number, so the results leave out its uncertainty.")
                    .Advising("Give its limits, as in {lognormal: {lower: 0.6, upper: 0.95}}.");
            }
        }
    }

    // P(to < from) is the mean, over the start's distribution, of the end's distribution function.
    private static IEnumerable<Note> OfCrossedTimes(Waning? waning)
    {
        if (waning is not { IsFixed: false, End: Distribution end })
            yield break;
        double chance = Enumerable.Range(0, Strata).Average(i => end.Cdf(waning.Start.Quantile((i + 0.5) / Strata)));
        if (chance > TellingChance)
        {
            yield return Note.Repair(
                $"Waning would end before it starts in about {Words.Percent(chance)} of draws, where "
                + "the effect stops at once, when waning starts.").Advising("Give a length with `over` to avoid that.");
        }
    }

    private static IEnumerable<Note> OfValuesHeld(Extrapolation fits)
    {
        FitContext context = fits.Context;
        IEnumerable<CurveInput> read = context.WanedEvidence.Count > 0 ? context.Waning!.Inputs : [];
        if (context.Population is { } population && (context.Evidence.Count > 0 || context.ExcessOver is not null))
            read = read.Append(population.Ratio);
        Mention[] held = [.. read.Intersect(fits.Adjustments.Inputs).Select(input => Mention.Input(input.Name))];
        if (held.Length > 0)
        {
            yield return Note.Assumption(
                $"The models were fitted with {Phrase.List(held)} at the mean, and the draws then "
                + $"vary it, so neither the trial nor the evidence narrows it.");
        }
        if (context.Evidence.Count > 0 && fits.Models.Any(model => model.KaplanMeierUntil is not null))
        {
            yield return Note.Assumption("Evidence informs only the tail that follows a Kaplan-Meier curve. "
                + "The curve itself keeps its own uncertainty.");
        }
    }

    private static IEnumerable<Note> OfIdleModels(Extrapolation fits)
    {
        if (fits.Trial.Endpoint != Endpoint.Overall)
            yield break;
        bool IsIdle(Model model) => model.Endpoints.Count > 0 && !model.Endpoints.Any(fits.Trial.Has);
        foreach (Model model in fits.AllModels.Where(IsIdle))
        {
            string endpoints = Words.List(model.Endpoints.Select(endpoint => endpoint.Describe()));
            yield return Note.Warning(
                $"The model \"{Mention.Model(model.Name)}\" is for {endpoints}, which the trial does not have, so it "
                + $"was not fitted.").Advising($"Give `trial.{model.Endpoints[0].Key()}`, or remove the model.");
        }
    }
}
