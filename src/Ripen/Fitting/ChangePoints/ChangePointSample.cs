using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The posterior of a model with change-points, whose likelihood has no gradient in them. Its sampler knows the
/// patients' plain likelihood and the default prior, and is handed the rest of the log density.
/// </summary>
internal sealed record ChangePointSample(
    Chains Chains, IReadOnlyList<ChangePointSummary> Summaries, IReadOnlyList<Note> Notes)
{
    public const int ChainCount = 4;

    /// <summary>How often a chain looks for a first point before it gives up.</summary>
    public const int MostStarts = 20_000;

    /// <summary>Samples the target, and once more with longer runs between draws if few were effective.</summary>
    public static ModelFit Fit(ModelFit fit, LogPosterior target, RandomSource random)
    {
        const int EnoughEffective = 2000;
        const int MostEffort = 6;
        ModelFit first = Fit(fit, target, effort: 1, random);
        double wanted = Math.Min(EnoughEffective, Estimator.Samples(target.Context) / 2);
        double found = Math.Min(first.Ess, first.TailEss);
        if (!(found < wanted / 2))
            return first;
        int effort = (int)Math.Min(MostEffort, Math.Ceiling(wanted / found));
        return Fit(fit, target, effort, random.Fork("again"));
    }

    /// <summary>Enough proposals, each accepted with this probability, that few kept draws repeat the last.</summary>
    public static int Thinning(double acceptance)
    {
        // All of n proposals are refused with probability (1 − acceptance)ⁿ.
        const double RepeatedShare = 0.1;
        double refusal = 1 - Math.Clamp(acceptance, 0.01, 0.99);
        return (int)Math.Ceiling(Math.Log(RepeatedShare) / Math.Log(refusal));
    }

    /// <summary>
    /// The evidence, any excess hazard, and the user's priors in place of the defaults; null if none.
    /// </summary>
    public static FormulaDensity? RestOf(LogPosterior target)
    {
        JointModel jointModel = target.JointModel;
        List<Expr> terms = [.. target.EvidenceTerms];
        if (target.Context.ExcessOver is { } population)
        {
            Expr ExcessTerm(Structure structure, Expr[] own) =>
                ((IrregularStructure)structure).ExcessTerm(own, population);
            terms.AddRange(jointModel.Each(target.Point, ExcessTerm));
        }
        if (target.Model.Priors.Count > 0)
            terms.Add(target.PriorCorrection);
        return DensityOf(terms, target);
    }

    /// <summary>The sum of some terms of the target; null if there are none.</summary>
    public static FormulaDensity? DensityOf(IReadOnlyList<Expr> terms, LogPosterior target) =>
        terms.Count == 0 ? null : new(Linear.Total(terms), target.Point.Length);

    private static ModelFit Fit(ModelFit fit, LogPosterior target, int effort, RandomSource random)
    {
        IrregularStructure[] structures = [.. target.JointModel.Structures.Cast<IrregularStructure>()];
        ChangePointSample sample = structures[0].Sample(target, Estimator.Samples(target.Context), effort, random);
        fit = fit with
        {
            ChangePoints = sample.Summaries,
            Notes = sample.Notes,
            ParameterCount = Array.Exists(structures, static each => each.DimensionVaries) ? null : fit.ParameterCount,
        };
        return PosteriorSummary.Of(fit, target, new SampledPosterior(null, sample.Chains));
    }
}
