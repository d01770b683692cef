using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>Draws of each arm's survival curve. Every fit ends as these, and economics and the value of information need nothing else.</summary>
public sealed class CurveDraws
{
    internal CurveDraws(Trial trial, IReadOnlyList<DrawBlock> blocks, string? gap = null) => (Trial, Blocks, Gap) = (trial, blocks, gap);

    /// <summary>The trial whose arms they describe.</summary>
    public Trial Trial { get; }

    /// <summary>The number of draws.</summary>
    public int Count => Blocks[0].Count;

    /// <summary>Either a block for each arm, or one for all of them.</summary>
    internal IReadOnlyList<DrawBlock> Blocks { get; }

    /// <summary>Why some arm has no draws; null if all have them.</summary>
    internal string? Gap { get; }

    /// <summary>Draws made elsewhere. Draw i of every arm must come from one state of the world.</summary>
    /// <param name="trial">The trial.</param>
    /// <param name="times">The rising times at which the curves are given; the hazard is taken as constant between them.</param>
    /// <param name="survival">For each arm by name, an array of survival probabilities for each draw.</param>
    public static CurveDraws Of(Trial trial, IEnumerable<double> times, IReadOnlyDictionary<string, double[][]> survival)
    {
        var byArm = new double[trial.Arms.Count][][];
        foreach ((string arm, double[][] curves) in survival)
            byArm[trial.IndexOf(arm)] = curves;
        if (Array.IndexOf(byArm, null) is >= 0 and int missing)
            throw new InputException($"There are no curves for the arm \"{trial.Arms[missing].Name}\". Give curves for every arm.");
        Require.Between(byArm[0].Length, Extrapolation.FewestDraws, int.MaxValue, "The number of curves");
        return new(trial, [new TabulatedBlock([.. trial.Arms.Select(arm => arm.Name)], [.. times], byArm)]);
    }

    /// <summary>An arm's survival probabilities: an array for each draw, with a value for each time.</summary>
    public double[][] Survival(string arm, params IEnumerable<double> times)
    {
        double[] at = [.. times.Select(time => Require.NotNegative(time, "A time"))];
        var curves = new double[Count][];
        Of(Trial.IndexOf(arm)).ForEachRow(at, hazards: false, Execution.Default, (row, _, _, survival) => curves[row] = survival.AsSpan(0, at.Length).ToArray());
        return curves;
    }

    /// <summary>Each arm's restricted mean, life expectancy and median, and its survival and hazard at some times; and each against the control's.</summary>
    /// <param name="horizon">Where the restricted mean ends.</param>
    /// <param name="times">Times above zero.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public IReadOnlyList<Prediction> Predict(double horizon, IEnumerable<double>? times = null, Execution? execution = null) =>
        Predictions.Of(this, Require.Positive(horizon, "The horizon"), [.. (times ?? []).Select(time => Require.Positive(time, "A time"))], execution ?? Execution.Default);

    /// <summary>The draws of one arm.</summary>
    internal DrawBlock Of(int arm) => Blocks.FirstOrDefault(block => block.Arms.Contains(arm))?.Only(arm) ?? throw new InputException(Gap!);

    /// <summary>These draws, provided that every arm has them.</summary>
    internal CurveDraws Whole() => Gap is null ? this : throw new InputException(Gap);
}
