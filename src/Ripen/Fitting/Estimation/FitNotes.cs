using Ripen.Curves;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>What a sceptical reader should know about an extrapolation.</summary>
internal static class FitNotes
{
    // A model with less weight than this cannot move the average much, so its oddities stay in the tables.
    private const double InfluentialWeight = 0.02;

    // A model with less than this gives no more than one draw in a thousand.
    private const double NegligibleWeight = 0.001;

    private const double OldestYears = 100;
    private const double ImmortalShare = 0.1;
    private const int StepsOfSearch = 400;

    public static List<Note> Of(Extrapolation fits)
    {
        FitContext context = fits.Context;
        ModelFit[] fitted = [.. fits.Fits.Where(fit => fit.Failure is null)];
        ModelFit[] averaged = [.. fitted.Where(fit => !context.IsOnlyShown(fit.Model))];
        bool HasNoSay(ModelFit fit) => context.IsOnlyShown(fit.Model) || IsOutweighed(fit);
        return
        [
            .. context.Population?.Notes ?? [],
            .. context.Evidence.SelectMany(term => term.Notes),
            .. OfWaning(context),
            .. OfModels(fits),
            .. OfEach([.. fits.Fits.Where(fit => !HasNoSay(fit))]),
            .. OfEach([.. fits.Fits.Where(HasNoSay)]).Select(note => note with { Scope = NoteScope.UnweightedModel }),
            .. Conflicts(averaged, context),
            .. BelowPopulation(averaged, context),
            .. Immortal([.. fitted.Where(fit => fit.Weight >= InfluentialWeight)], context),
        ];
    }

    // A fit that failed, or whose chains did, may have lost its weight for that very reason.
    private static bool IsOutweighed(ModelFit fit) =>
        fit.Weight < NegligibleWeight && fit.Posterior is NormalPosterior or ParticlePosterior;

    private static IEnumerable<Note> OfEach(ModelFit[] fits) =>
        [.. Failures(fits), .. fits.SelectMany(fit => fit.Notes), .. Corrections(fits)];

    private static Phrase Labels(IEnumerable<ModelFit> fits) => Phrase.List(fits.Select(fit => fit.Subject));

    private static IEnumerable<Note> OfWaning(FitContext context)
    {
        if (context.Options.Waning is not null && context.Trial.Arms.Count == 1)
            yield return Note.Warning("Waning needs a control and another arm, so it was not applied.");
        if (context.Waning?.From < context.Trial.LastTime / 2)
        {
            TimeUnit unit = context.Trial.Unit;
            Mention start = Mention.Time(context.Waning.From, unit);
            yield return Note.Warning($"Waning starts at {start}, well inside the trial, so it overrides what was "
                + $"observed after that.").Advising($"Check that its times are in {Words.Key(unit)}.");
        }
    }

    private static IEnumerable<Note> OfModels(Extrapolation fits)
    {
        Model[] averaged = [.. fits.Models.Where(model => !fits.Context.IsOnlyShown(model))];
        bool isForced = fits.IsJoint && fits.Options.Families != FamilyChoice.Shared;
        if (isForced && averaged.Length > 1 && averaged.Any(model => model.Effect == Effect.Separate))
        {
            yield return Note.Assumption("A joint model or evidence ties the arms together, so weights belong to "
                + "whole-trial models: a separate model means that family on every arm.");
        }
        if (!fits.IsBayesian && fits.Models.Any(model => model.Priors.Count > 0))
            yield return Note.Assumption("Under maximum likelihood, priors act as penalties on the likelihood.");
    }

    private static IEnumerable<Note> Failures(IEnumerable<ModelFit> fits)
    {
        IEnumerable<ModelFit> failed = fits.Where(fit => fit.Failure is not null);
        foreach (IGrouping<string, ModelFit> same in failed.GroupBy(fit => fit.Failure!))
        {
            string verb = same.Count() == 1 ? "gets" : "get";
            yield return Note.Warning($"{Labels(same)} failed, and {verb} no weight. {same.Key}");
        }
    }

    private static IEnumerable<Note> Conflicts(ModelFit[] fits, FitContext context)
    {
        foreach (string source in context.Evidence.Select(term => term.Name))
        {
            ModelFit[] troubled = Array.FindAll(fits, fit => fit.Conflicts.Contains(source));
            if (troubled.Length == 0)
                continue;
            yield return Note.Warning($"The evidence \"{source}\" conflicts with the trial under {Labels(troubled)}: "
                + $"no curve of that kind fits both (p < 0.01), so the fit is a compromise.");
        }
    }

