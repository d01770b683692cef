using Ripen.Numerics;
using Ripen.Trials;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>Simulates every endpoint, and drop-out, of the same patients. One thread at a time may use it.</summary>
internal sealed class StratumFuture
{
    private const int MostTries = 24;

    private readonly Association[] associations;
    private readonly float[] dropoutTimes;
    private readonly float[][] unitExponentials;

    // The members who have already reached the second endpoint.
    private readonly int[] ended;

    /// <param name="cohorts">The stratum's cohort for each endpoint, overall survival first.</param>
    /// <param name="associations">What ties each later endpoint to the one before it.</param>
    public StratumFuture(Cohort[] cohorts, Association[] associations)
    {
        this.associations = associations;
        Participant[] members = cohorts[0].Stratum.Members;
        dropoutTimes = new float[SingleMath.Padded(members.Length)];
        dropoutTimes.AsSpan().Fill(float.PositiveInfinity);
        unitExponentials = Array.ConvertAll(cohorts, _ => new float[dropoutTimes.Length]);
        Endpoints = Array.ConvertAll(cohorts, cohort => new CohortFuture(cohort, dropoutTimes));
        Endpoint second = cohorts[Math.Min(1, cohorts.Length - 1)].Endpoint;
        ended = [.. Enumerable.Range(0, members.Length).Where(i => members[i].StandingOn(second) == Standing.Ended)];
    }

    /// <summary>Overall survival first.</summary>
    public CohortFuture[] Endpoints { get; }

    public CohortFuture Overall => Endpoints[0];

    /// <summary>Draws the patients' times from the curves of one draw.</summary>
    public void Simulate(int draw, RandomLanes random)
    {
        for (int e = 0; e < Endpoints.Length; e++)
        {
            random.Exponential(unitExponentials[e]);
            if (e > 0)
                associations[e - 1].Couple(unitExponentials[e - 1], unitExponentials[e]);
            Endpoints[e].Simulate(draw, unitExponentials[e]);
        }
        if (Endpoints.Length > 1)
            HandOverEarlyDeaths(Endpoints[1]);
        for (int e = 1; e < Endpoints.Length; e++)
            EndAtDeath(Endpoints[e]);
    }

    /// <summary>Draws the patients' times to drop-out, at a constant rate.</summary>
    public void DropOut(double rate, RandomLanes random)
    {
        random.Exponential(dropoutTimes);
        SingleMath.Scale(dropoutTimes, (float)(1 / rate));
    }

    private void EndAtDeath(CohortFuture endpoint)
    {
        Span<Floats> waits = Singles.AsLanes(endpoint.Waits);
        Span<Floats> deaths = Singles.AsLanes(Overall.Waits);
        for (int i = 0; i < waits.Length; i++)
            waits[i] = Singles.Min(waits[i], deaths[i]);
    }

    // The progression-free curve already counts deaths, so a death drawn before a patient's progression would count
    // twice. Such a death is traded for the later one of a patient who has progressed, and both curves then hold.
    // Only where there is none does it cut the wait short. Time on treatment takes the place of progression
    // where that is not observed.
    private void HandOverEarlyDeaths(CohortFuture progression)
    {
        float[] deaths = Overall.Waits;
        float[] progressions = progression.Waits;
        float[] delays = progression.Cohort.Delays;
        float longest = (float)Overall.Cohort.Stratum.FollowUps[^1];
        int tries = Math.Min(MostTries, ended.Length);
        int next = 0;
        for (int i = 0; i < deaths.Length; i++)
        {
            if (deaths[i] >= progressions[i] || deaths[i] >= longest || delays[i] != 0)
                continue;
            float needed = Math.Min(progressions[i], longest);
            for (int attempt = 0; attempt < tries; attempt++)
            {
                next = next + 1 == ended.Length ? 0 : next + 1;
                int other = ended[next];
                if (deaths[other] >= needed)
                {
                    (deaths[i], deaths[other]) = (deaths[other], deaths[i]);
                    break;
                }
            }
        }
    }
}
