using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// Several models fitted to one endpoint of a trial and to any external evidence, with their weights.
/// </summary>
public sealed class Extrapolation
{
    internal const int FewestDraws = 100;

    /// <summary>The name under which results report the model average.</summary>
    internal const string AverageName = "average";

    // Models with less weight than this are left out of the average, where no run would draw them.
    private const double LeastWeight = 1e-9;

    private readonly FitRequest request;
    private readonly ArmGroups groups;
    private readonly SharedDraws shared = new();

    // Fits of the same trial and evidence under other options, some of which may serve again.
    private readonly Extrapolation? earlier;

    private readonly Extrapolation?[] byEndpoint = new Extrapolation?[3];

    private Extrapolation(FitRequest request, Extrapolation? earlier)
    {
        this.request = request;
        this.earlier = earlier;
        Context = request.NewContext();
        Models = request.EndpointModels;
        groups = new(Models, Context);
        foreach (Model model in Models)
            TailFit.RefuseConflicts(model, Context);
        Weighting.CheckComparable(Models, groups, Context);
        Fits = Weighted(FitAll());
        Notes = [.. request.Notes, .. FitNotes.Of(this), .. AdjustmentNotes.Of(this)];
    }

    /// <summary>The trial, with an arm for each comparator.</summary>
    public Trial Trial => Context.Trial;

    /// <summary>Every fit, failed ones included, in the order of the models and then of the arms.</summary>
    public IReadOnlyList<ModelFit> Fits { get; }

    /// <summary>Failed fits, unconverged chains, conflicts with the evidence, and what was assumed.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>The models of this endpoint.</summary>
    internal IReadOnlyList<Model> Models { get; }

    /// <summary>The models of every endpoint.</summary>
    internal IReadOnlyList<Model> AllModels => request.Models;

    internal FitContext Context { get; }

    internal FitOptions Options => Context.Options;

    internal double Horizon => Options.Horizon;

    internal Execution Execution => Context.Execution;

    internal IReadOnlyList<EvidenceTerm> Evidence => Context.Evidence;

    /// <inheritdoc cref="FitContext.LinkingEvidence"/>
    internal IEnumerable<EvidenceTerm> LinkingEvidence => Context.LinkingEvidence;

    internal Adjustments Adjustments => Context.Adjustments;

    internal bool IsBayesian => Context.IsBayesian;

    /// <summary>Whether the fits take in neither evidence nor the population's hazard.</summary>
    internal bool HasOnlyPlainLikelihood => Evidence.Count == 0 && Context.ExcessOver is null;

    /// <summary>What the models are weighted by, unless weights were given.</summary>
    internal Criterion Criterion => Weighting.CriterionFor(Context);

    /// <summary>Whether some weights belong to models of several arms, and not to each arm's own fits.</summary>
    internal bool IsJoint => groups.All.Any(group => group.Length > 1);

    /// <summary>The models that the given weights, if any, leave in the average.</summary>
    internal IReadOnlyList<Model> AveragedModels => [.. Models.Where(model => !Context.IsOnlyShown(model))];

    /// <summary>For each group of arms that has one, a fit of the model with the greatest weight.</summary>
    internal IEnumerable<ModelFit> Leaders => groups.All
        .Select(group => Fits.Where(fit => group.Contains(fit.Arms[0]) && fit.Weight > 0).MaxBy(fit => fit.Weight))
        .OfType<ModelFit>();

