using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>Adds to a sampled fit its criteria and diagnostics, whichever sampler made the draws.</summary>
internal static class PosteriorSummary
{
    // Criteria use at most this many draws, evenly spaced; their Monte Carlo error is then a few hundredths.
    private const int MostDraws = 5000;

    // Any small trial has a patient or two of high variance. That matters only if WAIC then strays this far from the
    // cross-validation that it approximates.
    private const double WaicTolerance = 0.5;

    public static ModelFit Of(ModelFit fit, LogPosterior target, SampledPosterior posterior)
    {
        Chains chains = posterior.Chains;
        Matrix thinned = Thinned(chains.Draws);
        PointwiseCriteria criteria = Pointwise(target, thinned);
        fit = ParameterSummary.Of(fit with { Posterior = posterior }, target, chains.Draws, chains.Count) with
        {
            Waic = criteria.Waic,
            Looic = criteria.Looic,
            Pml = criteria.Pml,
            Divergences = chains.Divergences,
        };

        List<Note> notes = [.. fit.Notes];
        fit = fit with { Sources = DevianceCriterion(fit, target, thinned, notes) };
        notes.AddRange(chains.Doubts(fit.Subject, new(fit.Rhat, fit.Ess, fit.TailEss)));
        bool waicStrays = criteria.HighVarianceCount > 0 && Math.Abs(criteria.Waic - criteria.Looic) > WaicTolerance;
        if (criteria.BadParetoCount > 0 || waicStrays)
        {
            notes.Add(Note.Warning($"{fit.Subject}: a few patients sway the fit so much ({criteria.BadParetoCount} "
                + $"with a high Pareto k, {criteria.HighVarianceCount} with a WAIC variance above 0.4) that WAIC, LOO "
                + $"and the pseudo-marginal likelihood are less reliable than usual."));
        }
        return fit with { Notes = notes };
    }

    private static Matrix Thinned(Matrix draws)
    {
        var thinned = new Matrix(Math.Min(MostDraws, draws.Rows), draws.Columns);
        for (int row = 0; row < thinned.Rows; row++)
            draws.Row((int)((long)row * draws.Rows / thinned.Rows)).CopyTo(thinned.Row(row));
        return thinned;
    }

    private static PointwiseCriteria Pointwise(LogPosterior target, Matrix draws)
    {
        var formula = new Formula([.. target.Patients.Terms]);
        double[] counts = [.. target.Patients.Counts.SelectMany(count => count)];
        return PointwiseCriteria.Of(counts.Length, counts, draws.Rows, NewReader, target.Context.Execution);

        PointwiseReader NewReader()
        {
            Evaluator evaluator = formula.NewEvaluator();
            return (draw, logLikelihoods) =>
            {
                evaluator.Evaluate(draws.Row(draw));
                evaluator.CopyTo(logLikelihoods);
            };
        }
    }

    // Spiegelhalter and others 2002: DIC = mean deviance + pD, for the trial and for each source.
    private static SourceFit[] DevianceCriterion(ModelFit fit, LogPosterior target, Matrix draws, List<Note> notes)
    {
        Matrix deviances = Deviances(target, draws);
        double[] means = [.. Enumerable.Range(0, deviances.Rows).Select(i => Statistics.Mean(deviances.Row(i)))];
        double[]? mode = fit.Posterior!.Mode;
        double[]? complexity = target.JointModel.Structures[0].Complexity(target, draws, means, fit.Waic);
        if (complexity is null)
        {
            // pD = mean deviance − the deviance at the posterior mean.
            double[] atMean = Estimator.SourcesAt(target, draws.ColumnMeans());
            complexity = [.. means.Select((mean, i) => mean + 2 * atMean[i])];
            if (mode is null || !(complexity.Sum() > 0))
            {
                complexity = HalfVariances(deviances, means);
                notes.Add(Note.Assumption($"{fit.Subject}: its posterior mean is not typical of the posterior, "
                    + $"so its DIC counts parameters by half the variance of the deviance."));
            }
        }
        double[] atMode = mode is null ? Linear.Filled(means.Length, double.NaN) : Estimator.SourcesAt(target, mode);
        return [.. means.Select((mean, i) =>
            new SourceFit(Estimator.SourceName(target, i), atMode[i], mean, mean + complexity[i]))];
    }

    // A row for the trial and for each source, and a column for each draw.
    private static Matrix Deviances(LogPosterior target, Matrix draws)
    {
        Formula formula = target.Sources;
        var deviances = new Matrix(formula.Outputs.Length, draws.Rows);
        target.Context.Execution.For(null, Replicates.Count, formula.NewEvaluator, (replicate, evaluator) =>
        {
            int end = Replicates.Start(replicate + 1, draws.Rows);
            for (int draw = Replicates.Start(replicate, draws.Rows); draw < end; draw++)
            {
                evaluator.Evaluate(draws.Row(draw));
                for (int source = 0; source < deviances.Rows; source++)
                    deviances[source, draw] = -2 * evaluator[source][0];
            }
        });
        return deviances;
    }

    // pD = var(total deviance)/2 (Gelman and others 2013, section 7.2). A source's share is its covariance with the
    // total.
    private static double[] HalfVariances(Matrix deviances, double[] means)
    {
        var totals = new double[deviances.Columns];
        for (int source = 0; source < deviances.Rows; source++)
            Simd.AddScaled(totals, 1, deviances.Row(source));
        double meanTotal = means.Sum();
        return [.. means.Select((mean, source) => (MeanProduct(source) - mean * meanTotal) / 2)];

        double MeanProduct(int source) => Simd.Dot(deviances.Row(source), totals) / totals.Length;
    }
}
