using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>Where a patient stands today on progression, or on treatment.</summary>
internal enum Standing
{
    AtRisk,

    /// <summary>They have progressed, or stopped treatment.</summary>
    Ended,

    /// <summary>Their assessments have stopped, so they are followed for death alone.</summary>
    Unobserved,
}

/// <summary>Someone whom further research will observe.</summary>
/// <param name="Profile">The patient whose covariates they have.</param>
/// <param name="Start">Their time since randomisation when observation begins.</param>
/// <param name="Delay">How long from now it begins.</param>
internal sealed record Participant(Patient Profile, double Start, double Delay)
{
    public Standing Progression { get; init; }

    public Standing Treatment { get; init; }

    public Standing StandingOn(Endpoint endpoint) => endpoint switch
    {
        Endpoint.Progression => Progression,
        Endpoint.Treatment => Treatment,
        _ => Standing.AtRisk,
    };

    public Participant With(Endpoint endpoint, Standing standing) =>
        endpoint == Endpoint.Progression ? this with { Progression = standing } : this with { Treatment = standing };
}

/// <summary>
/// Whom further research will observe in one arm: the patients still followed, and any recruits. Under case weights w,
/// a weighted analysis learns as much as from (Σw)²/Σw² unweighted patients, so that many stand in for them.
/// </summary>
internal sealed class Participants
{
    // A patient whose assessments stopped this long before their last contact is not assessed again.
    private const double SlackInYears = 0.5;

    public Participants(Trial trial, int arm, IReadOnlyList<Trial> otherEndpoints, Research research)
    {
        Arm own = trial.Arms[arm];
        List<Participant> followed = research.NewTrial ? [] : Followed(trial, arm, otherEndpoints);
        int recruits = RecruitsTo(trial, arm, research);
        List<Participant> all = StandIns(followed);
        if (recruits > 0)
        {
            int effective = Math.Max(1, (int)Math.Round(recruits * own.EffectiveSize / own.Patients.Count));
            all.AddRange(Recruits(trial, effective, research.Recruitment!.Over));
        }
        All = all;
        PatientsEach = all.Count == 0 ? 1 : (followed.Count + recruits) / (double)all.Count;
    }

    public IReadOnlyList<Participant> All { get; }

    /// <summary>How many real patients each stands for: 1, unless there are case weights.</summary>
    public double PatientsEach { get; }

    private static List<Participant> Followed(Trial trial, int arm, IReadOnlyList<Trial> otherEndpoints)
    {
        List<Participant> followed = [];
        foreach (Patient patient in trial.Arms[arm].Patients)
        {
            if (patient.Followed && patient.Weight > 0)
                followed.Add(new(patient, patient.Time, 0));
        }
        int[] order = Sorting.Order([.. followed.Select(each => each.Start)]);
        followed = [.. order.Select(i => followed[i])];

        double slack = SlackInYears * trial.Unit.PerYear();
        foreach (Trial other in otherEndpoints)
        {
            Endpoint endpoint = other.Endpoint;
            if (trial.IsLinked(endpoint))
                followed = followed.ConvertAll(each => each.With(endpoint, StandingOf(each.Profile, endpoint, slack)));
            else
                Link(followed, other.Arms[arm], endpoint, slack);
        }
        return followed;
    }

    private static Standing StandingOf(Patient patient, Endpoint endpoint, double slack)
    {
        Outcome outcome = patient.OutcomeOf(endpoint)!;
        if (outcome.Event)
            return Standing.Ended;
        return outcome.Time >= patient.Time - slack ? Standing.AtRisk : Standing.Unobserved;
    }

    // An endpoint from a file of its own still describes the same people. Each patient who is at risk there is taken
    // to be a survivor who has been followed about as long, so that one death cannot count as two pieces of evidence.
    private static void Link(List<Participant> followed, Arm unlinked, Endpoint endpoint, double slack)
    {
        double[] times = Sorting.Sorted([.. unlinked.Patients.Where(each => each.Followed).Select(each => each.Time)]);
        int next = 0;
        for (int i = 0; i < followed.Count; i++)
        {
            double start = followed[i].Start;
            while (next < times.Length && times[next] < start - slack)
                next++;
            bool hasMatch = next < times.Length && IsBestMatch(i, times[next]);
            followed[i] = followed[i].With(endpoint, hasMatch ? Standing.AtRisk : Standing.Ended);
            if (hasMatch)
                next++;
        }

        // A survivor who has been followed for less is passed over, as long as enough others remain.
        bool IsBestMatch(int i, double time)
        {
            bool othersSuffice = followed.Count - i > times.Length - next;
            return !othersSuffice || followed[i + 1].Start > time || followed[i].Start >= time;
        }
    }

    // Recruits are split evenly between the arms that have patients.
    private static int RecruitsTo(Trial trial, int arm, Research research)
    {
        if (research.Recruitment is null || !trial.Arms[arm].HasPatients)
            return 0;
        int before = trial.Arms.Take(arm).Count(each => each.HasPatients);
        return (research.Recruitment.Patients + before) / trial.Arms.Count(each => each.HasPatients);
    }

    // Recruit i of n enters at over·(i − ½)/n, and has the covariates of one of the trial's patients. Steps of the
    // golden ratio spread those evenly over the whole of recruitment, whatever the order of the file.
    private static IEnumerable<Participant> Recruits(Trial trial, int count, double over)
    {
        const double GoldenStep = 0.6180339887498949;
        Patient[] patients = [.. trial.Arms.SelectMany(arm => arm.Patients)];
        double[] reached = RunningTotals([.. trial.Arms.SelectMany(arm => arm.Weights)]);
        for (int i = 0; i < count; i++)
        {
            double share = (0.5 + i * GoldenStep) % 1;
            Patient profile = patients[Sorting.CountBelow(reached, share * reached[^1])];
            yield return new(profile, 0, over * (i + 0.5) / count);
        }
    }

    // A systematic sample of the effective size, with chances in proportion to the weights.
    private static List<Participant> StandIns(List<Participant> followed)
    {
        double[] weights = [.. followed.Select(each => each.Profile.Weight)];
        if (Array.TrueForAll(weights, weight => weight == weights[0]))
            return [.. followed];
        double[] reached = RunningTotals(weights);
        double total = reached[^1];
        int count = (int)Math.Round(total * total / Simd.Dot(weights, weights));
        IEnumerable<double> marks = Enumerable.Range(0, count).Select(i => total * (i + 0.5) / count);
        return [.. marks.Select(mark => followed[Sorting.CountBelow(reached, mark)])];
    }

    private static double[] RunningTotals(double[] values)
    {
        double[] totals = [.. values];
        for (int i = 1; i < totals.Length; i++)
            totals[i] += totals[i - 1];
        return totals;
    }
}
