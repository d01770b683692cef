using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>Several models fitted to a trial and to any external evidence, with their weights.</summary>
public sealed class Extrapolation
{
    internal const int FewestDraws = 100;

    /// <summary>The name under which results report the model average.</summary>
    internal const string AverageName = "average";

    // Models with less weight than this are left out of the average, where no run would draw them.
    private const double LeastWeight = 1e-9;

    private readonly int[][] groups;

    private Extrapolation(IReadOnlyList<Model> models, FitContext context, IEnumerable<Note> notes)
    {
        (Models, Context) = (models, context);
        int[] all = [.. Enumerable.Range(0, Trial.Arms.Count)];
        int[][] each = Array.ConvertAll(all, arm => new[] { arm });
        List<Func<ModelFit>> jobs = [.. models.SelectMany(model => model.Effect == Effect.Separate && !context.LinksArms ? each : [all],
            (model, arms) => (Func<ModelFit>)(() => Estimator.Fit(model, arms, context)))];
        var fits = new ModelFit[jobs.Count];
        context.Execution.For("Fitting models", jobs.Count, job => fits[job] = jobs[job]());
        groups = context.Waning is null && Array.TrueForAll(fits, fit => fit.Arms.Length == 1) ? each : [all];
        Fits = fits;
        foreach (int[] group in groups)
        {
            ModelFit[][] rivals = [.. models.Select(model => FitsOf(model.Name, group))];
            double[] weights = Weighting.Of(rivals, context);
            for (int i = 0; i < rivals.Length; i++)
                Array.ForEach(rivals[i], fit => fits[Array.IndexOf(fits, fit)] = fit with { Weight = weights[i] });
        }
        Notes = [.. notes, .. FitNotes.Of(this)];
    }

    /// <summary>The trial.</summary>
    public Trial Trial => Context.Trial;

    /// <summary>Every fit, failed ones included, in the order of the models and then of the arms.</summary>
    public IReadOnlyList<ModelFit> Fits { get; }

    /// <summary>Failed fits, unconverged chains, conflicts with the evidence, and what was assumed.</summary>
    public IReadOnlyList<Note> Notes { get; }

    internal IReadOnlyList<Model> Models { get; }

    internal FitContext Context { get; }

    /// <summary>Whether weights belong to whole-trial models, and not to each arm's own fits.</summary>
    internal bool IsJoint => groups[0].Length > 1;

    /// <summary>Fits the models, with no start values. A fit that fails says why, and the rest stand.</summary>
    /// <param name="trial">The trial.</param>
    /// <param name="models">The models, each with its own name; by default <see cref="Model.Standard"/>.</param>
    /// <param name="evidence">Counts and opinions, which every model takes in.</param>
    /// <param name="options">Inference, weights, background mortality, waning, draws and seed.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static Extrapolation Fit(
        Trial trial, IEnumerable<Model>? models = null, IEnumerable<EvidenceSource>? evidence = null, FitOptions? options = null, Execution? execution = null)
    {
        Model[] all = [.. models ?? Model.Standard];
        options ??= new();
        if (all.Length == 0)
            throw new InputException("At least one model is needed.");
        foreach (string name in all.Select(model => model.Name).Where(name => name == AverageName || all.Count(model => model.Name == name) > 1))
            throw new InputException($"The model name \"{name}\" is taken. Give each model its own `name`.");
        Require.Between(options.Draws, FewestDraws, int.MaxValue / 100, "The number of draws");
        Require.Positive(Math.Min(options.Horizon, double.MaxValue), "The horizon");
        if (options.Weights is not null)
            Weighting.Check(options.Weights, all);
        List<Note> notes = [];
        if (options.Inference != InferenceMethod.Bayes && Array.Find(all, model => model.HasChangePoints) is { } irregular)
        {
            options = options with { Inference = InferenceMethod.Bayes };
            notes.Add(WhyBayesian(irregular));
        }
        if (options.WeightBy is Criterion.Aic or Criterion.Bic && Array.Find(all, model => model.HasChangePoints) is { } unscored)
        {
            notes.Add(Note.Warning($"The model \"{unscored.Name}\" has no maximum and so no {Words.Key(options.WeightBy)}; the default weights for Bayesian fits were used instead."));
            options = options with { WeightBy = null };
        }
        var context = new FitContext(trial, [.. evidence ?? []], options, execution ?? Execution.Default);
        Weighting.CriterionFor(context);
        return new(all, context, notes);
    }

    /// <summary>Draws from the model average: a model by its weight, then its parameters.</summary>
    /// <exception cref="InputException">No model could be fitted to some arm.</exception>
    public CurveDraws Average() => Draw(null, Context.Options.Draws)?.Whole() ?? throw new InputException(Gap(null)!);

    /// <summary>Draws from the named model alone.</summary>
    /// <exception cref="InputException">It could not be fitted to some arm.</exception>
    public CurveDraws Only(string model) => Models.Any(each => each.Name == model)
        ? Draw(model, Context.Options.Draws)?.Whole() ?? throw new InputException(Gap(model)!)
        : throw new InputException($"There is no model named \"{model}\". The models are {Words.List(Models.Select(each => each.Name))}.");

    /// <summary>Draws from one model or, if none is named, from the average, for the arms that have them; null if none does.</summary>
    internal CurveDraws? Draw(string? model, int count)
    {
        List<DrawBlock> blocks = [];
        foreach (int[] group in groups)
        {
            if (Candidates(model, group) is { Count: > 0 } candidates)
                blocks.Add(ModelBlock.Draw(candidates, count, new RandomSource(Context.Options.Seed).Fork("draws").Fork(group[0]), Context.Execution));
        }
        return blocks.Count == 0 ? null : new(Trial, blocks, Gap(model));
    }

    internal static Note WhyBayesian(Model model) =>
        Note.Assumption($"The model \"{model.Name}\" has change-points and so no regular maximum, which makes the whole analysis Bayesian.");

    private ModelFit[] FitsOf(string model, int[] group) => [.. Fits.Where(fit => fit.Model.Name == model && group.Contains(fit.Arms[0]))];

    private List<Candidate> Candidates(string? model, int[] group) => [.. Models
        .Select(each => FitsOf(each.Name, group))
        .Where(fits => Array.TrueForAll(fits, fit => fit.Failure is null) && (model is null ? fits[0].Weight > LeastWeight : fits[0].Model.Name == model))
        .Select(fits => new Candidate(fits, Context))];

    private string? Gap(string? model)
    {
        if (Array.Find(groups, group => Candidates(model, group).Count == 0) is not { } empty)
            return null;
        ModelFit failed = Fits.First(fit => fit.Failure is not null && empty.Contains(fit.Arms[0]) && (model is null || fit.Model.Name == model));
        return $"{(model is null ? "No model with any weight could" : $"{model} could not")} be fitted to {(empty.Length == 1 ? $"the arm \"{Trial.Arms[empty[0]].Name}\"" : "the trial")}. "
            + $"For {failed.Label}: {failed.Failure}";
    }
}
