using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Inference;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>The terms of one fit's log density: the patients, each source of evidence, and the prior.</summary>
internal sealed class LogPosterior
{
    public LogPosterior(Model model, JointModel jointModel, FitContext context)
    {
        Model = model;
        JointModel = jointModel;
        Context = context;
        Point = Expr.Parameters(jointModel.Dimension);
        Parameters = jointModel.Parameters(Point);

        TrialLikelihood LikelihoodOf(Structure structure, Expr[] own) => structure.Likelihood(own, context.ExcessOver);
        Patients = TrialLikelihood.Join(jointModel.Each(Point, LikelihoodOf));
        TrialTerm = Patients.Total;

        Evidence = [.. context.Evidence.Where(term => term.Arms.All(jointModel.Arms.Contains))];
        Curves = Evidence.Count == 0 ? [] : jointModel.Curves(Point);
        EvidenceTerms = [.. Evidence.Select(TermOf)];
        Validity = jointModel.Validity(Point);

        ReportedParameter[] chosen = [.. Parameters.Where(each => model.Priors.ContainsKey(each.Parameter.Name))];
        UserPrior = Linear.Total(chosen.Select(LogPriorOf));
        HashSet<Expr> replaced = [.. chosen.Select(each => each.Coordinate)];
        Expr DefaultPriorOf(Structure structure, Expr[] own) =>
            Linear.Total(own.Where(coordinate => !replaced.Contains(coordinate)).Select(structure.LogPrior));
        Expr ReplacedPriorOf(Structure structure, Expr[] own) =>
            Linear.Total(own.Where(replaced.Contains).Select(structure.LogPrior));
        PriorCorrection = UserPrior - Linear.Total(jointModel.Each(Point, ReplacedPriorOf));
        DefaultPrior = context.IsBayesian ? Linear.Total(jointModel.Each(Point, DefaultPriorOf)) : 0;
    }

    public Model Model { get; }

    public JointModel JointModel { get; }

    public FitContext Context { get; }

    public Expr[] Point { get; }

    public IReadOnlyList<ReportedParameter> Parameters { get; }

    public TrialLikelihood Patients { get; }

    public Expr TrialTerm { get; }

    /// <summary>The evidence that bears on these arms.</summary>
    public IReadOnlyList<EvidenceTerm> Evidence { get; }

    /// <summary>The whole curves that the evidence reads; none if there is no evidence.</summary>
    public Curve[] Curves { get; }

    public Expr[] EvidenceTerms { get; }

    /// <summary>The number of free parameters: the point's, and each uncertain bias.</summary>
    public int ParameterCount => Point.Length + Evidence.Count(term => term.Bias is not null);

    /// <summary>The number of patients, or their effective number if they are weighted.</summary>
    public double EffectiveSize => JointModel.Arms.Sum(arm => Context.Trial.Arms[arm].EffectiveSize);

    public Expr UserPrior { get; }

    /// <summary>What turns the default log prior of every coordinate into the one in use.</summary>
    public Expr PriorCorrection { get; }

    /// <summary>
    /// The default prior of the coordinates that the user gave none; nothing under maximum likelihood.
    /// </summary>
    public Expr DefaultPrior { get; }

    /// <inheritdoc cref="Structure.Validity"/>
    public Expr? Validity { get; }

    /// <summary>The trial's log likelihood, then each source's.</summary>
    public Formula Sources => new([TrialTerm, .. EvidenceTerms]);

    public Expr TermOf(EvidenceTerm evidence) => evidence.LogDensity(Curves);

    /// <summary>The log density of the patients and the prior, with these further terms.</summary>
    public FormulaDensity With(params IEnumerable<Expr> terms) =>
        new(TrialTerm + UserPrior + DefaultPrior + Linear.Total(terms), Point.Length);

    public bool IsValid(double[] point) => JointModel.Validity(Expr.Constants(point))?.Values![0] is null or 0;

    // A user's prior is on the natural scale, so on the working scale it gains the Jacobian.
    private Expr LogPriorOf(ReportedParameter reported)
    {
        Parameter parameter = reported.Parameter;
        Expr natural = parameter.Natural(reported.Working);
        return Model.Priors[parameter.Name].LogDensity(natural) + parameter.LogJacobian(reported.Working);
    }
}
