using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>
/// The patients of one arm who are still at risk on some endpoint, each once, so that one death cannot count as two
/// pieces of evidence. Under case weights w, a weighted analysis learns as much as from (Σw)²/Σw² unweighted patients,
/// so that many stand in for them.
/// </summary>
internal sealed class FollowedPatients
{
    // A patient whose assessments stopped this long before the endpoint's data cut is not assessed again.
    private const double SlackInYears = 0.5;

    private readonly Trial trial;
    private readonly int arm;
    private readonly DataCuts cuts;
    private readonly double slack;
    private List<Participant> members;

    private FollowedPatients(Trial trial, int arm, DataCuts cuts)
    {
        this.trial = trial;
        this.arm = arm;
        this.cuts = cuts;
        slack = SlackInYears * trial.Unit.PerYear();
        double backlog = cuts.BacklogOf(Endpoint.Overall);
        Patient[] survivors = StandIns(trial.Arms[arm].Patients.Where(patient => patient.Followed));
        members = [.. survivors.Select(patient => new Participant(patient, patient.Time + backlog, 0))];
    }

    /// <summary>Those of an arm, in the order of their times since randomisation.</summary>
    public static List<Participant> Of(Trial trial, int arm, IReadOnlyList<Trial> otherEndpoints, DataCuts cuts)
    {
        var followed = new FollowedPatients(trial, arm, cuts);
        foreach (Trial other in otherEndpoints)
        {
            bool isLinked = trial.IsLinked(other.Endpoint);
            List<Participant> alone = isLinked ? followed.Read(other.Endpoint) : followed.Match(other);
            List<Participant> all = [.. followed.members, .. alone];
            followed.members = [.. Sorting.Order([.. all.Select(each => each.Start)]).Select(i => all[i])];
        }
        return followed.members;
    }

    // Takes each survivor's standing from their own record. Gives those who died between the endpoint's cut and
    // overall survival's, whose records of it the review will also complete.
    private List<Participant> Read(Endpoint endpoint)
    {
        double backlog = cuts.BacklogOf(endpoint);
        double behindSurvival = backlog - cuts.BacklogOf(Endpoint.Overall);
        members = members.ConvertAll(each =>
            each.Overall == Standing.AtRisk ? each.With(endpoint, StandingOf(each.Profile)) : each);
        if (behindSurvival <= 0)
            return [];
        IEnumerable<Patient> dead = trial.Arms[arm].Patients.Where(each => each.Event);
        Patient[] died = StandIns(dead.Where(each => StandingOf(each) == Standing.AtRisk));
        return [.. died.Select(each => Participant.OnlyOn(endpoint, each, each.OutcomeOf(endpoint)!.Time + backlog))];

        Standing StandingOf(Patient patient)
        {
            Outcome outcome = patient.OutcomeOf(endpoint)!;
            if (outcome.Event)
                return Standing.Ended;
            return outcome.Time + behindSurvival >= patient.Time - slack ? Standing.AtRisk : Standing.Unobserved;
        }
    }

    // An endpoint from a file of its own still describes the same people. Each record that is at risk there is taken
    // to be that of a survivor who was randomised about as long ago. Gives the records for which none is left.
    private List<Participant> Match(Trial other)
    {
        Endpoint endpoint = other.Endpoint;
        double[] times = TimesNow(other);
        List<Participant> alone = [];
        int next = 0;
        for (int i = 0; i < members.Count; i++)
        {
            for (; next < times.Length && IsLeftOver(i); next++)
                alone.Add(Participant.OnlyOn(endpoint, members[i].Profile, times[next]));
            bool hasMatch = next < times.Length && IsBestMatch(i);
            members[i] = members[i].With(endpoint, hasMatch ? Standing.AtRisk : WithoutRecord(members[i], other));
            if (hasMatch)
                next++;
        }
        IReadOnlyList<Patient> patients = trial.Arms[arm].Patients;
        for (; next < times.Length; next++)
            alone.Add(Participant.OnlyOn(endpoint, patients[next % patients.Count], times[next]));
        return alone;

        // A record is passed over if it is too short, or if there are records to spare and the next is as good.
        bool IsLeftOver(int i)
        {
            bool areSpare = times.Length - next > members.Count - i;
            return times[next] < members[i].Start - slack || (areSpare && times[next + 1] <= members[i].Start);
        }

        // So is a survivor who has been followed for less, as long as enough others remain.
        bool IsBestMatch(int i)
        {
            bool areSpare = members.Count - i > times.Length - next;
            return !areSpare || members[i + 1].Start > times[next] || members[i].Start >= times[next];
        }
    }

    // The time from randomisation to now of each record at risk. One that ends long before any survivor's follow-up is
    // of a patient whose assessments have stopped.
    private double[] TimesNow(Trial other)
    {
        IEnumerable<double> survived = trial.Patients.Where(each => each.Followed).Select(each => each.Time);
        double shortest = survived.DefaultIfEmpty(double.PositiveInfinity).Min() + cuts.BacklogOf(Endpoint.Overall);
        double backlog = cuts.BacklogOf(other.Endpoint);
        Patient[] records = StandIns(other.Arms[arm].Patients.Where(each => each.Followed));
        return [.. records.Select(each => each.Time + backlog).Where(time => time >= shortest - slack)];
    }

    // A survivor with no record at risk has had the event, unless they joined the trial after the file was cut.
    private Standing WithoutRecord(Participant member, Trial other)
    {
        bool lacksPatients = other.Arms[arm].Patients.Count < trial.Arms[arm].Patients.Count;
        return lacksPatients && member.Start < cuts.BacklogOf(other.Endpoint) ? Standing.AtRisk : Standing.Ended;
    }

    // A systematic sample of the effective size, with chances in proportion to the weights, in the order of the times.
    private static Patient[] StandIns(IEnumerable<Patient> patients)
    {
        Patient[] counted = [.. patients.Where(patient => patient.Weight > 0)];
        Patient[] sorted = [.. Sorting.Order([.. counted.Select(each => each.Time)]).Select(i => counted[i])];
        double[] weights = Array.ConvertAll(sorted, static each => each.Weight);
        if (Array.TrueForAll(weights, weight => weight == weights[0]))
            return sorted;
        double[] reached = Statistics.RunningTotals(weights);
        double total = reached[^1];
        int count = (int)Math.Round(total * total / Simd.Dot(weights, weights));
        IEnumerable<double> marks = Enumerable.Range(0, count).Select(i => total * (i + 0.5) / count);
        return [.. marks.Select(mark => sorted[Sorting.CountBelow(reached, mark)])];
    }
}
