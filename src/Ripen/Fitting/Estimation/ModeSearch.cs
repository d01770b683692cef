using Ripen.Evidence;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>
/// Finds the maxima of a fit's log density with no start values: from simpler families, then from each expert of a
/// linear pool.
/// </summary>
internal sealed class ModeSearch
{
    // With more patients than this, the best start is trusted and the others are climbed only if it fails.
    private const int ManyPatients = 5000;

    private const double ConflictLevel = 0.99;

    // How weakly a start is held in place while some of its parameters move to their priors.
    private const double Tether = 1e-6;

    private readonly LogPosterior target;
    private readonly Dictionary<string, double[]> simpler = [];

    public ModeSearch(LogPosterior target)
    {
        this.target = target;
        IReadOnlyList<Structure> structures = target.JointModel.Structures;
        List<double[][]> own = [.. structures.Select(structure => structure.Starts(Simpler).ToArray())];
        Plain = [.. own.SelectMany(starts => starts[0])];
        List<double[]> starts = own.Count == 1 ? [.. own[0]] : [[.. structures.SelectMany(Simpler)]];
        if (target.Model.Priors.Count > 0)
            starts.AddRange([.. starts.Select(InsidePriors)]);
        TrialAlone = Maximum.Best(Climb(target.With(), starts));
        Maxima = target.Evidence.Count == 0 ? [TrialAlone] : WithEvidence();
    }

    /// <summary>A valid point that owes nothing to a search.</summary>
    public double[] Plain { get; }

    /// <summary>The maximum without the evidence.</summary>
    public Maximum TrialAlone { get; }

    /// <summary>The different places where climbs ended, the best first.</summary>
    public IReadOnlyList<Maximum> Maxima { get; }

    /// <summary>
    /// Whether fitting the trial and a source together loses more log density, against fitting each alone, than chance
    /// would lose once in a hundred times. Twice that loss is chi-squared on the source's number of observations.
    /// </summary>
    public static bool IsConflict(EvidenceTerm source, double trialAlone, double together) =>
        Special.GammaCdf(source.Observations / 2.0, trialAlone + source.Best - together) > ConflictLevel;

    /// <summary>The sources that the model cannot reconcile with the trial.</summary>
    public string[] Conflicts() => [.. target.Evidence
        .Where((source, place) => IsConflict(source, TrialAlone.Value, MaximumWith(place)))
        .Select(source => source.Name)];

    // The greatest log density of the trial with one source.
    private double MaximumWith(int source)
    {
        if (target.Evidence.Count == 1)
            return Maxima[0].Value;
        FormulaDensity density = target.With(target.EvidenceTerms[source]);
        return Maximum.Best(Climb(density, [Maxima[0].Point, TrialAlone.Point])).Value;
    }

    private List<Maximum> WithEvidence()
    {
        List<double[]> starts = [TrialAlone.Point, Plain];
        for (int i = 0; i < target.Evidence.Count; i++)
        {
            Expr[] others = [.. target.EvidenceTerms.Where((_, j) => j != i)];
            foreach (EvidenceTerm variant in target.Evidence[i].Variants)
            {
                FormulaDensity density = target.With([target.TermOf(variant), .. others]);
                starts.Add(Maximum.Best(Climb(density, [TrialAlone.Point, Plain])).Point);
            }
        }
        return Maximum.Distinct(Climb(target.With(target.EvidenceTerms), starts, all: true));
    }

    private List<Maximum> Climb(FormulaDensity density, IEnumerable<double[]> starts, bool all = false)
    {
        bool oneWillDo = !all && target.Context.Trial.Patients.Count > ManyPatients;
        List<Maximum> found = [];
        foreach (double[] start in starts.OrderByDescending(start => density.Evaluate(start, [])))
        {
            found.Add(Optimiser.Maximise(density, start, target.Context.Execution.Cancellation));
            if (oneWillDo && found[^1].Failure is null)
                break;
        }
        return found;
    }

    private double[] Simpler(Structure structure)
    {
        string key = $"{structure.Arms[0]} {structure.Definition}";
        if (simpler.TryGetValue(key, out double[]? known))
            return known;
        Expr[] point = Expr.Parameters(structure.Dimension);
        Expr prior = target.Context.IsBayesian ? Linear.Total(point.Select(structure.LogPrior)) : 0;
        Expr likelihood = structure.Likelihood(point, target.Context.ExcessOver).Total;
        var density = new FormulaDensity(likelihood + prior, point.Length);
        double[] best = Maximum.Best(Climb(density, structure.Starts(Simpler))).Point;
        simpler[key] = best;
        return best;
    }

    // A user's prior may give a start no density, so this moves each such parameter to its prior's median.
    private double[] InsidePriors(double[] start)
    {
        Expr closeness = Linear.Total(target.Point.Select((x, i) => -Tether * (x - start[i]) * (x - start[i])));
        foreach (ReportedParameter each in target.Parameters)
        {
            if (!target.Model.Priors.TryGetValue(each.Parameter.Name, out Distribution? prior))
                continue;
            Expr gap = each.Working - each.Parameter.Working(prior.Quantile(0.5));
            closeness -= gap * gap;
        }
        return Optimiser.Maximise(new FormulaDensity(closeness, start.Length), start).Point;
    }
}
