using Ripen.Curves;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// Whole curves that read more than one arm's posterior, or an uncertain input. A draw is that draw of every posterior
/// and input, side by side in one point. Each arm has a formula for each combination of the models that it reads.
/// </summary>
/// <param name="arms">The arms, by their places in the trial.</param>
/// <param name="draws">The posteriors and inputs.</param>
/// <param name="patient">Whose curves these are; null for the average over the trial's patients.</param>
internal sealed class CombinedBlock(int[] arms, CurveDraws draws, Patient? patient = null)
    : DrawBlock(arms, draws.Count)
{
    // A combination of models with less weight than this cannot show in the estimate.
    private const double LeastWeight = 1e-10;

    private IReadOnlyList<ModelBlock> Posteriors => draws.Posteriors;

    private Adjustments Adjustments => draws.Adjustments!;

    public override IEnumerable<double> Breaks
    {
        get
        {
            IEnumerable<int> fitted = Arms.SelectMany(Adjustments.FittedArmsBehind).Distinct();
            DrawBlock OwnBlock(int arm) => Posteriors[draws.PosteriorOf(arm)].Only(arm);
            IEnumerable<double> ofModels = fitted.SelectMany(arm => OwnBlock(arm).Breaks);
            return ofModels.Concat(Arms.Any(arm => arm > 0) ? Adjustments.Waning?.Breaks ?? [] : []);
        }
    }

    public override DrawBlock Only(int arm) => new CombinedBlock([arm], draws, patient);

    public override Func<CurveReader> Readers(double[] times, bool hazards = false)
    {
        Expr[] point = Expr.Parameters(Posteriors.Sum(block => block.Points.Columns) + draws.Inputs.Count);
        Expr[] inputs = point[^draws.Inputs.Count..];
        var parts = new Parts(this, (source, candidate) => point[Offset(source)..][..candidate.JointModel.Dimension]);
        Expr ValueOf(CurveInput input) => draws.InputDraws.Held(input) ?? inputs[draws.IndexOfInput(input.Name)];

        var formulas = new Formula?[Arms.Length][];
        for (int place = 0; place < Arms.Length; place++)
        {
            int[] sources = draws.SourcesOf(Arms[place]);
            formulas[place] = new Formula?[Combinations(sources)];
            for (int draw = 0; draw < Count; draw++)
            {
                int combination = CombinationAt(sources, draw);
                formulas[place][combination] ??=
                    FormulaBlock.Compile([parts.Whole(Arms[place], sources, combination, ValueOf)], times, hazards);
            }
        }
        double[][] inputValues = [.. draws.Inputs.Select(input => draws.InputValues(input.Name))];
        return () => new Reader(this, formulas, inputValues, point.Length);
    }

    // The average over each combination of the models at their maxima, weighted by the product of their weights.
    public override Curve[]? Central()
    {
        if (Posteriors.Any(block => block.Candidates.Any(candidate => candidate.Mode is null)))
            return null;

        var parts = new Parts(this, (_, candidate) => Expr.Constants(candidate.Mode));
        Expr ValueOf(CurveInput input) => draws.InputDraws.Held(input) ?? input.Quantity.Mean;
        var curves = new Curve[draws.Trial.Arms.Count];
        foreach (int arm in Arms)
        {
            int[] sources = draws.SourcesOf(arm);
            List<Curve> combined = [];
            List<Expr> logWeights = [];
            for (int combination = 0; combination < Combinations(sources); combination++)
            {
                int[] choices = ChoicesIn(sources, combination);
                double LogWeightOf(int source, int i) => Math.Log(Posteriors[source].Weights[choices[i]]);
                double logWeight = sources.Select(LogWeightOf).Sum();
                if (logWeight < Math.Log(LeastWeight))
                    continue;
                combined.Add(parts.Whole(arm, sources, combination, ValueOf));
                logWeights.Add(logWeight);
            }
            curves[arm] = combined.Count == 1 ? combined[0] : new Mixture(combined, logWeights);
        }
        return curves;
    }

    // Where a posterior's coordinates start in the point.
    private int Offset(int source) => Posteriors.Take(source).Sum(block => block.Points.Columns);

    // A combination is a number whose digits are the choices of model, the last source's being the lowest.
    private int Combinations(int[] sources) =>
        sources.Aggregate(1, (product, source) => product * Posteriors[source].Candidates.Count);

    private int CombinationAt(int[] sources, int draw)
    {
        int combination = 0;
        foreach (int source in sources)
            combination = combination * Posteriors[source].Candidates.Count + Posteriors[source].Choices[draw];
        return combination;
    }

    private int[] ChoicesIn(int[] sources, int combination)
    {
        var choices = new int[sources.Length];
        for (int i = sources.Length - 1; i >= 0; i--)
            combination = Math.DivRem(combination, Posteriors[sources[i]].Candidates.Count, out choices[i]);
        return choices;
    }

    private Curve?[] OwnCurves(Candidate candidate, Expr[] point) =>
        Array.ConvertAll(candidate.JointModel.OwnCurves(point, patient), Remembered);

    private static Curve? Remembered(Curve? curve) => curve is null ? null : new RememberedCurve(curve);

    private int[] SourcesOf(int arm) => draws.SourcesOf(arm);

    /// <summary>Each model's own curves and the general population's, which many combinations share.</summary>
    private sealed class Parts(CombinedBlock block, Func<int, Candidate, Expr[]> pointOf)
    {
        private readonly Dictionary<Candidate, Curve?[]> known = [];
        private readonly Curve? general = Remembered(block.Adjustments.Population);

        public Curve Whole(int arm, int[] sources, int combination, InputValue valueOf)
        {
            int[] choices = block.ChoicesIn(sources, combination);
            Curve?[]? own = null;
            for (int i = 0; i < sources.Length; i++)
            {
                Candidate candidate = block.Posteriors[sources[i]].Candidates[choices[i]];
                if (!known.ContainsKey(candidate))
                    known[candidate] = block.OwnCurves(candidate, pointOf(sources[i], candidate));
                own ??= new Curve?[known[candidate].Length];
                foreach (int fitted in candidate.JointModel.Arms)
                    own[fitted] = known[candidate][fitted];
            }
            return block.Adjustments.Whole(arm, own!, valueOf, general);
        }
    }

    private sealed class Reader(CombinedBlock block, Formula?[][] formulas, double[][] inputValues, int dimension)
        : CurveReader
    {
        private readonly int[][] sources = Array.ConvertAll(block.Arms, block.SourcesOf);
        private readonly ModelBlock[] posteriors = [.. block.Posteriors];
        private readonly Evaluator?[][] evaluators = Array.ConvertAll(formulas, each => new Evaluator?[each.Length]);
        private readonly Evaluator[] current = new Evaluator[formulas.Length];
        private readonly double[] point = new double[dimension];

        public override void Read(int draw)
        {
            Span<double> rest = point;
            foreach (ModelBlock posterior in posteriors)
            {
                posterior.Points.Row(draw).CopyTo(rest);
                rest = rest[posterior.Points.Columns..];
            }
            for (int i = 0; i < inputValues.Length; i++)
                rest[i] = inputValues[i][draw];

            for (int place = 0; place < current.Length; place++)
            {
                int combination = block.CombinationAt(sources[place], draw);
                evaluators[place][combination] ??= formulas[place][combination]!.NewEvaluator();
                current[place] = evaluators[place][combination]!;
                current[place].Evaluate(point);
            }
        }

        public override ReadOnlySpan<double> Cumulative(int place) => current[place][0];

        public override ReadOnlySpan<double> LogHazard(int place) => current[place][1];
    }
}