    /// <summary>Fits the models, with no start values. A fit that fails says why, and the rest stand.</summary>
    /// <param name="trial">The trial.</param>
    /// <param name="models">The models, each with its own name; by default <see cref="Model.Standard"/>.</param>
    /// <param name="evidence">Counts and opinions, which every model takes in.</param>
    /// <param name="options">Inference, weights, background mortality, waning, comparators, draws and seed.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static Extrapolation Fit(
        Trial trial,
        IEnumerable<Model>? models = null,
        IEnumerable<EvidenceSource>? evidence = null,
        FitOptions? options = null,
        Execution? execution = null)
    {
        Model[] all = [.. models ?? Model.Standard];
        var request = new FitRequest(trial, all, [.. evidence ?? []], options ?? new(), execution ?? Execution.Default);
        return new(request.Checked(), null);
    }

    /// <summary>
    /// The fits of another endpoint of the trial, with the models that apply to it; they are made when first asked for.
    /// Evidence speaks of overall survival and is left out. Uncertain ratios and times of waning have the same draws in
    /// all.
    /// </summary>
    public Extrapolation For(Endpoint endpoint)
    {
        if (endpoint == Trial.Endpoint)
            return this;
        Extrapolation? reusable = earlier?.byEndpoint[(int)endpoint];
        lock (byEndpoint)
            return byEndpoint[(int)endpoint] ??= new(request.For(endpoint, Context.Population), reusable);
    }

    /// <summary>
    /// What <see cref="Fit"/> would give for the same trial, models and evidence under other options. Fits that those
    /// do not touch are kept, so a change of waning, comparators, weights or horizon costs little.
    /// </summary>
    public Extrapolation With(FitOptions options) => new((request with { Options = options }).Checked(), this);

    /// <summary>The models that are averaged, changed and fitted afresh with this many draws.</summary>
    internal Extrapolation Refitted(Func<Model, Model> change, int draws)
    {
        Model[] models = [.. request.Models.Where(model => !Context.IsOnlyShown(model)).Select(change)];
        FitOptions options = request.Options with
        {
            Draws = draws,
            Weights = request.Options.Weights?.Keys.Where(name => request.Options.Weights[name] > 0)
                .ToDictionary(name => name, name => request.Options.Weights[name]),
        };
        return new(request with { Models = models, Options = options }, null);
    }

    /// <summary>Draws from the model average: a model by its weight, then its parameters.</summary>
    /// <exception cref="InputException">No model could be fitted to some arm.</exception>
    public CurveDraws Average() => DrawAllArms(null);

    /// <summary>Draws from the named model alone. An arm that the model is not meant for keeps its average.</summary>
    /// <exception cref="InputException">It could not be fitted to some arm.</exception>
    public CurveDraws Only(string model)
    {
        if (Models.Any(each => each.Name == model))
            return DrawAllArms(model);
        string known = Words.List(Models.Select(each => each.Name));
        throw new InputException($"There is no model named \"{model}\". The models are {known}.");
    }

    /// <summary>
    /// Draws from one model or, if none is named, the average, for the arms that have them; null if none does.
    /// </summary>
    internal CurveDraws? Draw(string? model, int count)
    {
        List<ModelBlock> posteriors = [];
        RandomSource random = new RandomSource(Options.Seed).Fork("draws");
        foreach (int[] group in groups.All)
        {
            if (Candidates(model, group) is { Count: > 0 } candidates)
                posteriors.Add(shared.Of(candidates, count, random.Fork(group[0]), Execution));
        }
        if (posteriors.Count == 0)
            return null;
        var inputs = new InputDraws(Adjustments.Inputs, request.InputSeed, count);
        var draws = new CurveDraws(Trial, posteriors, Adjustments, inputs, MissingArmReason(model));
        return draws.Blocks.Count > 0 ? draws : null;
    }

    /// <summary>
    /// The predictions of the average, or of one model for the arms that it is meant for and their comparators.
    /// </summary>
    /// <param name="model">Null for the average.</param>
    /// <param name="count">The number of draws.</param>
    /// <param name="horizon">Null for no more than survival and hazards at the times.</param>
    /// <param name="times">Times of zero or more.</param>
    /// <param name="withEstimates">Whether the values at the maxima are wanted, besides the draws' summaries.</param>
    internal IReadOnlyList<Prediction> Predict(
        Model? model, int count, double? horizon, double[] times, bool withEstimates = true)
    {
        if (Draw(model?.Name, count) is not { } draws)
            return [];
        Prediction[] all = Predictions.Of(draws, horizon, times, Execution, withEstimates);
        return model is null ? all : Array.FindAll(all, each => Covers(model, Trial.IndexOf(each.Arm)));
    }

    /// <summary>The weight of a model in an arm that it <see cref="Covers"/>.</summary>
    internal double WeightOf(Model model, int arm) =>
        Fits.First(fit => fit.Model.Name == model.Name && fit.Arms.Contains(Adjustments.FittedArm(arm))).Weight;

    /// <summary>
    /// Whether a model gives an arm's curve: it is meant for that arm or, for a comparator, the arm behind it.
    /// </summary>
    internal bool Covers(Model model, int arm) => groups.ArmsOf(model).Contains(Adjustments.FittedArm(arm));

    /// <summary>
    /// Where joint models or evidence force the arms to share a family, the other models fitted and weighted arm by
    /// arm, without that evidence. Null if nothing is forced, or there is no choice of family.
    /// </summary>
    internal Extrapolation? ByArm()
    {
        Model[] separate = [.. AveragedModels.Where(model => model.Effect == Effect.Separate)];
        if (!IsJoint || Options.Families == FamilyChoice.Shared || separate.Length < 2)
            return null;
        if (groups.All.SelectMany(group => group).Except(separate.SelectMany(groups.ArmsOf)).Any())
            return null;

        string[] names = EvidenceSource.Names(request.Evidence);
        bool Links(int source) => Context.LinkingEvidence.Any(term => term.Name == names[source]);
        EvidenceSource[] unlinking = [.. request.Evidence.Where((_, source) => !Links(source))];
        Model[] models = [.. request.Models.Where(model => model.Effect == Effect.Separate)];
        return new(request with { Models = models, Evidence = unlinking }, Context.LinksArms ? null : this);
    }

    internal static Note WhyBayesian(Model model) => Note.Assumption(
        $"The model \"{Mention.Model(model.Name)}\" has change-points and so no regular maximum, "
        + $"which makes the whole analysis Bayesian.");

    private CurveDraws DrawAllArms(string? model) =>
        Draw(model, Options.Draws)?.RequireAllArms() ?? throw new InputException(MissingArmReason(model)!);

    private ModelFit[] FitAll()
    {
        List<Func<ModelFit>> jobs = [];
        foreach (Model model in Models)
        {
            foreach (int[] arms in groups.FitsOf(model))
                jobs.Add(() => earlier?.FitThatServes(model, arms, Context) ?? FitOne(model, arms));
        }
        var fits = new ModelFit[jobs.Count];
        Execution.For("Fitting models", jobs.Count, job => fits[job] = jobs[job]());
        return fits;
    }

    private ModelFit FitOne(Model model, int[] arms) =>
        model.KaplanMeierUntil is null ? Estimator.Fit(model, arms, Context) : TailFit.Of(model, arms, Context);

    private ModelFit? FitThatServes(Model model, int[] arms, FitContext context)
    {
        if (!context.FitsAs(Context) || (model.DependsOnHorizon && context.Options.Horizon != Horizon))
            return null;
        ModelFit? same = Fits.FirstOrDefault(fit => fit.Model.Name == model.Name && fit.Arms.SequenceEqual(arms));
        if (same is null || Estimator.NeedsRefit(same, Context, context))
            return null;
        if (same.JointModel is not { } jointModel)
            return same;
        return same with { JointModel = new(jointModel.Structures, context) };
    }

    private ModelFit[] Weighted(ModelFit[] fits)
    {
        foreach (int[] group in groups.All)
        {
            ModelFit[][] rivals = Rivals(fits, group);
            double[] weights = Weighting.Of(rivals, Context);
            for (int i = 0; i < rivals.Length; i++)
            {
                foreach (ModelFit fit in rivals[i])
                    fits[Array.IndexOf(fits, fit)] = fit with { Weight = weights[i] };
            }
        }
        return fits;
    }

    // For each model of a group of arms, its fits to them.
    private static ModelFit[][] Rivals(IReadOnlyList<ModelFit> fits, int[] group) =>
        [.. fits
            .Where(fit => group.Contains(fit.Arms[0]))
            .GroupBy(fit => fit.Model.Name)
            .Select(same => same.ToArray())];

    private List<Candidate> Candidates(string? model, int[] group)
    {
        ModelFit[][] rivals = Rivals(Fits, group);
        ModelFit[]? named = Array.Find(rivals, fits => fits[0].Model.Name == model);
        IEnumerable<ModelFit[]> chosen = named is null ? rivals.Where(fits => fits[0].Weight > LeastWeight) : [named];
        IEnumerable<ModelFit[]> fitted = chosen.Where(fits => fits.All(fit => fit.Failure is null));
        return [.. fitted.Select(fits => new Candidate(fits, Context))];
    }

    private string? MissingArmReason(string? model)
    {
        if (groups.All.FirstOrDefault(group => Candidates(model, group).Count == 0) is not { } empty)
            return null;

        string where = empty.Length == 1 ? $"the arm \"{Trial.Arms[empty[0]].Name}\"" : "the trial";
        ModelFit[] failed = [.. Fits.Where(fit => fit.Failure is not null && empty.Contains(fit.Arms[0]))];
        if (Array.Find(failed, fit => fit.Model.Name == model) is { } own)
            return $"{model} could not be fitted to {where}. For {own.Label}: {own.Failure}";
        if (failed.Length > 0)
            return $"No model with any weight could be fitted to {where}. For {failed[0].Label}: {failed[0].Failure}";
        return $"No model of {Trial.Endpoint.Describe()} in {where} has any weight. Name one in `weights`.";
    }
}
