using Ripen.Curves;
using Ripen.Fitting.ChangePoints;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>Fits one model to some arms, by either kind of inference.</summary>
internal static class Estimator
{
    private const int FewestSamples = 1000;
    private const int MostSamples = 100_000;
    private const int ChecksOfApproximation = 100;

    public static ModelFit Fit(Model model, int[] arms, FitContext context)
    {
        var fit = new ModelFit(model, arms.Length == 1 ? context.Trial.Arms[arms[0]].Name : null) { Arms = arms };
        try
        {
            foreach (int arm in arms.Where(arm => context.Trial.Arms[arm].Events == 0 && !context.Evidence.Any(term => term.Arms.Contains(arm))))
                throw new FitException($"The arm \"{context.Trial.Arms[arm].Name}\" has no events, so nothing shows its hazard. Use a later cut, or add evidence on that arm.");
            Structure[] structures = model.Effect == Effect.Separate ? [.. arms.Select(arm => model.StructureFor(context, [arm]))] : [model.StructureFor(context, arms)];
            var target = new Target(model, new(structures, context), context);
            CheckPriors(target);
            fit = fit with { ParameterCount = target.Point.Length, Definition = string.Join(". ", structures.Select(structure => structure.Definition).Distinct()) };
            return Estimate(fit, target, new RandomSource(context.Options.Seed).Fork($"fit {fit.Label}")) with { Composition = target.Composition };
        }
        catch (FitException failure)
        {
            return fit with { Failure = failure.Message, LogLikelihood = failure.LogLikelihood };
        }
    }

    /// <summary>How many draws a sampler should make.</summary>
    public static int Samples(FitContext context) => Math.Clamp(context.Options.Draws, FewestSamples, MostSamples);

    private static void CheckPriors(Target target)
    {
        foreach ((string name, Distribution prior) in target.Model.Priors)
        {
            string[] names = [.. target.Parameters.Select(each => each.Parameter.Name).Distinct()];
            ReportedParameter parameter = target.Parameters.FirstOrDefault(each => each.Parameter.Name == name)
                ?? throw new InputException($"The model \"{target.Model.Name}\" has a prior on \"{name}\", but its parameters are {Words.List(names)}.");
            if (prior.IsFixed || !double.IsFinite(parameter.Parameter.Working(prior.Quantile(0.5))))
                throw new InputException($"The model \"{target.Model.Name}\" has the prior {prior} on {name}. It must be a distribution over values that {name} can take.");
        }
    }

    private static ModelFit Estimate(ModelFit fit, Target target, RandomSource random)
    {
        if (target.Model.HasChangePoints)
            return ChangePointSample.Fit(fit, target, random);
        var search = new ModeSearch(target);
        Maximum best = search.Maxima[0];
        double[] terms = SourcesAt(target, best.Point);
        Curve[] curves = target.Evidence.Count == 0 ? [] : target.Composition.Curves(Expr.Constants(best.Failure is null ? best.Point : search.TrialAlone.Point));
        if (target.Evidence.Select(term => term.Objection(curves)).FirstOrDefault(objection => objection is not null) is { } reason)
            throw new FitException(reason);
        if (best.Failure is { } failure && (failure == SearchFailure.BadStart || !target.Context.IsBayesian))
            throw new FitException(Explain(failure, target, best), failure == SearchFailure.Flat ? terms.Sum() : double.NaN);
        bool regular = best.Failure is null && target.IsValid(best.Point);
        if (regular)
        {
            int patients = fit.Arms.Sum(arm => target.Context.Trial.Arms[arm].Patients.Count);
            fit = fit with { LogLikelihood = terms.Sum(), Aic = 2 * (best.Point.Length - terms.Sum()), Bic = best.Point.Length * Math.Log(patients) - 2 * terms.Sum() };
        }
        fit = fit with { Conflicts = search.Conflicts() };
        if (!target.Context.IsBayesian)
        {
            fit = fit with { Sources = [.. terms.Select((term, i) => new SourceFit(i == 0 ? SourceFit.Trial : target.Evidence[i - 1].Name, term))] };
            return regular ? Approximate(fit, target, search, random) : throw new FitException("Its hazard turns negative at the maximum. Use fewer knots, or `inference: bayes`.");
        }
        FormulaDensity density = target.With([.. target.EvidenceTerms, target.Validity ?? 0]);
        Mode[] modes = [.. search.Maxima.Select(found => StartNear(found, search.Plain, density))];
        Chains chains = Nuts.Sample(density, modes, Samples(target.Context), random, target.Context.Execution);
        return PosteriorSummary.Of(fit, target, new SampledPosterior(regular ? best.Point : null, chains));
    }

