using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>Simulates one arm's future, draw after draw: deaths, progression and drop-out of the same patients. One thread at a time may use it.</summary>
internal sealed class ArmFuture(ArmPlan plan)
{
    private const int MostTries = 24;

    private readonly RandomLanes lanes = new();
    private readonly float[] shocks = new float[plan.Survival.Starts.Length];
    private readonly float[] second = new float[plan.Survival.Starts.Length];
    private RandomSource random = new(0);

    public EndpointFuture Survival { get; } = new(plan.Survival);

    public EndpointFuture? Progression { get; } = plan.Progression is null ? null : new(plan.Progression);

    /// <summary>How long each patient would stay before dropping out.</summary>
    public float[] Stays { get; } = Array.ConvertAll(plan.Survival.Starts, static _ => float.PositiveInfinity);

    /// <summary>Starts the random numbers of a run of rows.</summary>
    public void Seed(RandomSource source, int firstRow) => lanes.Seed(random = source.Fork(plan.Arm).Fork(firstRow));

    public void Simulate(int row)
    {
        lanes.Exponential(shocks);
        Survival.Simulate(row, shocks);
        if (Progression is not null)
            Progress(row, Progression);
        if (plan.Dropout.Support.High == 0)
            return;
        float mean = (float)(1 / Math.Max(0, plan.Dropout.Sample(random)));
        lanes.Exponential(Stays);
        foreach (ref Vector256<float> stay in Singles.AsLanes(Stays))
            stay *= mean;
    }

    // The Clayton copula's conditional law, on the scale of cumulative hazards.
    private static Lanes Coupled(Lanes death, Lanes own, double theta) =>
        Simd.Log1P(Simd.Exp(Simd.Min(death * theta, Simd.All(600))) * Simd.ExpM1(own * (theta / (1 + theta)))) / theta;

    // Death ends progression-free time too.
    private void Progress(int row, EndpointFuture progression)
    {
        Span<Vector256<float>> first = Singles.AsLanes(shocks), own = Singles.AsLanes(second), waits = Singles.AsLanes(progression.Waits), deaths = Singles.AsLanes(Survival.Waits);
        lanes.Exponential(second);
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = Vector256.Narrow(
                Coupled(Vector256.WidenLower(first[i]), Vector256.WidenLower(own[i]), plan.Association), Coupled(Vector256.WidenUpper(first[i]), Vector256.WidenUpper(own[i]), plan.Association));
        }
        progression.Simulate(row, second);
        HandOverEarlyDeaths(progression.Waits, Survival.Waits);
        for (int i = 0; i < waits.Length; i++)
            waits[i] = Singles.Min(waits[i], deaths[i]);
    }

    // The progression-free curve already counts deaths, so a death drawn before a patient's progression would count twice. Such a death is traded
    // for the later one of a patient who has progressed, and both curves then hold. Only where there is none does it cut the wait short.
    private void HandOverEarlyDeaths(float[] progressions, float[] deaths)
    {
        int[] progressed = plan.Progressed;
        double longest = plan.Survival.FollowUps[^1];
        for (int i = 0, next = 0; i < deaths.Length; i++)
        {
            double needed = Math.Min(progressions[i], longest);
            for (int tries = 0; deaths[i] < needed && plan.Progression!.Delays[i] == 0 && tries < Math.Min(MostTries, progressed.Length); tries++)
            {
                int other = progressed[next = (next + 1) % progressed.Length];
                if (deaths[other] >= needed)
                    (deaths[i], deaths[other]) = (deaths[other], deaths[i]);
            }
        }
    }
}
