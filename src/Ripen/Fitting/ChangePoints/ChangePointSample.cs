using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The posterior of a model with change-points, whose likelihood has no gradient in them. Its sampler knows the patients' plain likelihood and
/// the default prior, and is handed the rest of the log density.
/// </summary>
internal sealed record ChangePointSample(Chains Chains, IReadOnlyList<ChangePointSummary> Summaries, IReadOnlyList<Note> Notes)
{
    public const int ChainCount = 4;

    /// <summary>How often a chain looks for a first point before it gives up.</summary>
    public const int MostStarts = 20_000;

    /// <summary>Samples the target, and once more with longer runs between draws if few of them were effective.</summary>
    public static ModelFit Fit(ModelFit fit, Target target, RandomSource random)
    {
        ModelFit first = Fit(fit, target, 1, random);
        double wanted = Math.Min(2000, Estimator.Samples(target.Context) / 2), found = Math.Min(first.Ess, first.TailEss);
        return found < wanted / 2 ? Fit(fit, target, (int)Math.Min(6, Math.Ceiling(wanted / found)), random.Fork("again")) : first;
    }

    /// <summary>Enough proposals, each accepted with this probability, that only about one kept draw in ten repeats the last.</summary>
    public static int Thinning(double acceptance) => (int)Math.Ceiling(Math.Log(0.1) / Math.Log(1 - Math.Clamp(acceptance, 0.01, 0.99)));

    private static ModelFit Fit(ModelFit fit, Target target, int effort, RandomSource random)
    {
        (int draws, Execution execution) = (Estimator.Samples(target.Context), target.Context.Execution);
        IReadOnlyList<Structure> structures = target.Composition.Structures;
        PiecewiseStructure[] pieces = [.. structures.OfType<PiecewiseStructure>()];
        ChangePointSample sample = structures[0] is ChangePointStructure single
            ? single.Sample(single.Density(Rest(target), Sum(target.EvidenceTerms, target)), draws, effort, random, execution)
            : new PiecewiseSampler(fit.Model.Name, pieces, Rest(target), execution).Sample(draws, effort, random);
        fit = fit with
        {
            ChangePoints = sample.Summaries,
            Notes = sample.Notes,
            ParameterCount = Array.Exists(pieces, static each => each.Fewest < each.Most) ? null : fit.ParameterCount,
        };
        return PosteriorSummary.Of(fit, target, new SampledPosterior(null, sample.Chains));
    }

    private static FormulaDensity? Rest(Target target)
    {
        List<Expr> terms = [.. target.EvidenceTerms];
        if (target.Context.ExcessOver is { } population)
            terms.AddRange(target.Composition.Each(target.Point, (structure, own) => ((IrregularStructure)structure).ExcessTerm(own, population)));
        if (target.Model.Priors.Count > 0)
        {
            IEnumerable<Expr> replaced = target.Parameters.Where(each => target.Model.Priors.ContainsKey(each.Parameter.Name)).Select(each => each.Coordinate).Distinct();
            terms.Add(target.UserPrior - Linear.Total(replaced.Select(target.Composition.Structures[0].LogPrior)));
        }
        return Sum(terms, target);
    }

    private static FormulaDensity? Sum(IReadOnlyList<Expr> terms, Target target) => terms.Count == 0 ? null : new(Linear.Total(terms), target.Point.Length);
}
