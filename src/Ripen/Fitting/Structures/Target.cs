using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Inference;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>The terms of one fit's log density: the patients, each source of evidence, and the prior.</summary>
internal sealed class Target
{
    private readonly Curve[] curves;

    public Target(Model model, Composition composition, FitContext context)
    {
        (Model, Composition, Context) = (model, composition, context);
        Point = Expr.Parameters(composition.Dimension);
        Parameters = composition.Parameters(Point);
        Patients = TrialLikelihood.Join(composition.Each(Point, (structure, own) => structure.Likelihood(own, context.ExcessOver)));
        TrialTerm = Patients.Total;
        Evidence = [.. context.Evidence.Where(term => term.Arms.All(composition.Arms.Contains))];
        curves = Evidence.Count == 0 ? [] : composition.Curves(Point);
        EvidenceTerms = [.. Evidence.Select(TermOf)];
        Validity = composition.Validity(Point);
        ReportedParameter[] chosen = [.. Parameters.Where(parameter => model.Priors.ContainsKey(parameter.Parameter.Name))];
        UserPrior = Linear.Total(chosen.Select(each =>
            model.Priors[each.Parameter.Name].LogDensity(each.Parameter.Natural(each.Working)) + each.Parameter.LogJacobian(each.Working)));
        DefaultPrior = !context.IsBayesian ? 0 : Linear.Total(composition.Each(Point, (structure, own) =>
            Linear.Total(own.Where(coordinate => !Array.Exists(chosen, each => each.Coordinate == coordinate)).Select(structure.LogPrior))));
    }

    public Model Model { get; }

    public Composition Composition { get; }

    public FitContext Context { get; }

    public Expr[] Point { get; }

    public IReadOnlyList<ReportedParameter> Parameters { get; }

    public TrialLikelihood Patients { get; }

    public Expr TrialTerm { get; }

    /// <summary>The evidence that bears on these arms.</summary>
    public IReadOnlyList<EvidenceTerm> Evidence { get; }

    public Expr[] EvidenceTerms { get; }

    public Expr UserPrior { get; }

    /// <summary>The default prior of the coordinates that the user gave none; nothing under maximum likelihood.</summary>
    public Expr DefaultPrior { get; }

    /// <inheritdoc cref="Structure.Validity"/>
    public Expr? Validity { get; }

    /// <summary>The trial's log likelihood, then each source's.</summary>
    public Formula Sources => new([TrialTerm, .. EvidenceTerms]);

    public Expr TermOf(EvidenceTerm evidence) => evidence.LogDensity(curves);

    /// <summary>The log density of the patients and the prior, with these further terms.</summary>
    public FormulaDensity With(params IEnumerable<Expr> terms) => new(TrialTerm + UserPrior + DefaultPrior + Linear.Total(terms), Point.Length);

    public bool IsValid(double[] point) => Composition.Validity(Expr.Constants(point))?.Values![0] is null or 0;
}