    private static IEnumerable<Note> Corrections(ModelFit[] fits)
    {
        Phrase[] found = [.. fits
            .Where(fit => fit.Posterior is ParticlePosterior { Approximation: not null })
            .Select(fit => Phrase.Of($"{fit.Subject} ({Words.Percent(fit.ImplausibleShare)})"))];
        if (found.Length == 0)
            yield break;
        yield return Note.Repair($"The normal approximation is poor for {Phrase.List(found)}: that share of its draws "
            + $"were curves that the data all but rule out. The draws were corrected to follow the likelihood itself.");
    }

    private static IEnumerable<Note> BelowPopulation(ModelFit[] fits, FitContext context)
    {
        if (context.Population is not { Use: not BackgroundUse.Likelihood } population)
            yield break;

        // Drift leaves old age to the life table, so falling below it is no fault.
        if (population.Use != BackgroundUse.None)
            fits = Array.FindAll(fits, fit => !fit.Model.IsDrift);

        // Many hazards start from zero, so the search starts at the trial's mean time.
        double until = Math.Min(context.Options.Horizon, OldestYears * context.Trial.Unit.PerYear());
        double from = Math.Min(context.Trial.MeanTime, until);
        double[] times = [.. Enumerable.Range(0, StepsOfSearch + 1)
            .Select(step => double.Lerp(from, until, step / (double)StepsOfSearch))];
        double[] floor = population.At(times).Log.Values!;
        List<Crossing> found = [];
        foreach ((ModelFit fit, Phrase label, Curve curve) in TypicalCurves(fits, context.Trial))
        {
            int first = Array.FindIndex((curve.At(times).Log - floor).Values!, static gap => gap < 0);
            if (first >= 0)
                found.Add(new(Mention.Model(fit.Model.Name), label, Mention.Time(times[first], context.Trial.Unit)));
        }
        if (found.Count == 0)
            yield break;
        Phrase finding = $"The fitted hazard falls below the general population's for {Where(found)}.";
        yield return population.Use == BackgroundUse.None
            ? Note.Warning($"{finding} Nothing corrects this.").Advising("See `background.apply`.")
            : Note.Warning($"{finding} Background mortality then carries the curve.");
    }

    // A long list would bury the point, so it gives way to the models' names and the earliest time.
    private static Phrase Where(List<Crossing> found)
    {
        const int MostListed = 2;
        if (found.Count <= MostListed)
            return Phrase.List(found.Select(each => Phrase.Of($"{each.Curve} from {each.Time}")));
        Crossing earliest = found.MinBy(each => each.Time.Value)!;
        Phrase models = Phrase.List(found.Select(each => each.Model).Distinct());
        return $"{models}, at the earliest from {earliest.Time} ({earliest.Curve})";
    }

    // Without a life table, a curve that leaves many alive after 100 years is a fault of the model and not a finding.
    private static IEnumerable<Note> Immortal(ModelFit[] fits, FitContext context)
    {
        if (context.Population is { Use: not BackgroundUse.None })
            yield break;
        double[] century = [OldestYears * context.Trial.Unit.PerYear()];
        List<Phrase> found = [];
        foreach ((_, Phrase label, Curve curve) in TypicalCurves(fits, context.Trial))
        {
            double alive = curve.At(century).Survival.Values![0];
            if (alive > ImmortalShare)
                found.Add($"{label} ({Words.Percent(alive)})");
        }
        if (found.Count == 0)
            yield break;
        Phrase which = Phrase.List(found);
        yield return Note.Warning($"Some curves leave over a tenth of patients alive after 100 years: {which}.")
            .Advising("A life table (`background`) would correct that.");
    }

    // Each arm's curve at the maximum or, where there is none, at a draw from the middle of the chains.
    private static IEnumerable<(ModelFit Fit, Phrase Label, Curve Curve)> TypicalCurves(ModelFit[] fits, Trial trial)
    {
        foreach (ModelFit fit in fits)
        {
            double[] point = fit.Posterior!.Mode ?? fit.Posterior.Draw(1, Replicates.Count / 2, new(0)).Values;
            Curve[] curves = fit.JointModel!.OwnCurves(Expr.Constants(point));
            foreach (int arm in fit.Arms)
                yield return (fit, Mention.Fit(fit.Model.Name, trial.Arms[arm].Name), curves[arm]);
        }
    }

    private sealed record Crossing(Mention Model, Phrase Curve, Mention Time);
}
