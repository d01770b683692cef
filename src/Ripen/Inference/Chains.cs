using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>What a sampler drew, and how it fared.</summary>
/// <param name="Draws">A row a draw, chain after chain.</param>
/// <param name="Count">The number of chains.</param>
/// <param name="Divergences">Draws whose trajectory blew up: a sign of a region that the sampler cannot enter.</param>
/// <param name="Saturated">
/// Draws whose trajectory was stopped at the greatest length. They cost efficiency, not validity.
/// </param>
/// <param name="Gradients">Evaluations of the density, warm-up included.</param>
internal sealed record Chains(Matrix Draws, int Count, int Divergences, int Saturated, long Gradients)
{
    /// <summary>The first row of a chain. Lengths differ by one at most.</summary>
    public static int Start(int chain, int chains, int draws) => (int)((long)chain * draws / chains);

    /// <summary>The diagnostics of each column.</summary>
    public Convergence[] Diagnose(Execution execution)
    {
        var columns = new Convergence[Draws.Columns];
        execution.For(null, columns.Length, k => { columns[k] = Convergence.Of(Draws.Column(k), Count); });
        return columns;
    }

    /// <summary>
    /// Warnings about the sampling of the subject, such as "weibull in Obs", given the worst of its parameters'
    /// diagnostics.
    /// </summary>
    public List<Note> Doubts(Phrase subject, Convergence worst)
    {
        const double LeastEffective = 400;
        const double MostRhat = 1.01;
        var notes = new List<Note>();
        // R-hat is noisy in short runs: by chance alone it exceeds 1 by a few parts in the number of draws.
        if (!(worst.Rhat <= MostRhat + 20.0 / Draws.Rows))
        {
            notes.Add(Note.Warning($"{subject}: THE CHAINS HAVE NOT CONVERGED (R-hat {Words.Number(worst.Rhat, 4)}, "
                + $"where {Words.Exact(MostRhat)} is the limit), so do not rely on its results. "
                + $"The data may not identify it.")
                .Advising("Simplify it, give it priors or evidence, or raise the draws."));
        }
        else if (Math.Min(worst.BulkEss, worst.TailEss) < LeastEffective)
        {
            string bulk = Words.Number(Math.Round(worst.BulkEss));
            string tails = Words.Number(Math.Round(worst.TailEss));
            notes.Add(Note.Warning($"{subject}: the sampler made only {bulk} effective draws ({tails} in the tails), "
                + $"so its results are imprecise.")
                .Advising($"Raise the draws until both pass {Words.Number(LeastEffective)}."));
        }
        if (Divergences > 0)
        {
            notes.Add(Note.Warning($"{subject}: {Words.Number(Divergences)} of {Words.Number(Draws.Rows)} draws "
                + $"diverged, so the sampler may have missed a part of the posterior.")
                .Advising("Priors on its loosest parameters, or a simpler model, would help."));
        }
        return notes;
    }
}
