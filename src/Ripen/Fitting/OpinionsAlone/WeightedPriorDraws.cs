using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>
/// An opinion's quantity under draws from a model's default prior, each with the importance weight
///   the opinion's density × the user's priors / the default priors that those replace.
/// </summary>
internal sealed class WeightedPriorDraws
{
    private const int BatchSize = 1000;
    private const int FirstBatches = 8;
    private const int MostBatches = 512;
    private const int EnoughEffective = 2000;
    private const int FewestEffective = 100;

    // For each draw with any weight: its log weight, and then the quantity at each time.
    private readonly List<double[]> rows = [];

    private WeightedPriorDraws() { }

    /// <summary>They add up to 1.</summary>
    public double[] Weights { get; private set; } = [];

    private double Effective => Weights.Length == 0 ? 0 : 1 / Simd.Dot(Weights, Weights);

    /// <summary>Doubles the number of draws until enough are effective.</summary>
    /// <exception cref="FitException">That cannot be done.</exception>
    public static WeightedPriorDraws Of(Opinion opinion, Model model, FitContext context)
    {
        LogPosterior target = TargetOf(model, context);
        IReadOnlyList<Structure> structures = target.JointModel.Structures;
        PriorSampler[] samplers = [.. structures.Select(structure => structure.PriorSampler())];
        Curve[] curves = target.Curves;
        var logWeight = new Formula(target.EvidenceTerms[0] + target.PriorCorrection + (target.Validity ?? 0));
        var values = new Formula(opinion.ValuesOf(curves[target.Evidence[0].Arms[^1]], curves[0], context.Trial));
        RandomSource random = new RandomSource(context.Options.Seed).Fork($"opinion alone {model.Name}");

        var draws = new WeightedPriorDraws();
        int done = 0;
        while (done < MostBatches && draws.Effective < EnoughEffective)
        {
            var batches = new List<double[]>[Math.Max(FirstBatches, done)];
            context.Execution.For(null, batches.Length, i => batches[i] = Batch(random.Fork(done + i)));
            draws.Add(batches);
            done += batches.Length;
        }
        if (draws.Effective >= FewestEffective)
            return draws;
        throw new FitException($"Of {Words.Number(done * BatchSize)} draws from its prior, too few agree with the "
            + "opinion to describe it. The model cannot meet it, or it is much narrower than the prior.");

        List<double[]> Batch(RandomSource own)
        {
            Evaluator weigh = logWeight.NewEvaluator();
            Evaluator read = values.NewEvaluator();
            var point = new double[target.Point.Length];
            List<double[]> kept = [];
            for (int draw = 0; draw < BatchSize; draw++)
            {
                int start = 0;
                for (int i = 0; i < samplers.Length; i++)
                {
                    samplers[i](point.AsSpan(start, structures[i].Dimension), own);
                    start += structures[i].Dimension;
                }
                weigh.Evaluate(point);
                if (!double.IsFinite(weigh[0][0]))
                    continue;
                read.Evaluate(point);
                kept.Add([weigh[0][0], .. read[0]]);
            }
            return kept;
        }
    }

    /// <summary>The quantity at one of the opinion's times, in the order of <see cref="Weights"/>.</summary>
    public double[] ValuesAt(int time) => [.. rows.Select(row => row[1 + time])];

    // The model of the arms that the opinion reads. A joint model needs all the arms, since they share its parameters.
    private static LogPosterior TargetOf(Model model, FitContext context)
    {
        if (context.Evidence is not [var term])
            throw new FitException("The opinion has a weight of 0, so no model takes it in.");
        if (model.KaplanMeierUntil is not null)
            throw new FitException("Its curve starts as the Kaplan-Meier estimate, which needs the patients.");

        bool IsModelled(int arm) => context.Trial.Arms[arm].HasPatients
            && (model.Arms.Count == 0 || model.Arms.Any(name => context.Trial.IndexOf(name) == arm));
        bool isWaned = context.WanedEvidence.Count > 0;
        IEnumerable<int> read = isWaned ? term.Arms.SelectMany(context.Adjustments.FittedArmsBehind) : term.Arms;
        int[] needed = [.. read.Distinct().Order()];
        if (!Array.TrueForAll(needed, IsModelled))
            throw new FitException("It is not a model of every arm that the opinion speaks of.");

        int[] all = [.. Enumerable.Range(0, context.Trial.Arms.Count).Where(IsModelled)];
        Structure[] structures = model.Effect == Effect.Separate
            ? Array.ConvertAll(needed, arm => model.StructureFor(context, [arm]))
            : [model.StructureFor(context, all)];
        return new(model, new(structures, context), context);
    }

    // Draws with no weight to speak of are dropped, since their values may be too large to sum.
    private void Add(List<double[]>[] batches)
    {
        const double LogOfNegligible = 40;
        foreach (List<double[]> batch in batches)
            rows.AddRange(batch);
        if (rows.Count == 0)
            return;
        double highest = rows.Max(static row => row[0]);
        rows.RemoveAll(row => row[0] < highest - LogOfNegligible);
        Weights = [.. rows.Select(static row => row[0])];
        Special.Normalise(Weights);
    }
}
