using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>Draws of each arm's survival curve. Every fit ends as these.</summary>
public sealed class CurveDraws
{
    /// <summary>Curves with no fitted models behind them.</summary>
    internal CurveDraws(Trial trial, IReadOnlyList<DrawBlock> blocks)
    {
        Trial = trial;
        Count = blocks[0].Count;
        Blocks = blocks;
        Posteriors = [];
        InputDraws = new([], seed: 0, Count);
    }

    /// <summary>The whole curves of fitted models.</summary>
    internal CurveDraws(
        Trial trial,
        IReadOnlyList<ModelBlock> posteriors,
        Adjustments adjustments,
        InputDraws inputs,
        string? missingArmReason)
    {
        Trial = trial;
        Count = posteriors[0].Count;
        Posteriors = posteriors;
        Adjustments = adjustments;
        InputDraws = inputs;
        MissingArmReason = missingArmReason;

        int[] arms = [.. Enumerable.Range(0, trial.Arms.Count).Where(arm => !SourcesOf(arm).Contains(-1))];
        bool readsAnother = adjustments.Waning is not null && (posteriors.Count > 1 || PosteriorOf(0) < 0);
        if (!readsAnother && !adjustments.HasComparators && inputs.Inputs.Count == 0)
            Blocks = posteriors;
        else
            Blocks = arms.Length == 0 ? [] : [new CombinedBlock(arms, this)];
    }

    /// <summary>The trial whose arms they describe, comparators included.</summary>
    public Trial Trial { get; }

    /// <summary>The number of draws.</summary>
    public int Count { get; }

    /// <summary>
    /// The whole curves, in blocks that are independent of one another. Waning, a comparator or an uncertain input puts
    /// all the arms in one block.
    /// </summary>
    internal IReadOnlyList<DrawBlock> Blocks { get; }

    /// <summary>
    /// The draws of models and parameters, in blocks whose weights and posteriors are independent; none for curves made
    /// elsewhere. Read as curves, a posterior has the inputs at their means, and is waned only if it holds the control.
    /// </summary>
    internal IReadOnlyList<ModelBlock> Posteriors { get; }

    /// <summary>Whether there are fitted models behind the curves, which new data could update.</summary>
    internal bool AreFitted => Posteriors.Count > 0;

    /// <summary>Whether any model gives patients of one arm different curves.</summary>
    internal bool HasCovariates =>
        Posteriors.Any(block => block.Candidates.Any(candidate => candidate.Fits[0].Model.Covariates.Count > 0));

    /// <summary>What turns the posteriors into whole curves; null for curves made elsewhere.</summary>
    internal Adjustments? Adjustments { get; }

    /// <summary>The uncertain ratios and times of waning. No fit informs them.</summary>
    internal IReadOnlyList<CurveInput> Inputs => InputDraws.Inputs;

    internal InputDraws InputDraws { get; }

    /// <inheritdoc cref="DrawBlock.LastTime"/>
    internal double LastTime => Blocks.Min(block => block.LastTime);

    /// <summary>Why some arm has no draws; null if all have them.</summary>
    internal string? MissingArmReason { get; }

    /// <summary>Draws made elsewhere. Draw i of every arm must come from one state of the world.</summary>
    /// <param name="trial">The trial.</param>
    /// <param name="times">The rising times at which the curves are given; the hazard is constant between them.</param>
    /// <param name="survival">For each arm by name, an array of survival probabilities for each draw.</param>
    public static CurveDraws Of(
        Trial trial, IEnumerable<double> times, IReadOnlyDictionary<string, double[][]> survival)
    {
        var byArm = new double[trial.Arms.Count][][];
        foreach ((string arm, double[][] curves) in survival)
            byArm[trial.IndexOf(arm)] = curves;
        int missing = Array.IndexOf(byArm, null);
        if (missing >= 0)
            throw new InputException($"There are no curves for \"{trial.Arms[missing].Name}\". Every arm needs them.");
        Require.Between(byArm[0].Length, Extrapolation.FewestDraws, int.MaxValue, "The number of curves");
        return new(trial, [new TabulatedBlock([.. trial.Arms.Select(arm => arm.Name)], [.. times], byArm)]);
    }

