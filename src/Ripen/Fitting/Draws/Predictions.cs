using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>Turns draws of curves into predictions with limits.</summary>
internal sealed class Predictions
{
    private readonly Trial trial;
    private readonly double? horizon;
    private readonly double[] times;
    private readonly bool hasTimeZero;

    // By arm, the summaries of the draws and of the estimate; null where there are none.
    private readonly CurveSummaries?[] drawn;
    private readonly CurveSummaries?[] central;

    private Predictions(CurveDraws draws, double? horizon, double[] times, bool withEstimates, Execution execution)
    {
        trial = draws.Trial;
        this.horizon = horizon;
        this.times = Array.FindAll(times, time => time > 0);
        hasTimeZero = this.times.Length < times.Length;
        drawn = new CurveSummaries?[trial.Arms.Count];
        central = new CurveSummaries?[trial.Arms.Count];
        foreach (DrawBlock block in draws.Blocks)
        {
            Summarise(block, drawn, execution);
            if (!withEstimates || block.Central() is not { } curves)
                continue;
            Summarise(FormulaBlock.Of(block.Arms, curves), central, execution);
            foreach (int arm in horizon is null ? [] : block.Arms)
                central[arm]!.Median[0] = ExactMedian(curves[arm], central[arm]!.Median[0]);
        }
    }

    /// <param name="draws">The curves.</param>
    /// <param name="horizon">Null for no more than the predictions at the times.</param>
    /// <param name="times">Times of zero or more.</param>
    /// <param name="execution">Threads and cancellation.</param>
    /// <param name="withEstimates">False leaves out the values at the maxima, whose exact areas are costly.</param>
    public static Prediction[] Of(
        CurveDraws draws, double? horizon, double[] times, Execution execution, bool withEstimates = true)
    {
        RequireMemory(draws, times.Length);
        var source = new Predictions(draws, horizon, times, withEstimates, execution);
        int[] arms = [.. Enumerable.Range(0, draws.Trial.Arms.Count).Where(arm => source.drawn[arm] is not null)];
        int[] compared = arms is [0, ..] ? arms[1..] : [];
        Question[] questions =
        [
            .. arms.SelectMany(arm => source.Questions(arm, isContrast: false)),
            .. compared.SelectMany(arm => source.Questions(arm, isContrast: true)),
        ];
        var predictions = new Prediction[questions.Length];
        execution.For(null, questions.Length, () => new double[draws.Count], (i, scratch) =>
            predictions[i] = source.Answer(questions[i], scratch));
        return predictions;
    }

    private static void RequireMemory(CurveDraws draws, int times)
    {
        // A survival and a hazard at each time, and three summaries of the whole curve.
        double values = (double)draws.Count * draws.Trial.Arms.Count * (2 * times + 3);
        string job = $"Predictions from {Words.Number(draws.Count)} draws at {Words.Count(times, "time")}";
        Workload.RequireMemory(values * sizeof(double), job, "Lower `draws`, or list fewer `times`.");
    }

    // The root of H(t) = log 2, from a start close to it.
    private static double ExactMedian(Curve curve, double start)
    {
        const double FirstStep = 1e-3;
        if (start is 0 or double.PositiveInfinity)
            return start;
        double Excess(double logTime) => curve.CumulativeAt([Math.Exp(logTime)]).Values![0] - Special.Ln2;
        return Math.Exp(Roots.OfRising(Excess, Math.Log(start), FirstStep));
    }

    private static Span<double> AllAlive(CurveSummaries each) =>
        Enumerable.Repeat(1.0, each.Survival.Columns).ToArray();

    private void Summarise(DrawBlock block, CurveSummaries?[] byArm, Execution execution)
    {
        CurveSummaries[] summaries = CurveSummaries.Of(block, horizon, times, trial.MeanTime, execution);
        for (int place = 0; place < summaries.Length; place++)
            byArm[block.Arms[place]] = summaries[place];
    }

    private IEnumerable<Question> Questions(int arm, bool isContrast)
    {
        if (horizon is not null)
        {
            yield return new(arm, isContrast, Quantity.Rmst, horizon, static each => each.RestrictedMean);
            yield return new(arm, isContrast, Quantity.LifeExpectancy, null, static each => each.Mean);
            yield return new(arm, isContrast, Quantity.MedianSurvival, null, static each => each.Median);
        }
        // Everyone is alive at time 0, where many hazards are infinite, so only survival is given there.
        if (hasTimeZero)
            yield return new(arm, isContrast, Quantity.Survival, 0, AllAlive);
        foreach (int i in Enumerable.Range(0, times.Length))
            yield return new(arm, isContrast, Quantity.Survival, times[i], each => each.Survival.Row(i));

        Quantity ofHazard = isContrast ? Quantity.HazardRatio : Quantity.Hazard;
        foreach (int i in Enumerable.Range(0, times.Length))
            yield return new(arm, isContrast, ofHazard, times[i], each => each.LogHazard.Row(i));
    }

    private Prediction Answer(Question question, double[] scratch)
    {
        double[] values = question.ValuesIn(drawn, scratch)!;

        // Where nobody is left alive a hazard is undefined, and those draws say nothing of it.
        if (question.IsOfHazard && double.IsNaN(Statistics.Sum(values)))
        {
            double[] defined = Array.FindAll(values, static value => !double.IsNaN(value));
            values = defined.Length >= Replicates.Count ? defined : values;
        }
        int infinite = 0;
        foreach (double value in values)
            infinite += double.IsInfinity(value) ? 1 : 0;

        double atEstimate = question.ValuesIn(central, new double[1])?[0] ?? double.NaN;
        var estimate = new Estimate(atEstimate, values, Replicates.StandardError(values));
        string? versus = question.IsContrast ? trial.Control.Name : null;
        return new(trial.Arms[question.Arm].Name, versus, question.Quantity, question.Time, estimate)
        {
            InfiniteShare = infinite / (double)values.Length,
        };
    }

    /// <summary>One quantity of an arm, or its contrast with the control. A hazard is selected as its log.</summary>
    private sealed record Question(
        int Arm, bool IsContrast, Quantity Quantity, double? Time, Func<CurveSummaries, Span<double>> Select)
    {
        public bool IsOfHazard => Quantity is Quantity.Hazard or Quantity.HazardRatio;

        public double[]? ValuesIn(CurveSummaries?[] byArm, double[] values)
        {
            if (byArm[Arm] is not { } own || (IsContrast && byArm[0] is null))
                return null;
            Select(own).CopyTo(values);
            if (IsContrast)
                Simd.AddScaled(values, -1, Select(byArm[0]!));
            if (IsOfHazard)
                Simd.Exp(values);
            return values;
        }
    }
}
