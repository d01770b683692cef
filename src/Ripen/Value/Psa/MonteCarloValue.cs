using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// The value of information for a model written in C#, by running the model itself. The functions are called from several threads, and must take
/// all their randomness from the stream that they are given. For a partial EVPI, let the study return the parameters that become known.
/// </summary>
public static class MonteCarloValue
{
    private const int Block = 64;

    /// <summary>Two-level Monte Carlo: simulates a study from each prior draw, and averages net benefit over the posterior that it gives.</summary>
    /// <param name="prior">Draws the parameters.</param>
    /// <param name="study">Simulates a study's data from the parameters.</param>
    /// <param name="posterior">Yields draws of all the parameters given the data: exact ones, or a Markov chain after its warm-up. It may be endless.</param>
    /// <param name="netBenefit">The model: each option's net benefit.</param>
    /// <param name="outer">The number of simulated studies, which sets the standard error.</param>
    /// <param name="inner">The number of posterior draws for each. Too few bias the value upward, and a note then says by how much.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static InformationValue TwoLevel<TParameters, TData>(Func<RandomSource, TParameters> prior, Func<TParameters, RandomSource, TData> study,
        Func<TData, RandomSource, IEnumerable<TParameters>> posterior, Func<TParameters, double[]> netBenefit, int outer, int inner, long seed = 1, Execution? execution = null)
    {
        Require.Between(inner, 2, int.MaxValue, "The number of inner draws");
        double[][][] results = Simulate(prior, netBenefit, outer, seed, execution, (truth, options, random) =>
        {
            double[] first = new double[options], second = new double[options], whole = new double[options];
            int count = 0, half = inner / 2;
            foreach (TParameters draw in posterior(study(truth, random), random).Take(inner))
            {
                bool early = count++ < half;
                Simd.AddScaled(early ? first : second, 1.0 / (early ? half : inner - half), Checked(netBenefit(draw), options));
            }
            if (count < inner)
                throw new InputException($"The posterior gave {Words.Count(count, "draw")}, but {Words.Number(inner)} are needed. Yield more, or lower the number of inner draws.");
            Simd.AddScaled(whole, (double)half / inner, first);
            Simd.AddScaled(whole, 1 - (double)half / inner, second);
            return [whole, first, second];
        });
        InformationValue value = InformationValue.Of(results[1]);
        List<Note> notes = Incoherence(results[0], results[1], "Check that the posterior belongs to this prior and study.");
        // The bias falls as 1/inner, so half as many draws double it.
        double bias = (InformationValue.Of(results[2]).Value + InformationValue.Of(results[3]).Value) / 2 - value.Value;
        if (bias > value.StandardError / 2)
            notes.Add(Note.Warning($"With only {Words.Number(inner)} inner draws the value is too high by about {Words.Number(bias, 2)}. Use more."));
        return new(value.Value, value.StandardError) { Notes = notes };
    }

    /// <summary>The single loop: evaluates the model at each simulated study's posterior means. It is exact only if the model is linear, or multilinear in independent parameters.</summary>
    /// <param name="prior">Draws the parameters.</param>
    /// <param name="study">Simulates a study's data from the parameters.</param>
    /// <param name="posteriorMean">The mean of every parameter given the data; the prior mean for those that the study does not inform.</param>
    /// <param name="netBenefit">The model: each option's net benefit.</param>
    /// <param name="draws">The number of simulated studies.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static InformationValue SingleLoop<TParameters, TData>(Func<RandomSource, TParameters> prior, Func<TParameters, RandomSource, TData> study,
        Func<TData, TParameters> posteriorMean, Func<TParameters, double[]> netBenefit, int draws, long seed = 1, Execution? execution = null)
    {
        double[][][] results = Simulate(prior, netBenefit, draws, seed, execution, (truth, options, random) => [Checked(netBenefit(posteriorMean(study(truth, random))), options)]);
        InformationValue value = InformationValue.Of(results[1]);
        return new(value.Value, value.StandardError)
        {
            Notes = Incoherence(results[0], results[1], "Check the posterior means, and that the model is multilinear in independent parameters."),
        };
    }

    // Gives, by option and draw, the true net benefits and then each set that `expect` returns.
    private static double[][][] Simulate<TParameters>(Func<RandomSource, TParameters> prior, Func<TParameters, double[]> netBenefit, int draws, long seed,
        Execution? execution, Func<TParameters, int, RandomSource, double[][]> expect)
    {
        Require.Between(draws, 2, 100_000_000, "The number of simulated studies");
        RandomSource root = new RandomSource(seed).Fork("monte carlo"), trial = root.Fork("shape");
        TParameters example = prior(trial);
        int options = netBenefit(example).Length;
        if (options < 2)
            throw new InputException($"The model gave the net benefit of {Words.Count(options, "option")}, but a decision needs at least two.");
        var results = new double[1 + expect(example, options, trial).Length][][];
        for (int set = 0; set < results.Length; set++)
            results[set] = [.. Enumerable.Range(0, options).Select(_ => new double[draws])];
        (execution ?? Execution.Default).For("Simulating studies", (draws + Block - 1) / Block, block =>
        {
            RandomSource random = root.Fork(block);
            for (int i = block * Block; i < Math.Min(draws, (block + 1) * Block); i++)
            {
                TParameters truth = prior(random);
                Store(results[0], i, Checked(netBenefit(truth), options));
                double[][] sets = expect(truth, options, random);
                for (int set = 0; set < sets.Length; set++)
                    Store(results[set + 1], i, sets[set]);
            }
        });
        return results;
    }

    private static void Store(double[][] byOption, int draw, double[] benefits)
    {
        for (int d = 0; d < benefits.Length; d++)
            byOption[d][draw] = benefits[d];
    }

    private static double[] Checked(double[] benefits, int options)
    {
        if (benefits.Length != options)
            throw new InputException($"The model gave {benefits.Length} net benefits for one draw and {options} for another. It must give one for each option every time.");
        foreach (double benefit in benefits)
            Require.Finite(benefit, "A net benefit from the model");
        return benefits;
    }

    // Averaged over studies, posterior expectations must equal prior ones.
    private static List<Note> Incoherence(double[][] truths, double[][] expected, string remedy)
    {
        double[][] gaps = Outcomes.MinusFirst(expected), prior = Outcomes.MinusFirst(truths);
        for (int d = 0; d < gaps.Length; d++)
        {
            Simd.AddScaled(gaps[d], -1, prior[d]);
            double gap = Statistics.Mean(gaps[d]);
            if (Math.Abs(gap) > 4 * Statistics.StandardError(gaps[d]) + 1e-9 * Math.Sqrt(Statistics.Variance(prior[d])))
                return [Note.Warning($"Option {d + 2} minus option 1 averages {Words.Number(gap)} more after the study than before it, which cannot be. {remedy}")];
        }
        return [];
    }
}
