using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>All that the user asked of an extrapolation.</summary>
/// <param name="Trial">The trial, whose times are those of the endpoint to fit.</param>
/// <param name="Models">The models of every endpoint.</param>
/// <param name="Evidence">The external evidence.</param>
/// <param name="Options">The choices that hold for every model.</param>
/// <param name="Execution">Threads, progress and cancellation.</param>
internal sealed record FitRequest(
    Trial Trial, Model[] Models, EvidenceSource[] Evidence, FitOptions Options, Execution Execution)
{
    // Keeps the draws of different endpoints apart until they are coupled.
    private const long EndpointSeedStep = 1L << 40;

    /// <summary>What <see cref="Checked"/> changed.</summary>
    public IReadOnlyList<Note> Notes { get; private init; } = [];

    /// <summary>The seed of the uncertain ratios and times of waning, which all the endpoints share.</summary>
    public long InputSeed => Options.Seed - SeedOffset;

    public Model[] EndpointModels => Array.FindAll(Models, model => model.IsFor(Trial.Endpoint));

    private long SeedOffset { get; init; }

    /// <summary>Refuses what cannot be done, and settles the inference and weights that change-points need.</summary>
    public FitRequest Checked()
    {
        if (Models.Length == 0)
            throw new InputException("At least one model is needed.");
        HashSet<string> names = [Extrapolation.AverageName];
        if (Array.Find(Models, model => !names.Add(model.Name)) is { } twin)
            throw new InputException($"The model name \"{twin.Name}\" is taken. Give each model its own `name`.");
        Require.Between(Options.Draws, Extrapolation.FewestDraws, int.MaxValue / 100, "The number of draws");
        Require.Positive(Math.Min(Options.Horizon, double.MaxValue), "The horizon");
        if (Options.Weights is not null)
            Weighting.Check(Options.Weights, Models);

        if (Array.Find(Models, model => model.HasChangePoints) is not { } irregular)
            return this;
        FitOptions options = Options with { Inference = InferenceMethod.Bayes };
        List<Note> notes = Options.Inference == InferenceMethod.Bayes ? [] : [Extrapolation.WhyBayesian(irregular)];
        if (options.WeightBy is Criterion.Aic or Criterion.Bic)
        {
            string criterion = Words.Key(options.WeightBy);
            notes.Add(Note.Warning($"The model \"{Mention.Model(irregular.Name)}\" has no maximum and so no "
                + $"{criterion}; the default weights for Bayesian fits were used instead."));
            options = options with { WeightBy = null };
        }
        return this with { Options = options, Notes = notes };
    }

    /// <summary>The same request for another endpoint, whose patients may have no ages or sexes of their own.</summary>
    public FitRequest For(Endpoint endpoint, MatchedPopulation? population)
    {
        Background? background = Options.Background;
        if (population is not null)
            background = background! with { Age = population.Age, Male = population.Male };
        long offset = (int)endpoint * EndpointSeedStep;
        return this with
        {
            Trial = Trial.For(endpoint),
            Models = Array.ConvertAll(Models, WithoutOverallPriors),
            Evidence = [],
            Options = Options with { Seed = InputSeed + offset, Background = background },
            SeedOffset = offset,
            Notes = [],
        };
    }

    public FitContext NewContext()
    {
        var context = new FitContext(Trial, Evidence, Options, Execution);
        Weighting.CriterionFor(context);
        return context;
    }

    // A prior speaks of overall survival, unless its model is only for other endpoints.
    private static Model WithoutOverallPriors(Model model) =>
        model.IsFor(Endpoint.Overall)
            ? model with
            {
                Priors = new Dictionary<string, Distribution>(),
                DriftPrior = model.DriftPrior with { Trend = null },
            }
            : model;
}
