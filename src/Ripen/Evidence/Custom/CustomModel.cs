using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>
/// Any statistical model written in C#, with experts' opinions on any functions of its parameters: the loss-adjusted
/// posterior of Cooney (2024, chapter 6). It is immutable; each <c>With</c> method returns a new model. Its functions
/// are called from several threads at once.
/// </summary>
public sealed class CustomModel
{
    private readonly string[] names;
    private readonly Distribution[] priors;
    private readonly CustomTerm[] terms;

    /// <summary>A model with no parameters yet.</summary>
    public CustomModel() : this([], [], []) { }

    private CustomModel(string[] names, Distribution[] priors, CustomTerm[] terms)
    {
        this.names = names;
        this.priors = priors;
        this.terms = terms;
    }

    /// <summary>Adds a parameter. Its prior also sets its range, and is proper so that the posterior is too.</summary>
    public CustomModel WithParameter(string name, Distribution prior)
    {
        if (names.Contains(name))
            throw new InputException($"The model already has a parameter named \"{name}\".");
        if (prior.IsFixed)
        {
            throw new InputException($"The prior of \"{name}\" is the single number {prior}. "
                + "Give a distribution, or use the number in the model's functions.");
        }
        return new([.. names, name], [.. priors, prior], terms);
    }

    /// <summary>
    /// Adds a term to the log posterior: a log likelihood, a joint prior or a Jacobian. It returns −∞ where the
    /// parameters are impossible.
    /// </summary>
    /// <param name="logDensity">The term, up to a constant.</param>
    /// <param name="weight">The power to which its density is raised.</param>
    public CustomModel WithLogDensity(Func<ParameterValues, double> logDensity, double weight = 1) =>
        new(names, priors, [.. terms, new(logDensity, null, Require.NotNegative(weight, "The weight"))]);

    /// <summary>Adds an opinion: this distribution's log density at the quantity's value, with no Jacobian.</summary>
    /// <param name="quantity">What the opinion is about.</param>
    /// <param name="belief">The expert's distribution for it.</param>
    /// <param name="weight">The power of the density: below 1 it discounts an overconfident expert.</param>
    public CustomModel WithOpinion(Func<ParameterValues, double> quantity, Distribution belief, double weight = 1) =>
        WithOpinion(quantity, [Expert.Of(belief)], weight: weight);

    /// <summary>Adds the pooled opinion of several experts.</summary>
    /// <param name="quantity">What the opinion is about.</param>
    /// <param name="experts">Their judgements.</param>
    /// <param name="pooling">How they become one distribution.</param>
    /// <param name="weight">The power to which the pooled density is raised.</param>
    /// <param name="low">The least value that the quantity can take; distributions are truncated there.</param>
    /// <param name="high">The greatest.</param>
    public CustomModel WithOpinion(
        Func<ParameterValues, double> quantity,
        IEnumerable<Expert> experts,
        Pooling pooling = Pooling.Linear,
        double weight = 1,
        double low = double.NegativeInfinity,
        double high = double.PositiveInfinity)
    {
        if (!(low < high))
        {
            throw new InputException(
                $"The quantity's low is {Words.Exact(low)}, but it must be below its high, {Words.Exact(high)}.");
        }
        Pool pool = Pool.Of([.. experts], pooling, low, high);
        return new(names, priors, [.. terms, new(quantity, pool, Require.NotNegative(weight, "The opinion's weight"))]);
    }

    /// <summary>
    /// Draws from the posterior by the No-U-Turn sampler, in four chains. The model needs no derivatives and no
    /// starting values.
    /// </summary>
    public CustomPosterior Sample(int draws = 10_000, long seed = 1, Execution? execution = null)
    {
        Require.Between(draws, 100, 10_000_000, "The number of draws");
        if (names.Length == 0)
            throw new InputException("The model has no parameters. Add at least one.");
        execution ??= Execution.Default;
        var random = new RandomSource(seed);
        var density = new CustomDensity(names, priors, terms);
        List<Mode> modes = Modes(density, random.Fork("start"), execution.Cancellation);
        Chains chains = Nuts.Sample(density, modes, draws, random, execution);
        for (int draw = 0; draw < draws; draw++)
            density.ToNatural(chains.Draws.Row(draw));
        List<Note> notes = chains.Doubts($"The model", Convergence.Worst(chains.Diagnose(execution)));
        return new(names, chains, [.. terms.SelectMany(term => term.Opinion?.Notes ?? []), .. notes]);
    }

    // A linear pool may have a peak for each expert, which a search with that expert alone leads to.
    private List<Mode> Modes(CustomDensity density, RandomSource random, CancellationToken cancellation)
    {
        List<Maximum> maxima = [Climb(terms, density.Start(random))];
        for (int k = 0; k < terms.Length; k++)
        {
            if (terms[k].Opinion is not { IsMixture: true, Experts.Count: > 1 } pool)
                continue;
            for (int expert = 0; expert < pool.Experts.Count; expert++)
            {
                CustomTerm[] withOneExpert = [.. terms];
                withOneExpert[k] = terms[k] with { Opinion = pool.Alone(expert) };
                maxima.Add(Climb(terms, Climb(withOneExpert, maxima[0].Point).Point));
            }
        }
        return Maximum.Distinct(maxima).ConvertAll(Mode.At);

        Maximum Climb(CustomTerm[] with, double[] from) =>
            Optimiser.Maximise(new CustomDensity(names, priors, with) { Precise = true }, from, cancellation);
    }
}
