using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Smoothing;

namespace Ripen.Value.Futures;

/// <summary>
/// The regression of Vervaart et al. (2021): an arm's outcomes on its new deaths and new time at risk, by a
/// tensor-product spline. It is the fastest method, and is used where those two numbers say nearly all there is to say.
/// </summary>
internal static class CountRegression
{
    private const int MostParameters = 2;
    private const int Summaries = 2;

    /// <summary>Whether there is one arm and one endpoint, with simple models, and patients alike and at one time.</summary>
    public static bool Suffices(ArmGroup group)
    {
        if (group.Arms.Length > 1 || group.Plan.Cohorts is not [{ Stratum.StandsTogether: true, Profile: null }])
            return false;
        CurveDraws draws = group.Plan.Curves.Overall;
        IReadOnlyList<Candidate> models = draws.Posteriors[draws.PosteriorOf(group.Arms[0])].Candidates;
        return models.All(model => model.JointModel.Dimension <= MostParameters);
    }

    /// <summary>Sets the expectations at some looks, and gives the expected deaths at those.</summary>
    public static double[] Fit(ArmGroup group, int[] looks, Expectations expected, Execution execution)
    {
        StudyPlan plan = group.Plan;
        Counts counts = group.Study.Observe(.., looks, () => new Counts(group.Study, looks, execution));
        bool mayOverwrite = !group.Study.Keeps(counts);
        double[][] outcomes = group.Drawn[0].Columns;
        int[] varying = [.. Enumerable.Range(0, outcomes.Length).Where(column => expected.Varies(0, column))];
        double[][] responses = Array.ConvertAll(varying, column => outcomes[column]);
        var meanDeaths = new double[plan.FollowUps.Length];

        Execution several = Simulation.SideBySide(execution, plan.Draws);
        several.For("Valuing each follow-up", looks.Length, turn =>
        {
            // The same arrays hold the summaries, and then the fitted values.
            using var spare = new SpareArrays();
            var columns = new double[Math.Max(Summaries, responses.Length)][];
            for (int k = 0; k < columns.Length; k++)
                columns[k] = spare.Take(plan.Draws);
            float[][] summaries = [counts.Deaths[turn], counts.Exposure[turn]];
            for (int k = 0; k < Summaries; k++)
                SingleMath.Widen(summaries[k], columns[k]);
            meanDeaths[looks[turn]] = plan.Arms[0].PatientsEach * Statistics.Mean(columns[0]);
            Smoother.Fit(columns[..Summaries], responses, execution with { Threads = 1 }, into: columns);
            for (int r = 0; r < varying.Length; r++)
            {
                float[] departures = mayOverwrite && r < Summaries ? summaries[r] : new float[plan.Draws];
                SingleMath.Narrow(columns[r], shift: -columns[r][0], departures);
                expected.Set(looks[turn], 0, varying[r], departures, sharesNoise: true);
            }
        });
        return meanDeaths;
    }

    // The new deaths and the new time at risk, by turn and then by future.
    private sealed class Counts : IObserved
    {
        public Counts(Study study, int[] looks, Execution execution)
        {
            StudyPlan plan = study.Plan;
            float[][] deaths = Array.ConvertAll(looks, _ => GC.AllocateUninitializedArray<float>(plan.Draws));
            float[][] exposure = Array.ConvertAll(looks, _ => GC.AllocateUninitializedArray<float>(plan.Draws));
            double[] followUps = Array.ConvertAll(looks, look => plan.FollowUps[look]);
            StudyFuture.ForEach(plan, .., study.Stage, execution, () =>
            {
                TotalsCounter? counter = null;
                return (draw, future) =>
                {
                    counter ??= new(future.FirstCohort, followUps);
                    counter.Count();
                    for (int turn = 0; turn < followUps.Length; turn++)
                    {
                        deaths[turn][draw] = counter.Events[turn];
                        exposure[turn][draw] = counter.Exposure[turn];
                    }
                };
            });
            Deaths = deaths;
            Exposure = exposure;
            Bytes = (long)Summaries * sizeof(float) * looks.Length * plan.Draws;
        }

        public float[][] Deaths { get; }

        public float[][] Exposure { get; }

        public long Bytes { get; }
    }
}
