using Ripen.Evidence;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>Finds the maxima of a fit's log density with no start values: from simpler families, then from each expert of a linear pool.</summary>
internal sealed class ModeSearch
{
    // With more patients than this, the best start is trusted and the others are climbed only if it fails.
    private const int ManyPatients = 5000;

    private readonly Target target;
    private readonly Dictionary<string, double[]> simpler = [];

    public ModeSearch(Target target)
    {
        this.target = target;
        List<double[][]> own = [.. target.Composition.Structures.Select(structure => structure.Starts(Simpler).ToArray())];
        Plain = [.. own.SelectMany(starts => starts[0])];
        List<double[]> starts = own.Count == 1 ? [.. own[0]] : [[.. target.Composition.Structures.SelectMany(Simpler)]];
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
    /// The sources that the model cannot reconcile with the trial: where fitting both loses more deviance, against fitting each alone,
    /// than chance would lose once in a hundred times.
    /// </summary>
    public string[] Conflicts() => [.. target.Evidence.Where((source, i) =>
    {
        double together = target.Evidence.Count == 1 ? Maxima[0].Value : Maximum.Best(Climb(target.With(target.EvidenceTerms[i]), [Maxima[0].Point, TrialAlone.Point])).Value;
        return Special.GammaCdf(source.Observations / 2.0, TrialAlone.Value + source.Best - together) > 0.99;
    }).Select(source => source.Name)];

    private List<Maximum> WithEvidence()
    {
        List<double[]> starts = [TrialAlone.Point, Plain];
        for (int i = 0; i < target.Evidence.Count; i++)
        {
            foreach (EvidenceTerm variant in target.Evidence[i].Variants)
                starts.Add(Maximum.Best(Climb(target.With([target.TermOf(variant), .. target.EvidenceTerms.Where((_, j) => j != i)]), starts[..2])).Point);
        }
        return Maximum.Distinct(Climb(target.With(target.EvidenceTerms), starts, all: true));
    }

    private List<Maximum> Climb(FormulaDensity density, IEnumerable<double[]> starts, bool all = false)
    {
        List<Maximum> found = [];
        foreach (double[] start in starts.OrderByDescending(start => density.Evaluate(start, [])))
        {
            found.Add(Optimiser.Maximise(density, start, target.Context.Execution.Cancellation));
            if (!all && found[^1].Failure is null && target.Context.Trial.Patients.Count > ManyPatients)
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
        var density = new FormulaDensity(structure.Likelihood(point, target.Context.ExcessOver).Total + prior, point.Length);
        return simpler[key] = Maximum.Best(Climb(density, structure.Starts(Simpler))).Point;
    }

    // A user's prior may give a start no density, so this moves each such parameter to its prior's median.
    private double[] InsidePriors(double[] start)
    {
        Expr closeness = Linear.Total(target.Point.Select((x, i) => -1e-6 * (x - start[i]) * (x - start[i])));
        foreach (ReportedParameter each in target.Parameters.Where(each => target.Model.Priors.ContainsKey(each.Parameter.Name)))
        {
            Expr gap = each.Working - each.Parameter.Working(target.Model.Priors[each.Parameter.Name].Quantile(0.5));
            closeness -= gap * gap;
        }
        return Optimiser.Maximise(new FormulaDensity(closeness, start.Length), start).Point;
    }
}
