using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>The standardised <see cref="Scores"/> of every series, in some futures and at some looks.</summary>
internal sealed class ScoreSample : IObserved
{
    private readonly List<SummarySet>[] summaries;

    public ScoreSample(Study study, Range futures, int[] looks, Execution execution)
    {
        StudyPlan plan = study.Plan;
        (int first, int rows) = futures.GetOffsetAndLength(plan.Draws);
        Pilot pilot = study.Pilot;
        var byLook = new LookScores[looks.Length];
        execution.For(null, looks.Length, i => byLook[i] = new(plan, pilot, looks[i], rows));

        var count = new DeathCount(plan);
        StudyFuture.ForEach(plan, futures, study.Stage, execution, () =>
        {
            long[] totals = count.NewTotals();
            return (draw, future) =>
            {
                CellData[] data = future.CountCells();
                count.Add(data, totals);
                foreach (LookScores scores in byLook)
                    scores.Write(data, draw - first);
            };
        });
        Deaths = count.Means();

        summaries = new List<SummarySet>[looks.Length];
        execution.For(null, looks.Length, i => summaries[i] = byLook[i].Standardised(rows));
        Bytes = summaries.Sum(sets => sets.Sum(set => set.Bytes));
    }

    /// <summary>By follow-up, what these futures add to the mean number of new deaths over all the futures.</summary>
    public double[] Deaths { get; }

    public long Bytes { get; }

    /// <summary>A set for each series that has any scores, at one of its looks.</summary>
    public IReadOnlyList<SummarySet> At(int turn) => summaries[turn];

    // The scores of every series at one look.
    private sealed class LookScores
    {
        private readonly int look;
        private readonly Scores[] bySeries;

        // For each series, a column for each of its scores.
        private readonly float[][][] columns;

        public LookScores(StudyPlan plan, Pilot pilot, int look, int rows)
        {
            this.look = look;
            bySeries = [.. plan.Series.Select(series => new Scores(pilot, series.Range, look))];
            int length = SingleMath.Padded(rows);
            float[][] NewColumns(Scores some) => [.. Enumerable.Range(0, some.Count).Select(_ => new float[length])];
            columns = Array.ConvertAll(bySeries, NewColumns);
        }

        public void Write(CellData[] data, int row)
        {
            for (int series = 0; series < bySeries.Length; series++)
                bySeries[series].Write(data[look], columns[series], row);
        }

        public List<SummarySet> Standardised(int rows)
        {
            foreach (float[] column in columns.SelectMany(series => series))
                IndexModel.Standardise(column, rows);
            return [.. columns.Where(series => series.Length > 0).Select(series => new SummarySet(series))];
        }
    }
}
