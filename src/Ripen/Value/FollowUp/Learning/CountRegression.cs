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
        float[][] deaths = Array.ConvertAll(looks, _ => GC.AllocateUninitializedArray<float>(plan.Draws));
        float[][] exposure = Array.ConvertAll(looks, _ => GC.AllocateUninitializedArray<float>(plan.Draws));
        StudyFuture.ForEach(plan, .., group.Study.Stage, execution, () => (draw, future) =>
        {
            CohortFuture cohort = future.FirstCohort;
            for (int i = 0; i < looks.Length; i++)
                cohort.Count(plan.FollowUps[looks[i]], out deaths[i][draw], out exposure[i][draw]);
        });

        double[][] outcomes = group.Drawn[0].Columns;
        int[] varying = [.. Enumerable.Range(0, outcomes.Length).Where(column => expected.Varies(0, column))];
        double[][] responses = Array.ConvertAll(varying, column => outcomes[column]);
        var meanDeaths = new double[plan.FollowUps.Length];
        Execution several = Simulation.SideBySide(execution, plan.Draws);
        double[][] NewSummaries() => [new double[plan.Draws], new double[plan.Draws]];
        several.For("Valuing each follow-up", looks.Length, NewSummaries, (i, summaries) =>
        {
            SingleMath.Widen(deaths[i], shift: 0, summaries[0]);
            SingleMath.Widen(exposure[i], shift: 0, summaries[1]);
            meanDeaths[looks[i]] = plan.Arms[0].PatientsEach * Statistics.Mean(summaries[0]);
            double[][] fitted = Smoother.Fit(summaries, responses, execution with { Threads = 1 }).Fitted;
            for (int r = 0; r < varying.Length; r++)
            {
                // The first fit takes the place of the deaths, which are done with.
                float[] departures = r == 0 ? deaths[i] : new float[plan.Draws];
                for (int draw = 0; draw < departures.Length; draw++)
                    departures[draw] = (float)(fitted[r][draw] - fitted[r][0]);
                expected.Set(looks[i], 0, varying[r], departures, sharesNoise: true);
            }
        });
        return meanDeaths;
    }
}