    /// <summary>The trial's log likelihood at a point, then each source's.</summary>
    public static double[] SourcesAt(Target target, double[] point)
    {
        Evaluator sources = target.Sources.NewEvaluator();
        sources.Evaluate(point);
        return [.. Enumerable.Range(0, 1 + target.Evidence.Count).Select(i => sources[i][0])];
    }

    // A maximum where the hazard turns negative is drawn back towards the plain start until it does not.
    private static Mode StartNear(Maximum found, double[] plain, FormulaDensity density)
    {
        double[] point = found.Point;
        for (int step = 1; !double.IsFinite(density.Evaluate(point, [])); step++)
        {
            double share = step <= 10 ? Math.Pow(2, step - 10) : throw new FitException("No parameters were found at which the posterior has any density.");
            point = [.. found.Point.Zip(plain, (from, to) => double.Lerp(from, to, share))];
        }
        return Mode.At(found with { Point = point });
    }

    private static ModelFit Approximate(ModelFit fit, Target target, ModeSearch search, RandomSource random)
    {
        Maximum best = search.Maxima[0];
        Matrix spread = best.Covariance!.Cholesky() ?? throw new FitException(Explain(SearchFailure.Flat, target, best), fit.LogLikelihood);
        var posterior = new NormalPosterior(best.Point, spread, target.Validity is null ? null : new(target.Validity));
        List<Note> notes = [];
        double rejected = posterior.RejectedShare = target.Validity is null ? 0 : Share(posterior, 2000, random, (_, _, valid) => !valid);
        if (rejected > 0.9)
            throw new FitException("Nearly all draws from its normal approximation have a negative hazard. Use fewer knots, or `inference: bayes`.");
        if (rejected > 0)
            notes.Add(new(rejected > 0.05 ? NoteLevel.Warning : NoteLevel.Repair, $"{fit.Label}: {Words.Percent(rejected)} of draws had a negative hazard, and were drawn again."));
        if (search.Maxima.Count > 1 && search.Maxima[1].Value > best.Value - 4)
            notes.Add(Note.Warning($"{fit.Label}: the penalised likelihood has {search.Maxima.Count} maxima, and the limits describe only the highest. `inference: bayes` takes in all of them."));
        FormulaDensity density = target.With(target.EvidenceTerms);
        // Implausible: a thousand times less likely than the approximation supposes.
        double implausible = Share(posterior, ChecksOfApproximation, random, (z, point, valid) => valid && density.Evaluate(point, []) < best.Value - Simd.Dot(z, z) / 2 - 7);
        Matrix draws = posterior.Draw(Math.Min(target.Context.Options.Draws, 10_000), random);
        return ParameterSummary.Of(fit with { Posterior = posterior, Notes = notes, ImplausibleShare = implausible }, target, draws, chains: 0);
    }

    private static double Share(NormalPosterior posterior, int count, RandomSource random, Func<double[], double[], bool, bool> holds)
    {
        var lattice = new QuasiRandom(count, posterior.Dimension, random);
        double[] z = new double[posterior.Dimension], point = new double[z.Length];
        Evaluator? check = posterior.Validity?.NewEvaluator();
        int found = 0;
        for (int i = 0; i < count; i++)
        {
            lattice.Normal(i, z);
            found += holds(z, point, posterior.Place(z, point, check)) ? 1 : 0;
        }
        return found / (double)count;
    }

    private static string Explain(SearchFailure failure, Target target, Maximum found)
    {
        string name = target.Parameters.First(each => each.Coordinate == target.Point[found.Loosest]).Parameter.Name;
        return failure switch
        {
            SearchFailure.BadStart => FitException.NoStart,
            _ when name == "cure" => "The cure fraction is unidentified: the data show no plateau, and the likelihood has no maximum in it. Fit the family without `cure`.",
            SearchFailure.StillRising => "The likelihood has no finite maximum: it keeps rising as the parameters run off. These data cannot support this model; use a simpler one.",
            _ when name == "P" && found.Point[found.Loosest] < 0 => "The likelihood levels off as P falls to 0, where the model is the generalized gamma. Use that instead.",
            _ => $"The likelihood levels off with no proper maximum (its Hessian is not positive definite): {name} is unidentified. Use a simpler model, or `inference: bayes`.",
        };
    }
}
