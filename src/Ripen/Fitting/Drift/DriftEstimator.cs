using Ripen.Evidence;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>
/// Finds the drift model's posterior. Each normal part of the prior gives a normal posterior by Laplace's method, and
/// the parts are weighted by their marginal likelihoods. With evidence, which need not be near normal, or under
/// Bayesian inference, <see cref="Tempering"/> then turns that mixture into draws from the exact posterior.
/// </summary>
internal sealed class DriftEstimator
{
    // A part with less weight than this is dropped.
    private const double LeastWeight = 1e-6;

    // Evidence is judged under the parts that have at least this share of the heaviest one's weight.
    private const double LeastLikely = 0.05;

    private const int MostSummaryDraws = 2000;

    private readonly LogPosterior target;
    private readonly DriftStructure[] structures;
    private readonly List<NormalPrior> priors;

    // Null where covariates or a life table set patients apart, so that cells no longer sum them up.
    private readonly CellCounts? counts;

    public DriftEstimator(LogPosterior target)
    {
        this.target = target;
        structures = [.. target.JointModel.Structures.Cast<DriftStructure>()];
        if (structures.Length > 1)
        {
            throw new InputException($"The model \"{target.Model.Name}\" has `effect: separate`, but evidence ties its "
                + "arms together. Remove that key, so that drift fits them together.");
        }
        priors = Structure.Prior.Parts(Structure.Arms.Length, Structure.Covariates.Count);
        bool arePatientsAlike = Structure.Covariates.Count == 0 && target.Context.ExcessOver is null;
        counts = arePatientsAlike ? Structure.Counts : null;
    }

    private DriftStructure Structure => structures[0];

    private int LogHazards => Structure.Counts.Events.Length;

    public ModelFit Fit(ModelFit fit, RandomSource random)
    {
        LaplaceFit[] alone = FitEach(TermOf([]), _ => null);
        RegularEstimator.RequireNoObjection(target, Heaviest(alone).Mode);

        // A pool with several peaks, or an opinion that rules out the trial's own estimate, is left to the tempering.
        Expr[] smooth = [.. target.EvidenceTerms.Where((_, source) => IsSmooth(source, alone))];
        LaplaceFit[] fits = smooth.Length == 0 ? alone : FitEach(TermOf(smooth), part => alone[part].Mode);

        double[] weights = [.. fits.Select(each => each.LogEvidence)];
        Special.Normalise(weights);
        int[] kept = [.. Enumerable.Range(0, fits.Length).Where(part => weights[part] >= LeastWeight)];
        double total = kept.Sum(part => weights[part]);
        NormalPosterior[] normals = Array.ConvertAll(kept, part => fits[part].Normal);
        var mixture = new NormalMixturePosterior(normals, Array.ConvertAll(kept, part => weights[part] / total));

        bool needsExactDraws = target.Evidence.Count > 0 || target.Model.Priors.Count > 0 || target.Context.IsBayesian;
        Chains? exact = needsExactDraws ? Temper(mixture, kept, random) : null;
        double[] mean = exact?.Draws.ColumnMeans() ?? mixture.Mode!;
        int biases = target.ParameterCount - target.Point.Length;
        double parameters = biases + Simd.Dot(weights, [.. fits.Select(each => each.EffectiveParameters)]);
        fit = Estimator.WithCriteria(fit, target, Estimator.SourcesAt(target, mean), parameters) with
        {
            ParameterCount = (int)Math.Round(parameters),
            Conflicts = Conflicts(alone),
            StageProbabilities = StageProbabilities(weights),
        };
        if (target.Context.IsBayesian)
            return PosteriorSummary.Of(fit, target, new SampledPosterior(mean, exact!));

        Posterior posterior = exact is null ? mixture : new ParticlePosterior(mean, exact.Draws);
        Matrix draws = posterior.Draw(Math.Min(target.Context.Options.Draws, MostSummaryDraws), random);
        return ParameterSummary.Of(fit with { Posterior = posterior }, target, draws, chains: 0);
    }

    private static LaplaceFit Heaviest(LaplaceFit[] fits) => fits.MaxBy(each => each.LogEvidence)!;

    // Each part starts from where it is told to, or else from the peak of the part before it.
    private LaplaceFit[] FitEach(ICurvedTerm? rest, Func<int, double[]?> startOf)
    {
        ICurvedTerm patients = NewPatients();
        double[] flat = Linear.Filled(LogHazards, Math.Log(Structure.Counts.CrudeRate));
        double[] last = [.. flat, .. new double[Structure.Covariates.Count]];
        var fits = new LaplaceFit[priors.Count];
        for (int part = 0; part < fits.Length; part++)
        {
            target.Context.Execution.Cancellation.ThrowIfCancellationRequested();
            fits[part] = LaplaceFit.Of(priors[part], patients, rest, startOf(part) ?? last, LogHazards);
            last = fits[part].Mode;
        }
        return fits;
    }

    private ICurvedTerm NewPatients() => counts ?? (ICurvedTerm)new FormulaTerm(Density(target.TrialTerm));

    private FormulaDensity Density(Expr term) => new(term, target.Point.Length);

    private FormulaTerm? TermOf(Expr[] terms) => terms.Length == 0 ? null : new(Density(Linear.Total(terms)));

    private bool IsSmooth(int source, LaplaceFit[] alone)
    {
        FormulaDensity density = Density(target.EvidenceTerms[source]);
        return target.Evidence[source].Variants.Count == 0
            && Array.TrueForAll(alone, fit => double.IsFinite(density.Evaluate(fit.Mode, [])));
    }

    private Chains Temper(NormalMixturePosterior mixture, int[] parts, RandomSource random)
    {
        Expr rest = Linear.Total([.. target.EvidenceTerms, target.UserPrior, counts is null ? target.TrialTerm : 0]);
        FormulaDensity formula = Density(rest);
        var tempering = new Tempering(mixture, NewDensity);
        return tempering.Sample(Estimator.Samples(target.Context), random.Fork("exact"), target.Context.Execution);

        Tempering.Density NewDensity()
        {
            ILogDensity own = formula.Copy();
            return (part, point) => priors[parts[part]].At(point) + (counts?.At(point) ?? 0) + own.Evaluate(point, []);
        }
    }

    // A source conflicts with the trial and the prior if it does so under every likely part of the prior.
    private string[] Conflicts(LaplaceFit[] alone)
    {
        List<string> names = [];
        double best = Heaviest(alone).LogEvidence;
        for (int source = 0; source < target.Evidence.Count; source++)
        {
            EvidenceTerm evidence = target.Evidence[source];
            FormulaTerm term = TermOf([target.EvidenceTerms[source]])!;
            IEnumerable<int> likely = Enumerable.Range(0, alone.Length)
                .Where(part => alone[part].LogEvidence - best > Math.Log(LeastLikely));
            if (likely.All(part => IsConflict(evidence, term, part)))
                names.Add(evidence.Name);
        }
        return [.. names];

        bool IsConflict(EvidenceTerm evidence, FormulaTerm term, int part)
        {
            LaplaceFit own = alone[part];
            if (!double.IsFinite(term.At(own.Mode)))
                return false;
            LaplaceFit together = LaplaceFit.Of(priors[part], NewPatients(), term, own.Mode, LogHazards);
            return ModeSearch.IsConflict(evidence, own.LogPeak, together.LogPeak);
        }
    }

    private double[] StageProbabilities(double[] weights)
    {
        int stages = Structure.Prior.Stages.Length;
        int each = weights.Length / stages;
        return [.. Enumerable.Range(0, stages).Select(stage => Statistics.Sum(weights.AsSpan(stage * each, each)))];
    }
}
