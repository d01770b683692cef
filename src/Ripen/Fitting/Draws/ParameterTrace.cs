using Ripen.Inference;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>One parameter's path through each of a sampler's chains, thinned for drawing.</summary>
/// <param name="Parameter">Its name.</param>
/// <param name="Draws">The places kept in each chain, from 1.</param>
/// <param name="Chains">Its natural values at those places, by chain.</param>
internal sealed record ParameterTrace(string Parameter, double[] Draws, double[][] Chains)
{
    private const int FewestKept = 250;

    /// <summary>The trace of the parameter with the fewest effective draws; null if the fit was not sampled.</summary>
    public static ParameterTrace? OfWorst(ModelFit fit)
    {
        bool hasHeads = fit.Posterior is SplicedPosterior;
        Posterior? posterior = hasHeads ? ((SplicedPosterior)fit.Posterior!).Tail : fit.Posterior;
        if (posterior is not SampledPosterior { Chains: Chains chains })
            return null;

        Expr[] point = Expr.Parameters(chains.Draws.Columns);
        List<ReportedParameter> parameters = [];
        foreach (Structure whole in fit.JointModel!.Structures)
        {
            Structure sampled = hasHeads ? ((SplicedStructure)whole).Tail : whole;
            parameters.AddRange(sampled.Parameters(point[..sampled.Dimension]));
            point = point[sampled.Dimension..];
        }
        double EssOf(int i) => double.IsNaN(fit.Parameters[i].Ess) ? double.MaxValue : fit.Parameters[i].Ess;
        ReportedParameter worst = parameters[Enumerable.Range(0, parameters.Count).MinBy(EssOf)];
        Evaluator natural = new Formula(worst.Parameter.Natural(worst.Working)).NewEvaluator();

        int length = chains.Draws.Rows / chains.Count;
        int step = Math.Max(1, length / FewestKept);
        int[] kept = [.. Enumerable.Range(0, length / step).Select(i => i * step)];
        double[] PathOf(int chain) => Array.ConvertAll(kept, draw => ValueAt(chain, draw));
        double[][] values = [.. Enumerable.Range(0, chains.Count).Select(PathOf)];
        return new(worst.Parameter.Name, Array.ConvertAll(kept, i => i + 1.0), values);

        double ValueAt(int chain, int draw)
        {
            natural.Evaluate(chains.Draws.Row(Inference.Chains.Start(chain, chains.Count, chains.Draws.Rows) + draw));
            return natural[0][0];
        }
    }
}
