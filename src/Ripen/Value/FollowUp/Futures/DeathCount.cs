using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>The expected number of new deaths in a study, from the simulated futures.</summary>
internal sealed class DeathCount(StudyPlan plan)
{
    // By follow-up and arm. Whole numbers add up alike in any order, so threads change nothing.
    private readonly List<long[]> totals = [];

    /// <summary>Totals for one thread to add to, by follow-up and then by the plan's arms.</summary>
    public long[] NewTotals()
    {
        var own = new long[plan.FollowUps.Length * plan.Arms.Length];
        lock (totals)
            totals.Add(own);
        return own;
    }

    /// <summary>Adds one future's deaths to a thread's totals.</summary>
    public void Add(CellData[] byLook, long[] own)
    {
        int arms = plan.Arms.Length;
        for (int look = 0; look < byLook.Length; look++)
        {
            // The first series are those of overall survival.
            for (int a = 0; a < arms; a++)
            {
                Vector256<float> deaths = Vector256<float>.Zero;
                foreach (Vector256<float> some in SingleMath.AsLanes(plan.Series[a].Range.In(byLook[look].Events)))
                    deaths += some;
                own[look * arms + a] += (long)Vector256.Sum(deaths);
            }
        }
    }

    /// <summary>The mean by follow-up, once every draw's future has been added.</summary>
    public double[] Means()
    {
        var means = new double[plan.FollowUps.Length];
        int arms = plan.Arms.Length;
        for (int at = 0; at < means.Length * arms; at++)
            means[at / arms] += plan.Arms[at % arms].PatientsEach * totals.Sum(own => own[at]) / plan.Draws;
        return means;
    }
}
