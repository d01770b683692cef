using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>Checks that curves from another program are of this trial's arms and endpoint, and in its unit of time.</summary>
internal static class OutsideCurves
{
    private const int Draws = 100;
    private const int MostPatients = 5000;
    private const double StandardErrors = 4;

    // Arms look swapped if that raises the log likelihood by this much.
    private const double SwapEvidence = 2;

    public static IEnumerable<Note> Doubts(EndpointDraws curves)
    {
        Trial trial = curves.Overall.Trial;
        List<Note> notes = [];
        foreach (Endpoint endpoint in (Endpoint[])[Endpoint.Overall, .. Endpoints.Secondary])
        {
            if (curves.Of(endpoint) is { AreFitted: false } draws && trial.Has(endpoint))
                notes.AddRange(Doubts(draws, trial.For(endpoint).Arms, endpoint));
        }
        return notes;
    }

    private static IEnumerable<Note> Doubts(CurveDraws draws, IReadOnlyList<Arm> arms, Endpoint endpoint)
    {
        string curves = endpoint == Endpoint.Overall ? "curves" : $"curves of {endpoint.Describe()}";
        string events = endpoint == Endpoint.Overall ? "deaths" : "events";
        Patient[][] patients = [.. arms.Select(Thinned)];
        for (int a = 0; a < arms.Count; a++)
        {
            // With no events counted, a patient's log likelihood is minus the events expected of them.
            Patient[] unmarked = Array.ConvertAll(patients[a], static patient => patient with { Event = false });
            double expected = -Typical(a, unmarked);
            double seen = patients[a].Count(patient => patient.Event);
            if (Math.Abs(seen - expected) > StandardErrors * Math.Sqrt(expected + 1))
            {
                yield return Note.Warning($"The {curves} given for {Mention.Name(arms[a].Name)} expect "
                    + $"{Words.Number(expected)} {events} among its patients, where {Words.Number(seen)} were seen. "
                    + $"Check that they are this arm's, and in the trial's unit of time.");
            }
            for (int b = 0; b < a; b++)
            {
                double asGiven = Typical(a, patients[a]) + Typical(b, patients[b]);
                double swapped = Typical(a, patients[b]) + Typical(b, patients[a]);
                if (swapped > asGiven + SwapEvidence)
                {
                    yield return Note.Warning($"The {curves} given for {Mention.Name(arms[a].Name)} and "
                        + $"{Mention.Name(arms[b].Name)} each fit the other arm's patients better. "
                        + $"Check that they are not swapped.");
                }
            }
        }

        // The median over draws of these patients' log likelihood under an arm's curves.
        double Typical(int arm, Patient[] some)
        {
            Matrix values = draws.Of(arm).LogLikelihoods(some, Draws);
            double[] totals = [.. Enumerable.Range(0, Draws).Select(draw => Statistics.Sum(values.Row(draw)))];
            return Statistics.Quantile(Sorting.Sorted(totals), 0.5);
        }
    }

    private static Patient[] Thinned(Arm arm)
    {
        int step = arm.Patients.Count / MostPatients + 1;
        return [.. arm.Patients.Where((_, i) => i % step == 0)];
    }
}
