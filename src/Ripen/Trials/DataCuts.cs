using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>
/// How far each endpoint's data cut lies before the latest, which is now. A review brings every endpoint up to its own
/// date, so it also reveals that backlog. Files give no date for their cut, so unless the gaps are stated, the
/// lengths of follow-up must tell.
/// </summary>
internal sealed class DataCuts
{
    // Progression is censored at the last assessment, so even at one cut its follow-up is a little the shorter. Cuts
    // are taken to be the same unless they differ by this share of the median follow-up, or by these years if less.
    private const double SameCutShare = 0.1;
    private const double SameCutYears = 0.25;

    // A cut shows only in the patients whom it censors, so this many must have reached the median follow-up.
    private const int LeastCensored = 5;

    // Follow-up is compared where these shares of patients have more of it.
    private static readonly double[] Levels = [0.5, 0.25, 0.1];

    // By endpoint.
    private readonly double[] backlogs;

    private DataCuts(double[] backlogs) => this.backlogs = backlogs;

    /// <summary>No endpoint has a backlog.</summary>
    public static DataCuts Same { get; } = new(new double[Endpoints.All.Length]);

    /// <summary>Whether the gaps were judged from the patients' times.</summary>
    public bool AreJudged { get; private init; }

    /// <summary>The cuts as they were stated. Now is the latest among those of the endpoints that are observed.</summary>
    /// <param name="earlierBy">How long before the latest cut some endpoints' were; the others' are the latest.</param>
    /// <param name="observed">The endpoints that are observed.</param>
    public static DataCuts Stated(IReadOnlyDictionary<Endpoint, double> earlierBy, Endpoint[] observed)
    {
        double latest = observed.Min(earlierBy.GetValueOrDefault);
        var backlogs = new double[Endpoints.All.Length];
        foreach (Endpoint endpoint in observed)
            backlogs[(int)endpoint] = earlierBy.GetValueOrDefault(endpoint) - latest;
        return new(backlogs);
    }

    /// <summary>Judges the cuts from the patients' times.</summary>
    /// <param name="overall">The patients of overall survival.</param>
    /// <param name="others">Those of the other endpoints.</param>
    public static DataCuts Of(Trial overall, IReadOnlyList<Trial> others)
    {
        if (others.Count == 0)
            return Same;
        double[] reached = FollowUpOf(overall);
        double least = Math.Min(SameCutShare * reached[0], SameCutYears * overall.Unit.PerYear());
        var behindSurvival = new double[Endpoints.All.Length];
        foreach (Trial other in others)
        {
            double[] own = FollowUpOf(other);
            double shift = Shift(reached, own);
            int censored = other.Patients.Count(patient => !patient.Event && patient.Time >= own[0]);
            if (Math.Abs(shift) > least && censored >= LeastCensored)
                behindSurvival[(int)other.Endpoint] = shift;
        }
        double latest = behindSurvival.Min();
        return new(Array.ConvertAll(behindSurvival, shift => shift - latest)) { AreJudged = true };
    }

    /// <summary>The time from an endpoint's data cut to now.</summary>
    public double BacklogOf(Endpoint endpoint) => backlogs[(int)endpoint];

    // An earlier cut shortens follow-up by the same time at every level. Assessments that stop, and a curve with few
    // left at risk, shorten it further at some, so the least shift is the cut's. At one cut no time can pass
    // the last of overall survival, so only such a time shows that the endpoint's cut is the later.
    private static double Shift(double[] overall, double[] other)
    {
        double[] shifts = [.. overall.Zip(other, static (ours, theirs) => ours - theirs)];
        bool reachesFurther = shifts[^1] < 0;
        return reachesFurther ? shifts.Min() : Math.Max(0, shifts.Min());
    }

    // The reverse Kaplan-Meier curve (Schemper and Smith 1996), in which censoring is the event: the times at which it
    // falls to each level, and then the last time of all.
    private static double[] FollowUpOf(Trial trial)
    {
        double[] censored = Sorting.Sorted([.. trial.Patients.Where(each => !each.Event).Select(each => each.Time)]);
        double[] events = Sorting.Sorted([.. trial.Patients.Where(each => each.Event).Select(each => each.Time)]);
        var times = new double[Levels.Length + 1];
        Array.Fill(times, trial.LastTime);
        double share = 1;
        int level = 0;
        for (int i = 0; i < censored.Length; i++)
        {
            int atRisk = censored.Length - i + events.Length - Sorting.CountBelow(events, censored[i]);
            share *= 1 - 1.0 / atRisk;
            for (; level < Levels.Length && share <= Levels[level]; level++)
                times[level] = censored[i];
        }
        return times;
    }
}
