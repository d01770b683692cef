using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>One arm of a piecewise-exponential model.</summary>
/// <param name="Name">The arm's name.</param>
/// <param name="Steps">Its deaths and time at risk.</param>
/// <param name="Fewest">The fewest changes allowed.</param>
/// <param name="Most">The most.</param>
internal sealed record PiecewiseArm(string Name, EventSteps Steps, int Fewest, int Most)
{
    public bool CountVaries => Fewest < Most;

    /// <summary>The log prior of a number of changes, up to a constant: Poisson with mean 1.</summary>
    public static double LogPrior(int changes) => -Special.LogGamma(changes + 1);

    /// <summary>
    /// Writes each number's posterior probability, given the log marginal likelihoods from 0 changes.
    /// </summary>
    /// <returns>
    /// The log of the sum of prior × marginal likelihood, with the prior as in <see cref="LogPrior"/>.
    /// </returns>
    public double Weigh(ReadOnlySpan<double> logMarginals, Span<double> probabilities)
    {
        for (int k = 0; k <= Most; k++)
            probabilities[k] = k < Fewest ? double.NegativeInfinity : logMarginals[k] + LogPrior(k);
        return Special.Normalise(probabilities[..(Most + 1)]);
    }

    /// <summary>
    /// Draws the number of changes k, their places, and the hazards before the final one. The places are the
    /// even-numbered among 2k + 1 that are chosen at random, and put in order (Fearnhead 2006).
    /// </summary>
    public void DrawFromPrior(Segmentation draw, double beta, double finalHazard, RandomSource random)
    {
        int changes = random.Choose(Probabilities(new double[Most + 1]));
        List<int> chosen = [];
        while (changes > 0 && chosen.Count < 2 * changes + 1)
        {
            int place = 1 + random.Index(Steps.Count - 1);
            if (!chosen.Contains(place))
                chosen.Add(place);
        }
        chosen.Sort();

        draw.Changes = changes;
        draw.Beta = beta;
        for (int j = 0; j < changes; j++)
        {
            draw.Places[j + 1] = chosen[2 * j + 1];
            draw.Hazards[j] = random.Exponential() / beta;
        }
        draw.Places[changes + 1] = Steps.Count;
        draw.Hazards[changes] = finalHazard;
    }

    /// <summary>The probabilities that <see cref="Weigh"/> writes.</summary>
    public double[] Probabilities(ReadOnlySpan<double> logMarginals)
    {
        var probabilities = new double[Most + 1];
        Weigh(logMarginals, probabilities);
        return probabilities;
    }
}
