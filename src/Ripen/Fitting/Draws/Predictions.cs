using Ripen.Curves;
using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>Turns draws of curves into predictions with limits.</summary>
internal static class Predictions
{
    /// <summary>With no horizon, only the predictions at the times are made.</summary>
    public static Prediction[] Of(CurveDraws draws, double? horizon, double[] times, Execution execution)
    {
        int arms = draws.Trial.Arms.Count;
        var drawn = new CurveSummaries?[arms];
        var central = new CurveSummaries?[arms];
        foreach (DrawBlock block in draws.Blocks)
        {
            Place(block, drawn);
            if (block.Central() is { } curves)
            {
                Place(FormulaBlock.Of(block.Arms, curves), central);
                foreach (int arm in horizon is null ? [] : block.Arms)
                    central[arm]!.Median[0] = Polished(central[arm]!.Median[0], curves[arm]);
            }
        }
        List<Func<Prediction>> jobs = [];
        for (int arm = 0; arm < arms; arm++)
        {
            if (drawn[arm] is not null)
                AddAll(arm, against: false);
        }
        for (int arm = 1; arm < arms; arm++)
        {
            if (drawn[arm] is not null && drawn[0] is not null)
                AddAll(arm, against: true);
        }
        var predictions = new Prediction[jobs.Count];
        execution.For(null, jobs.Count, job => predictions[job] = jobs[job]());
        return predictions;

        void Place(DrawBlock block, CurveSummaries?[] into)
        {
            CurveSummaries[] summaries = CurveSummaries.Of(block, horizon, times, draws.Trial.MeanTime, execution);
            for (int place = 0; place < summaries.Length; place++)
                into[block.Arms[place]] = summaries[place];
        }

        void AddAll(int arm, bool against)
        {
            if (horizon is not null)
            {
                Add(arm, against, Quantity.Rmst, horizon, static each => each.RestrictedMean);
                Add(arm, against, Quantity.LifeExpectancy, null, static each => each.Mean);
                Add(arm, against, Quantity.MedianSurvival, null, static each => each.Median);
            }
            foreach (int i in Enumerable.Range(0, times.Length))
                Add(arm, against, Quantity.Survival, times[i], each => each.Survival.Row(i).ToArray());
            foreach (int i in Enumerable.Range(0, times.Length))
                Add(arm, against, against ? Quantity.HazardRatio : Quantity.Hazard, times[i], each => each.LogHazard.Row(i).ToArray());
        }

        void Add(int arm, bool against, Quantity quantity, double? time, Func<CurveSummaries, double[]> select) => jobs.Add(() =>
        {
            double[] values = Values(drawn)!;
            // Where nobody is left alive a hazard is undefined, and those draws say nothing of it.
            if (quantity is Quantity.Hazard or Quantity.HazardRatio && Array.FindAll(values, static value => !double.IsNaN(value)) is { Length: >= Replicates.Count } defined)
                values = defined;
            int infinite = 0;
            foreach (double value in values)
                infinite += double.IsInfinity(value) ? 1 : 0;
            var estimate = new Estimate(Values(central)?[0] ?? double.NaN, values, Replicates.StandardError(values));
            return new(draws.Trial.Arms[arm].Name, against ? draws.Trial.Control.Name : null, quantity, time, estimate) { InfiniteShare = infinite / (double)values.Length };

            double[]? Values(CurveSummaries?[] summaries)
            {
                if (summaries[arm] is null || (against && summaries[0] is null))
                    return null;
                double[] result = [.. select(summaries[arm]!)];
                if (against)
                    Simd.AddScaled(result, -1, select(summaries[0]!));
                return quantity is Quantity.Hazard or Quantity.HazardRatio ? Array.ConvertAll(result, Math.Exp) : result;
            }
        });
    }

    private static double Polished(double median, Curve curve) => median is 0 or double.PositiveInfinity
        ? median
        : Math.Exp(Roots.OfRising(log => curve.CumulativeAt([Math.Exp(log)]).Values![0] - Special.Ln2, Math.Log(median), 1e-3));
}
