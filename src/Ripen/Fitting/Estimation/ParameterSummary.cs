using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>Adds to a fit its parameters' estimates, their convergence, and a warning for any that the data hardly identify.</summary>
internal static class ParameterSummary
{
    /// <summary>Summarises draws of the point, a row each; they come from so many chains, or from none under maximum likelihood.</summary>
    public static ModelFit Of(ModelFit fit, Target target, Matrix draws, int chains)
    {
        IReadOnlyList<ReportedParameter> reported = target.Parameters;
        Evaluator evaluator = new Formula([.. reported.Select(each => each.Parameter.Natural(each.Working)), .. reported.Select(each => each.Coordinate)]).NewEvaluator();
        var values = new Matrix(2 * reported.Count, draws.Rows);
        for (int row = 0; row < draws.Rows; row++)
        {
            evaluator.Evaluate(draws.Row(row));
            for (int i = 0; i < values.Rows; i++)
                values[i, row] = evaluator[i][0];
        }
        double[]? mode = fit.Posterior!.Mode;
        evaluator.Evaluate(mode ?? draws.Row(0));
        var estimates = new ParameterEstimate[reported.Count];
        double[] bulk = Linear.Filled(reported.Count, double.NaN), tail = [.. bulk], rhat = [.. bulk];
        target.Context.Execution.For(null, reported.Count, i =>
        {
            if (chains > 0)
                (rhat[i], bulk[i], tail[i]) = Convergence.Of(values.Row(i), chains);
            var estimate = new Estimate(mode is null ? double.NaN : evaluator[i][0], values.Row(i), Replicates.StandardError(values.Row(i)));
            estimates[i] = new(reported[i].Parameter.Name, reported[i].Arm is { } arm ? target.Context.Trial.Arms[arm].Name : null, estimate, bulk[i]);
        });
        string[] loose = [.. reported.Where((each, i) => Math.Sqrt(Statistics.Variance(values.Row(reported.Count + i))) > each.Parameter.Loose).Select(each => each.Parameter.Name).Distinct()];
        return fit with
        {
            Parameters = estimates,
            Ess = Extreme(bulk, Math.Min),
            TailEss = Extreme(tail, Math.Min),
            Rhat = Extreme(rhat, Math.Max),
            Notes = loose.Length == 0 ? fit.Notes : [.. fit.Notes, Note.Warning(
                $"{fit.Label}: {Words.List(loose)} {(loose.Length == 1 ? "is" : "are")} all but unidentified by these data{(loose.Contains("cure") ? ", which show no clear plateau" : "")}, "
                + "so its extrapolation rests on little.")],
        };
    }

    // Over the parameters that vary; one that never does has no diagnostics.
    private static double Extreme(double[] values, Func<double, double, double> choose)
    {
        double extreme = double.NaN;
        foreach (double value in values)
            extreme = double.IsNaN(extreme) ? value : double.IsNaN(value) ? extreme : choose(extreme, value);
        return extreme;
    }
}
