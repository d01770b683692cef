using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// The value of information for a model written in C#, by running the model itself. The functions are called from
/// several threads, and must take all their randomness from the stream that they are given. For a partial EVPI, let the
/// study return the parameters that become known.
/// </summary>
public static class MonteCarloValue
{
    private const int Block = 64;

    // A gap of more standard errors than this, beyond rounding, is taken for a mistake in the user's functions.
    private const double IncoherentErrors = 4;
    private const double Rounding = 1e-9;

    /// <summary>
    /// Two-level Monte Carlo: simulates a study from each prior draw, and averages net benefit over the posterior that
    /// it gives.
    /// </summary>
    /// <param name="prior">Draws the parameters.</param>
    /// <param name="study">Simulates a study's data from the parameters.</param>
    /// <param name="posterior">
    /// Yields draws of all the parameters given the data: exact ones, or a Markov chain after its warm-up. It may be
    /// endless.
    /// </param>
    /// <param name="netBenefit">The model: each option's net benefit.</param>
    /// <param name="outer">The number of simulated studies, which sets the standard error.</param>
    /// <param name="inner">
    /// The number of posterior draws for each. Too few bias the value upward, and a note then says by how much.
    /// </param>
    /// <param name="seed">The seed.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static InformationValue TwoLevel<TParameters, TData>(
        Func<RandomSource, TParameters> prior,
        Func<TParameters, RandomSource, TData> study,
        Func<TData, RandomSource, IEnumerable<TParameters>> posterior,
        Func<TParameters, double[]> netBenefit,
        int outer,
        int inner,
        long seed = 1,
        Execution? execution = null)
    {
        Require.Between(inner, 2, int.MaxValue, "The number of inner draws");
        Simulated simulated = Simulate(prior, netBenefit, outer, seed, execution, (truth, options, random) =>
            PosteriorMeans(posterior(study(truth, random), random), netBenefit, options, inner));

        // EVSI = E over the data of max E[net benefit | data] − max E[net benefit].
        double[][] expected = simulated.Expectations[0];
        InformationValue value = InformationValue.Of(expected);
        List<Note> notes = Incoherence(
            simulated.Truths, expected, "Check that the posterior belongs to this prior and study.");

        // The bias falls as 1/inner, so half as many draws double it.
        double fromFirstHalf = InformationValue.Of(simulated.Expectations[1]).Value;
        double fromSecondHalf = InformationValue.Of(simulated.Expectations[2]).Value;
        double bias = (fromFirstHalf + fromSecondHalf) / 2 - value.Value;
        if (bias > value.StandardError / 2)
        {
            notes.Add(Note.Warning($"With only {Words.Number(inner)} inner draws the value is too high "
                + $"by about {Words.Number(bias, 2)}. Use more."));
        }
        return new(value.Value, value.StandardError) { Notes = notes };
    }

    /// <summary>
    /// The single loop: evaluates the model at each simulated study's posterior means. It is exact only if the model is
    /// linear, or multilinear in independent parameters.
    /// </summary>
    /// <param name="prior">Draws the parameters.</param>
    /// <param name="study">Simulates a study's data from the parameters.</param>
    /// <param name="posteriorMean">
    /// The mean of every parameter given the data; the prior mean for those that the study does not inform.
    /// </param>
    /// <param name="netBenefit">The model: each option's net benefit.</param>
    /// <param name="draws">The number of simulated studies.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static InformationValue SingleLoop<TParameters, TData>(
        Func<RandomSource, TParameters> prior,
        Func<TParameters, RandomSource, TData> study,
        Func<TData, TParameters> posteriorMean,
        Func<TParameters, double[]> netBenefit,
        int draws,
        long seed = 1,
        Execution? execution = null)
    {
        Simulated simulated = Simulate(prior, netBenefit, draws, seed, execution, (truth, options, random) =>
            [Checked(netBenefit(posteriorMean(study(truth, random))), options)]);
        double[][] expected = simulated.Expectations[0];
        InformationValue value = InformationValue.Of(expected);
        const string Remedy = "Check the posterior means, and that the model is multilinear in independent parameters.";
        return new(value.Value, value.StandardError) { Notes = Incoherence(simulated.Truths, expected, Remedy) };
    }

    // Each option's mean net benefit over all the draws, over their first half, and over their second.
    private static double[][] PosteriorMeans<TParameters>(
        IEnumerable<TParameters> posterior, Func<TParameters, double[]> netBenefit, int options, int inner)
    {
        var first = new double[options];
        var second = new double[options];
        int half = inner / 2;
        int count = 0;
        foreach (TParameters draw in posterior.Take(inner))
        {
            double[] benefits = Checked(netBenefit(draw), options);
            if (count < half)
                Simd.AddScaled(first, 1.0 / half, benefits);
            else
                Simd.AddScaled(second, 1.0 / (inner - half), benefits);
            count++;
        }
        if (count < inner)
        {
            throw new InputException($"The posterior gave {Words.Count(count, "draw")}, but {Words.Number(inner)} "
                + "are needed. Yield more, or lower the number of inner draws.");
        }
        var whole = new double[options];
        Simd.AddScaled(whole, (double)half / inner, first);
        Simd.AddScaled(whole, 1 - (double)half / inner, second);
        return [whole, first, second];
    }

    // `expect` simulates a study from a truth, and gives one or more estimates of each option's expected net benefit.
    private static Simulated Simulate<TParameters>(
        Func<RandomSource, TParameters> prior,
        Func<TParameters, double[]> netBenefit,
        int draws,
        long seed,
        Execution? execution,
        Func<TParameters, int, RandomSource, double[][]> expect)
    {
        Require.Between(draws, 2, 100_000_000, "The number of simulated studies");
        RandomSource root = new RandomSource(seed).Fork("monte carlo");

        // One trial run shows how many options and estimates there are.
        RandomSource trialRun = root.Fork("shape");
        TParameters example = prior(trialRun);
        int options = netBenefit(example).Length;
        if (options < 2)
        {
            throw new InputException($"The model gave the net benefit of {Words.Count(options, "option")}, "
                + "but a decision needs at least two.");
        }
        double[][] ByOption() => [.. Enumerable.Range(0, options).Select(_ => new double[draws])];
        var results = new Simulated(ByOption(), Array.ConvertAll(expect(example, options, trialRun), _ => ByOption()));

        (execution ?? Execution.Default).For("Simulating studies", (draws + Block - 1) / Block, block =>
        {
            RandomSource random = root.Fork(block);
            for (int draw = block * Block; draw < Math.Min(draws, (block + 1) * Block); draw++)
            {
                TParameters truth = prior(random);
                Store(results.Truths, draw, Checked(netBenefit(truth), options));
                double[][] estimates = expect(truth, options, random);
                for (int k = 0; k < estimates.Length; k++)
                    Store(results.Expectations[k], draw, estimates[k]);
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
        {
            throw new InputException($"The model gave {benefits.Length} net benefits for one draw "
                + $"and {options} for another. It must give one for each option every time.");
        }
        foreach (double benefit in benefits)
            Require.Finite(benefit, "A net benefit from the model");
        return benefits;
    }

    // Averaged over studies, posterior expectations must equal prior ones.
    private static List<Note> Incoherence(double[][] truths, double[][] expected, string remedy)
    {
        double[][] gaps = Outcomes.MinusFirst(expected);
        double[][] prior = Outcomes.MinusFirst(truths);
        for (int d = 0; d < gaps.Length; d++)
        {
            Simd.AddScaled(gaps[d], -1, prior[d]);
            double gap = Statistics.Mean(gaps[d]);
            double priorSd = Math.Sqrt(Statistics.Variance(prior[d]));
            if (Math.Abs(gap) > IncoherentErrors * Statistics.StandardError(gaps[d]) + Rounding * priorSd)
            {
                string finding = $"Option {d + 2} minus option 1 averages {Words.Number(gap)} more after the study";
                return [Note.Warning($"{finding} than before it, which cannot be. {remedy}")];
            }
        }
        return [];
    }

    /// <param name="Truths">The true net benefits, by option and draw.</param>
    /// <param name="Expectations">For each estimate, the expected net benefits given the study, likewise.</param>
    private sealed record Simulated(double[][] Truths, double[][][] Expectations);
}
