using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>Checks that curves from another program are of this trial's arms, and in its unit of time.</summary>
internal static class OutsideCurves
{
    private const int Rows = 100;
    private const int MostPatients = 5000;

    public static IEnumerable<Note> Doubts(CurveDraws draws)
    {
        IReadOnlyList<Arm> arms = draws.Trial.Arms;
        Patient[][] patients = [.. arms.Select(arm => arm.Patients.Where((_, i) => i % (arm.Patients.Count / MostPatients + 1) == 0).ToArray())];
        for (int a = 0; a < arms.Count; a++)
        {
            // With no events counted, a patient's log likelihood is minus the deaths expected of them.
            Patient[] unmarked = Array.ConvertAll(patients[a], static patient => patient with { Event = false });
            double expected = -Typical(a, unmarked), seen = patients[a].Count(patient => patient.Event);
            if (Math.Abs(seen - expected) > 4 * Math.Sqrt(expected + 1))
            {
                yield return Note.Warning($"The curves given for {arms[a].Name} expect {Words.Number(expected)} deaths among its patients, where {Words.Number(seen)} were seen. "
                    + "Check that they are this arm's, and in the trial's unit of time.");
            }
            for (int b = 0; b < a; b++)
            {
                if (Typical(a, patients[b]) + Typical(b, patients[a]) > Typical(a, patients[a]) + Typical(b, patients[b]) + 2)
                    yield return Note.Warning($"The curves given for {arms[a].Name} and {arms[b].Name} each fit the other arm's patients better. Check that they are not swapped.");
            }
        }

        // The median over draws of these patients' log likelihood under an arm's curves.
        double Typical(int arm, Patient[] some)
        {
            Matrix values = draws.Of(arm).LogLikelihoods(some, Rows);
            return Statistics.Quantile(Sorting.Sorted([.. Enumerable.Range(0, Rows).Select(row => Statistics.Sum(values.Row(row)))]), 0.5);
        }
    }
}
