using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// Which record of an endpoint belongs to each patient of overall survival. An endpoint with a file of its own has the
/// same patients, and treating them as strangers would misstate the uncertainty; so its links are imputed.
/// </summary>
internal sealed class PatientLinks
{
    // By arm, for each patient of overall survival, the place of their record; null where the order is the same.
    private readonly int[][]? records;

    private PatientLinks(int[][]? records) => this.records = records;

    public bool AreKnown => records is null;

    public static PatientLinks Of(Trial overall, Trial other, Endpoint endpoint, RandomSource random)
    {
        static IEnumerable<int> Sizes(Trial trial) => trial.Arms.Select(arm => arm.Patients.Count);
        bool sameSizes = Sizes(overall).SequenceEqual(Sizes(other));
        if (endpoint == Endpoint.Overall || (sameSizes && (!overall.Has(endpoint) || overall.IsLinked(endpoint))))
            return new(null);
        RandomSource own = random.Fork("links").Fork((int)endpoint);
        DataCuts cuts = DataCuts.Of(overall, [other]);
        return new([.. overall.Arms.Select(LinksIn)]);

        int[] LinksIn(Arm arm, int place)
        {
            Arm records = other.Arms[place];
            RandomSource source = own.Fork(place);
            IReadOnlyList<Patient> patients = UpToDate(arm, cuts.BacklogOf(Endpoint.Overall), source);
            IReadOnlyList<Patient> times = UpToDate(records, cuts.BacklogOf(other.Endpoint), source);
            return ImputeByWeight(patients, times, source);
        }
    }

    /// <summary>
    /// The records' contributions, put in the order of overall survival's patients with their sum of squares.
    /// </summary>
    public double[] InOverallOrder(int arm, double[] contributions)
    {
        if (records is null)
            return contributions;
        double scale = Math.Sqrt((double)contributions.Length / records[arm].Length);
        return Array.ConvertAll(records[arm], record => scale * contributions[record]);
    }

    // Only records from one data cut can be matched, so those from an earlier one go on at their file's average rate.
    private static IReadOnlyList<Patient> UpToDate(Arm arm, double backlog, RandomSource random)
    {
        if (backlog == 0)
            return arm.Patients;
        double rate = arm.Events / arm.Patients.Sum(patient => patient.Time);
        Patient Continued(Patient patient)
        {
            double wait = random.Exponential() / rate;
            return patient with { Time = patient.Time + Math.Min(wait, backlog), Event = wait < backlog };
        }
        return [.. arm.Patients.Select(patient => patient.Followed ? Continued(patient) : patient)];
    }

    // Where both files have the same case weights, a patient's record is among those of the same weight.
    private static int[] ImputeByWeight(
        IReadOnlyList<Patient> patients, IReadOnlyList<Patient> records, RandomSource random)
    {
        double[] ours = [.. patients.Select(patient => patient.Weight)];
        double[] theirs = [.. records.Select(record => record.Weight)];
        if (!Sorting.Sorted(ours).SequenceEqual(Sorting.Sorted(theirs)))
            return Impute(patients, records, random);

        int[] byWeight = Sorting.Order(ours);
        int[] recordsByWeight = Sorting.Order(theirs);
        var links = new int[ours.Length];
        int end = 0;
        while (end < ours.Length)
        {
            int first = end;
            while (end < ours.Length && ours[byWeight[end]] == ours[byWeight[first]])
                end++;
            int[] some = [.. byWeight[first..end].Order()];
            int[] own = [.. recordsByWeight[first..end].Order()];
            int[] chosen = Impute([.. some.Select(i => patients[i])], [.. own.Select(i => records[i])], random);
            for (int i = 0; i < some.Length; i++)
                links[some[i]] = own[chosen[i]];
        }
        return links;
    }

    // Patients leave in the order of their times. A death takes any record that has had its event by then, as it would
    // if the hazard of death did not depend on when that event came; a censored patient takes a censored record, if
    // one is waiting. Records are thinned or repeated evenly where the two files differ in size.
    private static int[] Impute(IReadOnlyList<Patient> patients, IReadOnlyList<Patient> records, RandomSource random)
    {
        int[] byTime = Sorting.Order([.. records.Select(record => record.Time)]);
        int[] queue = [.. patients.Select((_, i) => byTime[(int)((i + 0.5) * byTime.Length / patients.Count)])];
        List<int> ended = [];
        List<int> censored = [];
        var links = new int[patients.Count];
        int next = 0;
        foreach (int patient in Sorting.Order([.. patients.Select(each => each.Time)]))
        {
            bool IsDue(int record) => records[record].Time <= patients[patient].Time;
            while (next < queue.Length && (IsDue(queue[next]) || ended.Count + censored.Count == 0))
            {
                (records[queue[next]].Event ? ended : censored).Add(queue[next]);
                next++;
            }
            bool takesEvent = censored.Count == 0 || (patients[patient].Event && ended.Count > 0);
            links[patient] = TakeAny(takesEvent ? ended : censored, random);
        }
        return links;
    }

    private static int TakeAny(List<int> waiting, RandomSource random)
    {
        int place = random.Index(waiting.Count);
        int taken = waiting[place];
        waiting[place] = waiting[^1];
        waiting.RemoveAt(waiting.Count - 1);
        return taken;
    }
}
