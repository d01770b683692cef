using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>Fits one model to some arms: it builds the log density, and the model's structure estimates it.</summary>
internal static class Estimator
{
    private const int FewestSamples = 1000;
    private const int MostSamples = 100_000;

    public static ModelFit Fit(Model model, int[] arms, FitContext context)
    {
        string? armName = arms.Length == 1 ? context.Trial.Arms[arms[0]].Name : null;
        var fit = new ModelFit(model, armName) { Arms = arms };
        try
        {
            RequireEvents(model, arms, context);
            Structure[] structures = StructuresOf(model, arms, context);
            var target = new LogPosterior(model, new(structures, context), context);
            CheckPriors(target);
            IEnumerable<string> definitions = structures.Select(structure => structure.Definition).Distinct();
            fit = fit with { ParameterCount = target.ParameterCount, Definition = string.Join(". ", definitions) };

            RandomSource random = new RandomSource(context.Options.Seed).Fork($"fit {fit.Label}");
            return structures[0].Estimate(fit, target, random) with { JointModel = target.JointModel };
        }
        catch (FitException failure)
        {
            return fit with { Failure = failure.Message, LogLikelihood = failure.LogLikelihood };
        }
    }

    /// <summary>How many draws a sampler should make.</summary>
    public static int Samples(FitContext context) => Math.Clamp(context.Options.Draws, FewestSamples, MostSamples);

    /// <summary>The trial's log likelihood at a point, then each source's.</summary>
    public static double[] SourcesAt(LogPosterior target, double[] point)
    {
        Evaluator sources = target.Sources.NewEvaluator();
        sources.Evaluate(point);
        return [.. Enumerable.Range(0, 1 + target.Evidence.Count).Select(i => sources[i][0])];
    }

    /// <summary>The name of the source at this place in <see cref="SourcesAt"/>.</summary>
    public static string SourceName(LogPosterior target, int place) =>
        place == 0 ? SourceFit.Trial : target.Evidence[place - 1].Name;

    /// <summary>Adds the log likelihood, the criteria of Akaike and Schwarz, and the fit to each source.</summary>
    /// <param name="fit">The fit so far.</param>
    /// <param name="target">Its log density.</param>
    /// <param name="sources">What <see cref="SourcesAt"/> gives at the estimate.</param>
    /// <param name="parameters">The number of parameters, or their effective number.</param>
    public static ModelFit WithCriteria(ModelFit fit, LogPosterior target, double[] sources, double parameters)
    {
        double logLikelihood = sources.Sum();
        return fit with
        {
            LogLikelihood = logLikelihood,
            Aic = 2 * (parameters - logLikelihood),
            Bic = parameters * Math.Log(target.EffectiveSize) - 2 * logLikelihood,
            Sources = [.. sources.Select((term, place) => new SourceFit(SourceName(target, place), term))],
        };
    }

    /// <summary>
    /// Whether the given weights leave a model out of the average, so that it is fitted only to be shown.
    /// </summary>
    public static bool IsOnlyShown(this FitContext context, Model model) =>
        context.Options.Weights is { } weights && weights.GetValueOrDefault(model.Name) == 0;

    /// <summary>
    /// Whether a fit would come out otherwise in a new context, although its log density stays the same.
    /// </summary>
    public static bool NeedsRefit(ModelFit fit, FitContext old, FitContext now)
    {
        bool ageingChanges = fit.Model.IsDrift && old.Options.Background != now.Options.Background;
        bool roleChanges = old.IsOnlyShown(fit.Model) != now.IsOnlyShown(fit.Model);
        return ageingChanges || (roleChanges && fit.Posterior is ParticlePosterior);
    }

    private static Structure[] StructuresOf(Model model, int[] arms, FitContext context) =>
        model.Effect == Effect.Separate
            ? Array.ConvertAll(arms, arm => model.StructureFor(context, [arm]))
            : [model.StructureFor(context, arms)];

    private static void RequireEvents(Model model, int[] arms, FitContext context)
    {
        Arm[] silent = [.. arms.Where(IsSilent).Select(arm => context.Trial.Arms[arm])];

        // Under drift, the prior on the hazard ratio ties an arm with no events to the others.
        if (silent.Length == 0 || (model.IsDrift && silent.Length < arms.Length))
            return;
        throw new FitException($"The arm \"{silent[0].Name}\" has no events, so nothing shows its hazard. "
            + "Use a later cut, or add evidence on that arm.");

        bool IsSilent(int arm) =>
            context.Trial.Arms[arm].Events == 0 && !context.Evidence.Any(term => term.Arms.Contains(arm));
    }

    private static void CheckPriors(LogPosterior target)
    {
        string model = $"The model \"{target.Model.Name}\"";
        foreach ((string name, Distribution prior) in target.Model.Priors)
        {
            ReportedParameter? reported = target.Parameters.FirstOrDefault(each => each.Parameter.Name == name);
            if (reported is null)
            {
                string names = Words.List(target.Parameters.Select(each => each.Parameter.Name).Distinct());
                throw new InputException($"{model} has a prior on \"{name}\", but its parameters are {names}.");
            }
            if (prior.IsFixed || !double.IsFinite(reported.Parameter.Working(prior.Quantile(0.5))))
            {
                throw new InputException($"{model} has the prior {prior} on {name}. "
                    + $"It must be a distribution over values that {name} can take.");
            }
        }
    }
}
