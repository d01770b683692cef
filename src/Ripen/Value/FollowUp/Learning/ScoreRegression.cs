using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>
/// Regresses a group's outcomes on the <see cref="Scores"/> of every arm and endpoint (after Strong et al. 2015). It
/// serves any draws and any design, and it cannot count evidence twice, since it learns from the futures themselves.
/// </summary>
/// <param name="group">The arms.</param>
/// <param name="execution">Threads, progress and cancellation.</param>
internal sealed class ScoreRegression(ArmGroup group, Execution execution)
{
    // The follow-ups are taken a few at a time, so that their scores number no more than this.
    private const long MostScoresAtOnce = 40_000_000;

    private readonly StudyPlan plan = group.Plan;

    /// <summary>Estimates of the same expectations from reweighted draws, which join the scores as summaries.</summary>
    public IReadOnlyList<Expectations> PosteriorMeans { get; init; } = [];

    /// <summary>Sets the expectations at some looks, and gives the expected deaths at every look.</summary>
    public double[] Fit(int[] looks, Expectations expected)
    {
        long scoresEach = (long)plan.Draws * plan.Series.Count * Singles.Width;
        int atOnce = (int)Math.Clamp(MostScoresAtOnce / scoresEach, 1, looks.Length);
        Execution several = Simulation.SideBySide(execution, plan.Draws);
        double[] deaths = [];
        for (int first = 0; first < looks.Length; first += atOnce)
        {
            int[] some = looks[first..Math.Min(looks.Length, first + atOnce)];
            LookScores[] scores = Simulate(some, out deaths);
            several.For("Valuing each follow-up", some.Length, i => FitLook(some[i], Summaries(scores[i]), expected));
        }
        return deaths;
    }

    private LookScores[] Simulate(int[] looks, out double[] deaths)
    {
        Pilot pilot = group.Pilot;
        var byLook = new LookScores[looks.Length];
        execution.For(null, looks.Length, i => byLook[i] = new(plan, pilot, looks[i]));
        var count = new DeathCount(plan);
        StudyFuture.ForEach(plan, .., group.Stage, execution, () =>
        {
            long[] totals = count.NewTotals();
            return (draw, future) =>
            {
                CellData[] data = future.CountCells();
                count.Add(data, totals);
                foreach (LookScores scores in byLook)
                    scores.Write(data, draw);
            };
        });
        deaths = count.Means();
        return byLook;
    }

    private List<SummarySet> Summaries(LookScores scores)
    {
        List<SummarySet> sets = [.. scores.Columns.Where(set => set.Length > 0).Select(set => new SummarySet(set))];
        foreach (Expectations means in PosteriorMeans)
        {
            foreach (double[] contrast in group.Contrasts(means.After(scores.Look)))
                sets.Add(new([ArmGroup.Centred(contrast)], IsPosteriorMean: true));
        }
        foreach (float[] column in sets.SelectMany(set => set.Columns))
            IndexModel.Standardise(column, plan.Draws);
        return sets;
    }

    // Among several arms it is each one's gain over the first that decides, so the regression is built around that.
    // The first arm's own outcomes, which cancel in every comparison, are fitted along with the first gain.
    private void FitLook(int look, List<SummarySet> summaries, Expectations expected)
    {
        ArmOutcomes[] drawn = group.Drawn;
        int firstColumns = drawn[0].Columns.Length;
        float[][] first = drawn.Length == 1 ? Smooth(summaries, drawn[0], []) : [];
        for (int arm = 1; arm < drawn.Length; arm++)
        {
            float[][] fitted = Smooth(summaries, drawn[arm].Minus(drawn[0]), arm == 1 ? drawn[0].Columns : []);
            if (arm == 1)
                first = fitted[^firstColumns..];
            for (int column = 0; column < drawn[arm].Columns.Length; column++)
            {
                if (column < firstColumns)
                    SingleMath.AddScaled(fitted[column], 1, first[column]);
                Set(arm, column, fitted[column]);
            }
        }
        for (int column = 0; column < firstColumns; column++)
            Set(0, column, first[column]);

        void Set(int arm, int column, float[] values)
        {
            if (expected.Varies(arm, column))
                expected.Set(look, arm, column, values, sharesNoise: true);
        }
    }

    // The fitted columns of some outcomes, and then of any others, by the smoother that suits their net benefit.
    private float[][] Smooth(List<SummarySet> summaries, ArmOutcomes outcomes, double[][] others)
    {
        execution.Cancellation.ThrowIfCancellationRequested();
        float[] benefit = ArmGroup.Centred(outcomes.NetBenefit(group.Wtp));
        float[][] columns = [.. outcomes.Columns.Concat(others).Select(ArmGroup.Centred)];
        var model = new IndexModel(summaries, benefit, plan.Draws);
        return new Ridge(model.Terms, [benefit, .. columns], plan.Draws).Fitted()[1..];
    }

    // The scores of every series at one look, in every future.
    private sealed class LookScores
    {
        private readonly Scores[] bySeries;

        public LookScores(StudyPlan plan, Pilot pilot, int look)
        {
            Look = look;
            bySeries = [.. plan.Series.Select(series => new Scores(pilot, series.Range, look))];
            int length = SingleMath.Padded(plan.Draws);
            float[][] NewColumns(Scores some) => [.. Enumerable.Range(0, some.Count).Select(_ => new float[length])];
            Columns = Array.ConvertAll(bySeries, NewColumns);
        }

        public int Look { get; }

        /// <summary>For each series, a column for each of its scores.</summary>
        public float[][][] Columns { get; }

        public void Write(CellData[] data, int draw)
        {
            for (int series = 0; series < bySeries.Length; series++)
                bySeries[series].Write(data[Look], Columns[series], draw);
        }
    }
}
