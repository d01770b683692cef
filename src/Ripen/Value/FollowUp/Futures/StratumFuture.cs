using System.Numerics;
using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>Simulates every endpoint, and drop-out, of the same patients. One thread at a time may use it.</summary>
internal sealed class StratumFuture
{
    private const int MostTries = 24;

    private readonly Association[] associations;
    private readonly float[] dropoutTimes;
    private readonly float[][] unitExponentials;

    // By endpoint; null for one that is up to date.
    private readonly Backlog?[] backlogs;

    // The members whose deaths are not observed.
    private readonly int[] unwatched;

    // The survivors who were at risk of the second endpoint at its cut, if that was before now.
    private readonly int[] mayHaveEnded;

    // The survivors who have reached the second endpoint by now: first those known to have, then any in this future.
    private readonly int[] ended;
    private readonly int knownEnded;
    private int endedCount;

    // Their deaths, and then the first of those again, so that a search can run past the last without turning round.
    private readonly float[] endedDeaths;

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
        backlogs = Array.ConvertAll(cohorts, Backlog.Of);

        int second = Math.Min(1, cohorts.Length - 1);
        unwatched = [.. Enumerable.Range(0, members.Length).Where(i => members[i].Overall != Standing.AtRisk)];
        mayHaveEnded = backlogs[second] is null ? [] : Survivors(Standing.AtRisk);
        int[] known = Survivors(Standing.Ended);
        knownEnded = known.Length;
        ended = [.. known, .. mayHaveEnded];
        endedDeaths = new float[2 * ended.Length + MostTries];

        int[] Survivors(Standing standing) => [.. Enumerable.Range(0, members.Length).Where(i =>
            members[i].Overall == Standing.AtRisk && members[i].StandingOn(cohorts[second].Endpoint) == standing)];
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
            float[]? fromTheCut = backlogs[e]?.FromTheCut(draw, unitExponentials[e], random);
            Endpoints[e].Simulate(draw, fromTheCut ?? unitExponentials[e]);
        }
        if (Endpoints.Length == 1)
            return;

        // Endpoints are compared on one clock, which starts now.
        CountWaitsFromNow();
        foreach (int member in unwatched)
            Overall.Waits[member] = float.MaxValue;
        HandOverEarlyDeaths(Endpoints[1]);
        for (int e = 1; e < Endpoints.Length; e++)
            EndAtDeath(Endpoints[e]);
        CountWaitsFromCuts();
    }

    /// <summary>Draws the patients' times to drop-out, at a constant rate.</summary>
    public void DropOut(double rate, RandomLanes random)
    {
        random.Exponential(dropoutTimes);
        SingleMath.Scale(dropoutTimes, (float)(1 / rate));
    }

    private void CountWaitsFromNow()
    {
        for (int e = 0; e < Endpoints.Length; e++)
        {
            if (backlogs[e] is { } backlog)
                SingleMath.AddScaled(Endpoints[e].Waits, -1, backlog.Lengths);
        }
    }

    private void CountWaitsFromCuts()
    {
        if (Array.TrueForAll(backlogs, static backlog => backlog is null))
            return;
        for (int e = 0; e < Endpoints.Length; e++)
        {
            if (backlogs[e] is { } backlog)
                SingleMath.AddScaled(Endpoints[e].Waits, 1, backlog.Lengths);

            // A death before an endpoint's cut, for which no trade was found, ends it at once.
            foreach (ref Floats waits in Singles.AsLanes(Endpoints[e].Waits))
                waits = Singles.Max(waits, Floats.Zero);
        }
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
        endedCount = knownEnded;
        foreach (int member in mayHaveEnded)
        {
            if (progression.Waits[member] <= 0)
                ended[endedCount++] = member;
        }
        if (endedCount == 0)
            return;
        float[] deaths = Overall.Waits;
        for (int k = 0; k < endedCount; k++)
            SetEndedDeath(k, deaths[ended[k]]);

        Span<Floats> deathLanes = Singles.AsLanes(deaths);
        Span<Floats> progressions = Singles.AsLanes(progression.Waits);
        Span<Floats> delays = Singles.AsLanes(progression.Cohort.Delays);
        float longest = (float)Overall.Cohort.Stratum.FollowUps[^1];
        int last = 0;
        for (int v = 0; v < deathLanes.Length; v++)
        {
            Floats needed = Singles.Min(progressions[v], Vector256.Create(longest));
            Floats isInTrial = Vector256.LessThanOrEqual(delays[v], Floats.Zero);
            Floats isEarly = Vector256.LessThan(deathLanes[v], needed) & isInTrial;
            for (uint lanes = isEarly.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                int member = v * Singles.Width + BitOperations.TrailingZeroCount(lanes);
                last = Trade(member, float.MinNative(progression.Waits[member], longest), last);
            }
        }
    }

    // Tries those who have ended in turn, after the last one tried, for a death that is late enough. Gives the new last.
    private int Trade(int member, float needed, int last)
    {
        int tries = Math.Min(MostTries, endedCount);
        Span<Floats> window = SingleMath.AsLanes(endedDeaths.AsSpan(last + 1, MostTries));
        uint lateEnough = 0;
        for (int v = 0; v < window.Length; v++)
        {
            Floats isLate = Vector256.GreaterThanOrEqual(window[v], Vector256.Create(needed));
            lateEnough |= isLate.ExtractMostSignificantBits() << (v * Singles.Width);
        }
        int first = BitOperations.TrailingZeroCount(lateEnough);
        int reached = last + Math.Min(first + 1, tries);
        reached -= reached >= endedCount ? endedCount : 0;
        if (first < tries)
        {
            float[] deaths = Overall.Waits;
            int other = ended[reached];
            (deaths[member], deaths[other]) = (deaths[other], deaths[member]);
            SetEndedDeath(reached, deaths[other]);
        }
        return reached;
    }

    private void SetEndedDeath(int place, float death)
    {
        endedDeaths[place] = death;
        endedDeaths[endedCount + place] = death;
    }
}
