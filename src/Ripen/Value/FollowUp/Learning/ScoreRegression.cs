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
    // Very many futures are cut into equal parts, each with a regression of its own, so that each future is simulated
    // once and only one part's scores are held. The parts' errors are independent, and average out. What overfitting
    // adds to the variance of the expectations does not, but it is about (terms/rows) of the unexplained variance,
    // which is under a thousandth here.
    private const int MostRows = 65_536;

    private readonly StudyPlan plan = group.Plan;

    /// <summary>Estimates of the same expectations from reweighted draws, which join the scores as summaries.</summary>
    public IReadOnlyList<Expectations> PosteriorMeans { get; init; } = [];

    /// <summary>Sets the expectations at some looks, and gives the expected deaths at every look.</summary>
    public double[] Fit(int[] looks, Expectations expected)
    {
        var deaths = new double[plan.FollowUps.Length];
        var fitted = new FittedColumns(expected, looks);
        foreach (Range futures in Parts())
        {
            ScoreSample scores = group.Study.Observe(
                futures, looks, () => new ScoreSample(group.Study, futures, looks, execution));
            Simd.AddScaled(deaths, 1, scores.Deaths);
            var part = new Part(group, futures);
            execution.For("Valuing each follow-up", looks.Length, part.NewSpace, (turn, space) =>
                part.Fit([.. scores.At(turn), .. Reweighted(looks[turn], futures)], space, fitted, turn));
        }
        fitted.Finish(sharesNoise: true);
        return deaths;
    }

    private IEnumerable<Range> Parts()
    {
        int parts = (plan.Draws + MostRows - 1) / MostRows;
        int Start(int part) => (int)((long)part * plan.Draws / parts) / StudyFuture.RunLength * StudyFuture.RunLength;
        for (int part = 0; part < parts; part++)
            yield return Start(part)..(part + 1 < parts ? Start(part + 1) : plan.Draws);
    }

    private IEnumerable<SummarySet> Reweighted(int look, Range futures)
    {
        foreach (double[] contrast in PosteriorMeans.SelectMany(means => group.Contrasts(means.After(look, futures))))
        {
            float[] column = ArmGroup.Centred(contrast);
            IndexModel.Standardise(column, contrast.Length);
            yield return new([column], IsPosteriorMean: true);
        }
    }

    // Among several arms it is each one's gain over the first that decides, so each regression is built around one
    // gain. The first arm's own outcomes, which cancel in every comparison, are fitted along with the first gain.
    private sealed class Part
    {
        private readonly Range futures;
        private readonly int rows;
        private readonly double[][] departures;
        private readonly List<Responses> regressions = [];

        public Part(ArmGroup group, Range futures)
        {
            this.futures = futures;
            ArmOutcomes[] drawn = group.DrawnAt(futures);
            rows = drawn[0].Draws;
            double[] Departure(ArmOutcomes some, int arm) =>
                ArmOutcomes.Difference(Outcomes.Means(some.Columns), group.Means[arm]);
            departures = [.. drawn.Select(Departure)];
            if (drawn.Length == 1)
                regressions.Add(new(drawn[0], [], group.Wtp));
            for (int arm = 1; arm < drawn.Length; arm++)
                regressions.Add(new(drawn[arm].Minus(drawn[0]), arm == 1 ? drawn[0].Columns : [], group.Wtp));
        }

        public RegressionSpace NewSpace() => new(rows);

        public void Fit(IReadOnlyList<SummarySet> summaries, RegressionSpace space, FittedColumns fitted, int turn)
        {
            int firstColumns = departures[0].Length;
            float[][] first = departures.Length == 1 ? regressions[0].Smooth(summaries, space) : [];
            for (int arm = 1; arm < departures.Length; arm++)
            {
                float[][] columns = regressions[arm - 1].Smooth(summaries, space);
                if (arm == 1)
                    first = columns[^firstColumns..];
                for (int column = 0; column < departures[arm].Length; column++)
                {
                    if (column < firstColumns)
                        SingleMath.AddScaled(columns[column], 1, first[column]);
                    fitted.Put(turn, arm, column, futures, columns[column], departures[arm][column]);
                }
            }
            for (int column = 0; column < firstColumns; column++)
                fitted.Put(turn, 0, column, futures, first[column], departures[0][column]);
        }
    }

    // The columns of some outcomes, and then any others, to be fitted by the smoother that suits their net benefit.
    private sealed class Responses(ArmOutcomes outcomes, double[][] others, double wtp)
    {
        private readonly float[] benefit = ArmGroup.Centred(outcomes.NetBenefit(wtp));
        private readonly float[][] columns = [.. outcomes.Columns.Concat(others).Select(ArmGroup.Centred)];

        public float[][] Smooth(IReadOnlyList<SummarySet> summaries, RegressionSpace space)
        {
            var model = new IndexModel(summaries, benefit, space);
            return new Ridge(model.Terms, benefit, columns, space.Rows, space.Blocks).Fitted();
        }
    }
}
