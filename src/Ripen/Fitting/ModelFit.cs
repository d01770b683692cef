using Ripen.Curves;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>
/// One model, fitted to one arm or to several together. A figure that does not apply is NaN; criteria are on the
/// −2 log scale.
/// </summary>
public sealed record ModelFit
{
    internal ModelFit(Model model, string? arm)
    {
        Model = model;
        Arm = arm;
    }

    /// <summary>The model.</summary>
    public Model Model { get; }

    /// <summary>The arm; null where the arms were fitted together.</summary>
    public string? Arm { get; }

    /// <summary>Why the fit failed; null if it did not.</summary>
    public string? Failure { get; internal init; }

    /// <summary>The survival function, in the reported parameters.</summary>
    public string? Definition { get; internal init; }

    /// <summary>The number of free parameters.</summary>
    public int? ParameterCount { get; internal init; }

    /// <summary>
    /// The log likelihood at the maximum, evidence included. A fit that failed on a plateau gives the plateau's.
    /// </summary>
    public double LogLikelihood { get; internal init; } = double.NaN;

    /// <summary>Akaike's criterion.</summary>
    public double Aic { get; internal init; } = double.NaN;

    /// <summary>Schwarz's criterion, counting patients.</summary>
    public double Bic { get; internal init; } = double.NaN;

    /// <summary>The posterior mean deviance.</summary>
    public double MeanDeviance => Sources.Count == 0 ? double.NaN : Sources.Sum(source => source.MeanDeviance);

    /// <summary>The deviance criterion.</summary>
    public double Dic => Sources.Count == 0 ? double.NaN : Sources.Sum(source => source.Dic);

    /// <summary>Watanabe's criterion.</summary>
    public double Waic { get; internal init; } = double.NaN;

    /// <summary>The leave-one-out criterion.</summary>
    public double Looic { get; internal init; } = double.NaN;

    /// <summary>The pseudo-marginal likelihood.</summary>
    public double Pml { get; internal init; } = double.NaN;

    /// <summary>The least bulk effective sample size of any parameter.</summary>
    public double Ess { get; internal init; } = double.NaN;

    /// <summary>The least tail effective sample size of any parameter.</summary>
    public double TailEss { get; internal init; } = double.NaN;

    /// <summary>The greatest rank-normalised R-hat of any parameter.</summary>
    public double Rhat { get; internal init; } = double.NaN;

    /// <summary>The number of the sampler's divergent transitions.</summary>
    public int? Divergences { get; internal init; }

    /// <summary>
    /// Its weight in the average: among the arm's fits, or among whole-trial models once any model is joint.
    /// </summary>
    public double Weight { get; internal init; }

    /// <summary>The parameters, under flexsurv's names and on their natural scales.</summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; internal init; } = [];

    /// <summary>How well it fits the trial and each source of evidence.</summary>
    public IReadOnlyList<SourceFit> Sources { get; internal init; } = [];

    /// <summary>
    /// For a model with change-points, how many there are and where: one summary, or one an arm where the arms have
    /// their own.
    /// </summary>
    public IReadOnlyList<ChangePointSummary> ChangePoints { get; internal init; } = [];

    internal int[] Arms { get; init; } = [];

    /// <summary>Null if the fit failed, as is <see cref="Posterior"/>.</summary>
    internal JointModel? JointModel { get; init; }

    internal Posterior? Posterior { get; init; }

    /// <summary>What its point describes, one after another; none if the fit failed.</summary>
    internal IReadOnlyList<Structure> Structures => JointModel?.Structures ?? [];

    /// <summary>Warnings that matter whatever its weight.</summary>
    internal IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>The sources of evidence that it cannot reconcile with the trial.</summary>
    internal IReadOnlyList<string> Conflicts { get; init; } = [];

    /// <summary>Under maximum likelihood, the share of draws that the data all but rule out.</summary>
    internal double ImplausibleShare { get; init; }

    /// <summary>Under drift, the posterior probability of each of its prior's stages of disease.</summary>
    internal IReadOnlyList<double> StageProbabilities { get; init; } = [];

    /// <summary>How a note speaks of it.</summary>
    internal Phrase Subject => Mention.Fit(Model.Name, Arm);

    /// <summary>"weibull in Obs", for errors and for its own stream of random numbers.</summary>
    internal string Label => Arm is null ? Model.Name : $"{Model.Name} in {Arm}";

    /// <summary>The curves of its arms at a point, by the arms' places in the trial.</summary>
    internal Curve[] Curves(Expr[] point) => JointModel!.Curves(point);
}

/// <summary>One parameter of a fit.</summary>
public sealed class ParameterEstimate
{
    internal ParameterEstimate(string name, string? arm, Estimate estimate, double ess)
    {
        Name = name;
        Arm = arm;
        Estimate = estimate;
        Ess = ess;
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>The arm that it belongs to; null if the arms share it.</summary>
    public string? Arm { get; }

    /// <summary>Its value and limits.</summary>
    public Estimate Estimate { get; }

    /// <summary>Its bulk effective sample size; NaN under maximum likelihood.</summary>
    public double Ess { get; }
}

/// <summary>How well a model fits one source.</summary>
public sealed class SourceFit
{
    internal const string Trial = Evidence.EvidenceSource.TrialName;

    internal SourceFit(string source, double logLikelihood, double meanDeviance = double.NaN, double dic = double.NaN)
    {
        Source = source;
        LogLikelihood = logLikelihood;
        MeanDeviance = meanDeviance;
        Dic = dic;
    }

    /// <summary><c>trial</c>, or the name of a piece of evidence.</summary>
    public string Source { get; }

    /// <summary>Its log likelihood at the maximum.</summary>
    public double LogLikelihood { get; }

    /// <summary>Its posterior mean deviance; NaN under maximum likelihood.</summary>
    public double MeanDeviance { get; }

    /// <summary>Its share of the deviance criterion; NaN under maximum likelihood.</summary>
    public double Dic { get; }
}
