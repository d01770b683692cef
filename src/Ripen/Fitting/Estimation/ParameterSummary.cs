using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>
/// Adds to a fit its parameters' estimates, their convergence, and a warning for any that the data hardly identify.
/// </summary>
internal static class ParameterSummary
{
    /// <summary>Summarises draws of the point.</summary>
    /// <param name="fit">The fit, with its posterior.</param>
    /// <param name="target">Its log density.</param>
    /// <param name="draws">A row a draw.</param>
    /// <param name="chains">How many chains they come from; 0 under maximum likelihood.</param>
    public static ModelFit Of(ModelFit fit, LogPosterior target, Matrix draws, int chains)
    {
        IReadOnlyList<ReportedParameter> reported = target.Parameters;
        IEnumerable<Expr> naturals = reported.Select(each => each.Parameter.Natural(each.Working));
        Evaluator evaluator = new Formula([.. naturals, .. reported.Select(each => each.Coordinate)]).NewEvaluator();

        // A row for each parameter's natural value, and then one for each one's coordinate.
        var values = new Matrix(2 * reported.Count, draws.Rows);
        for (int draw = 0; draw < draws.Rows; draw++)
        {
            evaluator.Evaluate(draws.Row(draw));
            for (int i = 0; i < values.Rows; i++)
                values[i, draw] = evaluator[i][0];
        }

        double[]? mode = fit.Posterior!.Mode;
        evaluator.Evaluate(mode ?? draws.Row(0));
        var estimates = new ParameterEstimate[reported.Count];
        var convergence = new Convergence[reported.Count];
        target.Context.Execution.For(null, reported.Count, i =>
        {
            Span<double> own = values.Row(i);
            convergence[i] = chains > 0 ? Convergence.Of(own, chains) : new(double.NaN, double.NaN, double.NaN);
            double atMode = mode is null ? double.NaN : evaluator[i][0];
            var estimate = new Estimate(atMode, own, Replicates.StandardError(own));
            string? arm = reported[i].Arm is { } place ? target.Context.Trial.Arms[place].Name : null;
            estimates[i] = new(reported[i].Parameter.Name, arm, estimate, convergence[i].BulkEss);
        });

        string[] unidentified = [.. reported.Where(IsUnidentified).Select(each => each.Parameter.Name).Distinct()];
        return fit with
        {
            Parameters = [.. estimates, .. BiasSummary.Of(target, mode, draws)],
            Ess = Extreme(convergence, static each => each.BulkEss, Math.Min),
            TailEss = Extreme(convergence, static each => each.TailEss, Math.Min),
            Rhat = Extreme(convergence, static each => each.Rhat, Math.Max),
            Notes = unidentified.Length == 0 ? fit.Notes : [.. fit.Notes, Unidentified(fit.Subject, unidentified)],
        };

        bool IsUnidentified(ReportedParameter each, int i) =>
            Math.Sqrt(Statistics.Variance(values.Row(reported.Count + i))) > each.Parameter.UnidentifiedAboveSe;
    }

    private static Note Unidentified(Phrase label, string[] names)
    {
        string verb = names.Length == 1 ? "is" : "are";
        string reason = names.Contains("cure") ? ", which show no clear plateau" : "";
        return Note.Warning($"{label}: {Words.List(names)} {verb} all but unidentified by these data{reason}, "
            + $"so its extrapolation rests on little.");
    }

    // Over the parameters that vary; one that never does has no diagnostics.
    private static double Extreme(
        Convergence[] parameters, Func<Convergence, double> diagnostic, Func<double, double, double> choose)
    {
        double extreme = double.NaN;
        foreach (Convergence parameter in parameters)
        {
            double value = diagnostic(parameter);
            if (!double.IsNaN(value))
                extreme = double.IsNaN(extreme) ? value : choose(extreme, value);
        }
        return extreme;
    }
}
