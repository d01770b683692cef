using Ripen.Curves;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>What a sceptical reader should know about an extrapolation.</summary>
internal static class FitNotes
{
    // A model with less weight than this cannot move the average much, so its oddities stay in the tables.
    private const double TellingWeight = 0.02;

    public static List<Note> Of(Extrapolation fits)
    {
        FitContext context = fits.Context;
        List<Note> notes = [.. context.Population?.Notes ?? [], .. context.Evidence.SelectMany(term => term.Notes)];
        if (context.Options.Waning is not null && context.Waning is null)
            notes.Add(Note.Warning("Waning needs a control and another arm, so it was not applied."));
        if (context.Waning?.From < context.Trial.LastTime / 2)
        {
            notes.Add(Note.Warning($"Waning starts at {context.Trial.Unit.Describe(context.Waning.From)}, well inside the trial, so it overrides what was observed after that. "
                + $"Check that its times are in {Words.Key(context.Trial.Unit)}."));
        }
        if (fits.IsJoint && fits.Models.Count > 1 && fits.Models.Any(model => model.Effect == Effect.Separate))
            notes.Add(Note.Assumption("A joint model, waning or evidence ties the arms together, so weights belong to whole-trial models: a separate model means that family on every arm."));
        if (!context.IsBayesian && fits.Models.Any(model => model.Priors.Count > 0))
            notes.Add(Note.Assumption("Under maximum likelihood, priors act as penalties on the likelihood."));
        foreach (IGrouping<string, ModelFit> same in fits.Fits.Where(fit => fit.Failure is not null).GroupBy(fit => fit.Failure!))
            notes.Add(Note.Warning($"{Labels(same)} failed, and {(same.Count() == 1 ? "gets" : "get")} no weight. {same.Key}"));
        notes.AddRange(fits.Fits.SelectMany(fit => fit.Notes));
        foreach (string source in context.Evidence.Select(term => term.Name))
        {
            if (Labels(fits.Fits.Where(fit => fit.Conflicts.Contains(source))) is { Length: > 0 } labels)
                notes.Add(Note.Warning($"The evidence \"{source}\" conflicts with the trial under {labels}: no curve of that kind fits both (p < 0.01), so the fit is a compromise."));
        }
        ModelFit[] telling = [.. fits.Fits.Where(fit => fit.Weight >= TellingWeight)];
        foreach (ModelFit fit in telling.Where(fit => fit.ImplausibleShare >= 0.2))
        {
            notes.Add(Note.Warning($"{fit.Label} (weight {Words.Percent(fit.Weight)}): the normal approximation is poor; {Words.Percent(fit.ImplausibleShare)} of its draws are curves "
                + "that the data all but rule out, which overstates uncertainty. `inference: bayes` does not need the approximation."));
        }
        notes.AddRange(BelowPopulation(fits.Fits, context));
        notes.AddRange(Immortal(telling, context));
        return notes;
    }

    private static string Labels(IEnumerable<ModelFit> fits) => Words.List(fits.Select(fit => fit.Label));

    private static IEnumerable<Note> BelowPopulation(IReadOnlyList<ModelFit> fits, FitContext context)
    {
        if (context.Population is not { Use: not BackgroundUse.Likelihood } population)
            yield break;
        // Many hazards start from zero, so the search starts at the trial's mean time.
        double from = context.Trial.MeanTime, until = Math.Min(context.Options.Horizon, 100 * context.Trial.Unit.PerYear());
        double[] times = [.. Enumerable.Range(0, 401).Select(i => double.Lerp(Math.Min(from, until), until, i / 400.0))], floor = population.At(times).Log.Values!;
        List<string> found = [];
        foreach (ModelFit fit in fits.Where(fit => fit.Failure is null))
        {
            Curve[] curves = fit.Composition!.OwnCurves(Typical(fit));
            foreach (int arm in fit.Arms)
            {
                if (Array.FindIndex((curves[arm].At(times).Log - floor).Values!, static gap => gap < 0) is >= 0 and int first)
                    found.Add($"{fit.Model.Name} in {context.Trial.Arms[arm].Name} from {context.Trial.Unit.Describe(times[first])}");
            }
        }
        if (found.Count > 0)
        {
            yield return Note.Warning($"The fitted hazard falls below the general population's for {Words.List(found)}. "
                + (population.Use == BackgroundUse.None ? "Nothing corrects this; see `background.apply`." : "Background mortality then carries the curve."));
        }
    }

    // Without a life table, a curve that leaves many alive after 100 years is a fault of the model and not a finding.
    private static IEnumerable<Note> Immortal(ModelFit[] fits, FitContext context)
    {
        if (context.Population is { Use: not BackgroundUse.None })
            yield break;
        double[] century = [100 * context.Trial.Unit.PerYear()];
        List<string> found = [];
        foreach (ModelFit fit in fits)
        {
            Curve[] curves = fit.Composition!.OwnCurves(Typical(fit));
            foreach (int arm in fit.Arms)
            {
                if (curves[arm].At(century).Survival.Values![0] is > 0.1 and double alive)
                    found.Add($"{fit.Model.Name} in {context.Trial.Arms[arm].Name} ({Words.Percent(alive)})");
            }
        }
        if (found.Count > 0)
            yield return Note.Warning($"Some curves leave over a tenth of patients alive after 100 years: {Words.List(found)}. A life table (`background`) would correct that.");
    }

    // The maximum or, where there is none, a draw from the middle of the chains.
    private static Expr[] Typical(ModelFit fit) =>
        Expr.Constants(fit.Posterior!.Mode ?? fit.Posterior.Draw(1, Replicates.Count / 2, new(0)).Values);
}
