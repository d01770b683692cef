using Ripen.Fitting.ChangePoints;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>Adds to a sampled fit its criteria and diagnostics, whichever sampler made the draws.</summary>
internal static class PosteriorSummary
{
    // Criteria use at most this many draws, evenly spaced; their Monte Carlo error is then a few hundredths.
    private const int MostDraws = 5000;

    public static ModelFit Of(ModelFit fit, Target target, SampledPosterior posterior)
    {
        Chains chains = posterior.Chains;
        int count = Math.Min(MostDraws, chains.Draws.Rows);
        Matrix thinned = Matrix.Of(count, posterior.Dimension, (row, column) => chains.Draws[(int)((long)row * chains.Draws.Rows / count), column]);
        PointwiseCriteria criteria = Pointwise(target, thinned);
        fit = ParameterSummary.Of(fit with { Posterior = posterior }, target, chains.Draws, chains.Count) with
        {
            Waic = criteria.Waic,
            Looic = criteria.Looic,
            Pml = criteria.Pml,
            Divergences = chains.Divergences,
        };
        List<Note> notes = [.. fit.Notes];
        fit = fit with { Sources = Deviances(fit, target, thinned, notes) };
        notes.AddRange(chains.Doubts(fit.Label, new(fit.Rhat, fit.Ess, fit.TailEss)));
        // Any small trial has a patient or two of high variance; that matters only if WAIC then strays from the cross-validation it approximates.
        if (criteria.BadParetoCount > 0 || (criteria.HighVarianceCount > 0 && Math.Abs(criteria.Waic - criteria.Looic) > 0.5))
        {
            notes.Add(Note.Warning($"{fit.Label}: a few patients sway the fit so much ({criteria.BadParetoCount} with a high Pareto k, {criteria.HighVarianceCount} with a "
                + "WAIC variance above 0.4) that WAIC, LOO and the pseudo-marginal likelihood are less reliable than usual."));
        }
        return fit with { Notes = notes };
    }

    private static PointwiseCriteria Pointwise(Target target, Matrix draws)
    {
        var formula = new Formula([.. target.Patients.Terms]);
        double[] counts = [.. target.Patients.Counts.SelectMany(count => count)];
        return PointwiseCriteria.Of(counts.Length, counts, draws.Rows, () =>
        {
            Evaluator evaluator = formula.NewEvaluator();
            return (draw, into) =>
            {
                evaluator.Evaluate(draws.Row(draw));
                evaluator.CopyTo(into);
            };
        }, target.Context.Execution);
    }

    private static SourceFit[] Deviances(ModelFit fit, Target target, Matrix draws, List<Note> notes)
    {
        Formula formula = target.Sources;
        var deviances = new Matrix(formula.Outputs.Length + 1, draws.Rows);
        target.Context.Execution.For(null, Replicates.Count, formula.NewEvaluator, (replicate, evaluator) =>
        {
            for (int row = Replicates.Start(replicate, draws.Rows); row < Replicates.Start(replicate + 1, draws.Rows); row++)
            {
                evaluator.Evaluate(draws.Row(row));
                for (int i = 0; i < formula.Outputs.Length; i++)
                    deviances[formula.Outputs.Length, row] += deviances[i, row] = -2 * evaluator[i][0];
            }
        });
        int sources = formula.Outputs.Length;
        double[] means = [.. Enumerable.Range(0, sources).Select(i => Statistics.Mean(deviances.Row(i)))];
        double[] atMean = Estimator.SourcesAt(target, [.. Enumerable.Range(0, draws.Columns).Select(i => Statistics.Mean(draws.Column(i)))]);
        double[] atMode = fit.Posterior!.Mode is { } mode ? Estimator.SourcesAt(target, mode) : Linear.Filled(sources, double.NaN);
        double[] complexity = [.. means.Select((mean, i) => mean + 2 * atMean[i])];
        if (target.Model.HasChangePoints)
        {
            complexity = ChangePointComplexity.Of(target, draws, means, fit.Waic);
        }
        else if (fit.Posterior.Mode is null || !(complexity.Sum() > 0))
        {
            // The posterior mean is no good summary here, so half the deviance's variance stands for the number of parameters.
            double total = means.Sum();
            complexity = [.. means.Select((mean, i) => (Simd.Dot(deviances.Row(i), deviances.Row(sources)) / draws.Rows - mean * total) / 2)];
            notes.Add(Note.Assumption($"{fit.Label}: its posterior mean is not typical of the posterior, so its DIC counts parameters by half the variance of the deviance."));
        }
        return [.. means.Select((mean, i) => new SourceFit(i == 0 ? SourceFit.Trial : target.Evidence[i - 1].Name, atMode[i], mean, mean + complexity[i]))];
    }
}