    /// <summary>An arm's survival probabilities: an array for each draw, with a value for each time.</summary>
    public double[][] Survival(string arm, params IEnumerable<double> times)
    {
        double[] at = [.. times.Select(time => Require.NotNegative(time, "A time"))];
        var curves = new double[Count][];
        DrawBlock block = Of(Trial.IndexOf(arm));
        void Keep(int draw, int place, CurveReader reader, double[] survival) => curves[draw] = survival[..at.Length];
        block.ForEachRow(at, hazards: false, Execution.Default, Keep);
        return curves;
    }

    /// <summary>
    /// Each arm's restricted mean, life expectancy and median, and its survival and hazard at some times; and each
    /// against the control's.
    /// </summary>
    /// <param name="horizon">Where the restricted mean ends.</param>
    /// <param name="times">Times of zero or more.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public IReadOnlyList<Prediction> Predict(
        double horizon, IEnumerable<double>? times = null, Execution? execution = null)
    {
        double[] at = [.. (times ?? []).Select(time => Require.NotNegative(time, "A time"))];
        return Predictions.Of(this, Require.Positive(horizon, "The horizon"), at, execution ?? Execution.Default);
    }

    /// <summary>The draws of one arm's whole curve.</summary>
    internal DrawBlock Of(int arm) =>
        Blocks.FirstOrDefault(block => block.Arms.Contains(arm))?.Only(arm)
        ?? throw new InputException(MissingArmReason!);

    /// <summary>The draws of the whole curve that this patient, with their covariates, would have in an arm.</summary>
    internal DrawBlock Of(int arm, Patient patient) => AreFitted ? new CombinedBlock([arm], this, patient) : Of(arm);

    /// <summary>The place in <see cref="Posteriors"/> of an arm with patients; −1 if it has none there.</summary>
    internal int PosteriorOf(int arm) => Posteriors.ToList().FindIndex(block => block.Arms.Contains(arm));

    /// <summary>
    /// The places in <see cref="Posteriors"/> of those that an arm's whole curve reads, its own first.
    /// </summary>
    internal int[] SourcesOf(int arm) => [.. Adjustments!.FittedArmsBehind(arm).Select(PosteriorOf).Distinct()];

    /// <summary>
    /// The whole curves at other draws of the same posteriors, or the same draws in another order. With as many draws
    /// as before, the inputs stay where they are.
    /// </summary>
    internal CurveDraws With(IReadOnlyList<ModelBlock> posteriors) =>
        new(Trial, posteriors, Adjustments!, InputDraws.Resized(posteriors[0].Count), MissingArmReason);

    /// <summary>Fresh draws from the same fits and inputs; null for curves made elsewhere.</summary>
    /// <param name="count">The number of draws.</param>
    /// <param name="random">
    /// For the models and their parameters. The inputs keep their seed, which the endpoints share.
    /// </param>
    /// <param name="execution">Threads and cancellation.</param>
    internal CurveDraws? Redraw(int count, RandomSource random, Execution execution)
    {
        ModelBlock Fresh(ModelBlock old) => ModelBlock.Draw(old.Candidates, count, random.Fork(old.Arms[0]), execution);
        return AreFitted ? With([.. Posteriors.Select(Fresh)]) : null;
    }

    /// <summary>An input's value at each draw.</summary>
    internal double[] InputValues(string name) => InputDraws.Values(IndexOfInput(name));

    internal int IndexOfInput(string name) => Inputs.ToList().FindIndex(input => input.Name == name);

    /// <summary>
    /// The same draws with some inputs held at given values. Names that these curves lack are passed over.
    /// </summary>
    internal CurveDraws WithInputs(IReadOnlyDictionary<string, double> values) =>
        Inputs.Count == 0 ? this : new(Trial, Posteriors, Adjustments!, InputDraws.Holding(values), MissingArmReason);

    internal CurveDraws AtMeanInputs() =>
        WithInputs(Inputs.ToDictionary(input => input.Name, input => input.Quantity.Mean));

    /// <summary>One draw that is the estimate: see <see cref="DrawBlock.Central"/>. Null where there is none.</summary>
    internal CurveDraws? Central()
    {
        List<DrawBlock> blocks = [];
        foreach (DrawBlock block in Blocks)
        {
            if (block.Central() is not { } curves)
                return null;
            blocks.Add(FormulaBlock.Of(block.Arms, curves));
        }
        return new(Trial, blocks);
    }

    /// <summary>These draws, provided that every arm has them.</summary>
    internal CurveDraws RequireAllArms() =>
        MissingArmReason is null ? this : throw new InputException(MissingArmReason);
}
