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

    // Among several arms only each one's gain over the first decides, so that is what is fitted, and the first arm's
    // effects and costs are left at their means. A rebate on the first arm's items needs their own expectations.
    private sealed class Part
    {
        private readonly Range futures;
        private readonly int rows;
        private readonly List<Regression> regressions = [];

        public Part(ArmGroup group, Range futures)
        {
            this.futures = futures;
            ArmOutcomes[] drawn = group.DrawnAt(futures);
            rows = drawn[0].Draws;
            double[][] contrasts = group.Contrasts(drawn);
            if (drawn.Length == 1)
                regressions.Add(new(ArmGroup.Centred(contrasts[0]), [.. Own(0, first: 0)]));
            for (int arm = 1; arm < drawn.Length; arm++)
            {
                int unpriced = drawn[0].UnpricedColumns;
                List<Response> responses = [.. Enumerable.Range(0, unpriced).Select(column => Gain(arm, column))];
                responses.AddRange(Own(arm, first: unpriced));
                if (arm == 1)
                    responses.AddRange(Own(0, first: unpriced));
                regressions.Add(new(ArmGroup.Centred(contrasts[arm - 1]), [.. responses]));
            }

            IEnumerable<Response> Own(int arm, int first) => drawn[arm].Columns
                .Select((values, column) => Response.Of(arm, column, values, group.Means[arm][column]))
                .Skip(first);

            Response Gain(int arm, int column)
            {
                double[] gains = ArmOutcomes.Difference(drawn[arm].Columns[column], drawn[0].Columns[column]);
                return Response.Of(arm, column, gains, group.Means[arm][column] - group.Means[0][column]);
            }
        }

        public RegressionSpace NewSpace() => new(rows);

        public void Fit(IReadOnlyList<SummarySet> summaries, RegressionSpace space, FittedColumns fitted, int turn)
        {
            foreach ((float[] benefit, Response[] all) in regressions)
            {
                Response[] responses = Array.FindAll(all, response => response.Varies);
                var model = new IndexModel(summaries, benefit, space);
                float[][] centred = Array.ConvertAll(responses, response => response.Centred);
                float[][] values = new Ridge(model.Terms, benefit, centred, rows, space.Blocks).Fitted();
                for (int r = 0; r < responses.Length; r++)
                    fitted.Put(turn, responses[r].Arm, responses[r].Column, futures, values[r], responses[r].Departure);
            }
        }
    }

    // Responses that are fitted by the smoother that suits a net benefit.
    private sealed record Regression(float[] Benefit, Response[] Responses);

    // What gives the expectations of one column of an arm's outcomes, in one part of the futures. Its departure is how
    // far its mean there is from its mean in all of them.
    private sealed record Response(int Arm, int Column, float[] Centred, double Departure, bool Varies)
    {
        public static Response Of(int arm, int column, double[] values, double overallMean)
        {
            (double least, double most) = Statistics.Range(values);
            return new(arm, column, ArmGroup.Centred(values), Statistics.Mean(values) - overallMean, most > least);
        }
    }
}
