using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>
/// Reports the uncertain bias of each source as a parameter of the fit, named as in <c>bias(counts)</c>.
/// </summary>
internal static class BiasSummary
{
    // Each draw of a bias takes a small quadrature, so it is drawn for at most this many of the curves, evenly spaced.
    private const int MostDraws = 2000;

    /// <param name="target">The fit's log density.</param>
    /// <param name="mode">Its maximum, if it has one.</param>
    /// <param name="draws">Draws of its point, a row each.</param>
    public static IEnumerable<ParameterEstimate> Of(LogPosterior target, double[]? mode, Matrix draws) =>
        target.Evidence.Where(term => term.Bias is not null).Select(term => Of(term, target, mode, draws));

    private static ParameterEstimate Of(EvidenceTerm term, LogPosterior target, double[]? mode, Matrix draws)
    {
        UncertainBias bias = term.Bias!;
        Evaluator logSurvival = new Formula(bias.LogSurvival(target.Curves)).NewEvaluator();
        double[] At(ReadOnlySpan<double> point)
        {
            logSurvival.Evaluate(point);
            return logSurvival[0].ToArray();
        }

        RandomSource random = new RandomSource(target.Context.Options.Seed).Fork($"bias {term.Name}");
        var values = new double[Math.Min(MostDraws, draws.Rows)];
        for (int i = 0; i < values.Length; i++)
        {
            int draw = (int)((long)i * draws.Rows / values.Length);
            values[i] = bias.Quantile(At(draws.Row(draw)), random.Uniform());
        }
        double atMode = mode is null ? double.NaN : bias.Mode(At(mode));
        var estimate = new Estimate(atMode, values, Replicates.StandardError(values));
        return new($"bias({term.Name})", target.Context.Trial.Arms[term.Arms[0]].Name, estimate, double.NaN);
    }
}
