using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Evidence;

/// <summary>The log likelihood of patients' right-censored and left-truncated times.</summary>
/// <param name="Terms">The log likelihood of each kind of patient, in vectors.</param>
/// <param name="Counts">How many patients each element of those stands for.</param>
internal sealed record TrialLikelihood(IReadOnlyList<Expr> Terms, IReadOnlyList<double[]> Counts)
{
    public Expr Total => Linear.Total(Terms.Select((term, i) => term.Dot(Counts[i])));

    public static TrialLikelihood Join(IReadOnlyList<TrialLikelihood> parts) => new([.. parts.SelectMany(part => part.Terms)], [.. parts.SelectMany(part => part.Counts)]);

    /// <summary>The likelihood of one arm.</summary>
    /// <param name="arm">The patients.</param>
    /// <param name="hazardOf">The hazard of each of some patients, at a time of their own.</param>
    /// <param name="alike">Whether that depends on the time alone, so that tied patients are worked out once.</param>
    /// <param name="excessOver">The population whose hazard is added to each patient's, if any.</param>
    public static TrialLikelihood Of(Arm arm, Func<Patient[], double[], Hazard> hazardOf, bool alike, MatchedPopulation? excessOver)
    {
        List<Expr> terms = [];
        List<double[]> counts = [];
        foreach (bool died in (ReadOnlySpan<bool>)[true, false])
        {
            (Patient[] rows, double[] count) = Distinct([.. arm.Patients.Where(patient => patient.Event == died && patient.Time > 0)], alike && excessOver is null);
            if (rows.Length == 0)
                continue;
            Hazard exit = At(rows, Array.ConvertAll(rows, static patient => patient.Time));
            Expr term = (died ? exit.Log : 0) - exit.Cumulative;
            if (Array.Exists(rows, static patient => patient.Entry > 0))
            {
                Hazard entry = At(rows, Array.ConvertAll(rows, static patient => patient.Entry > 0 ? patient.Entry : patient.Time));
                term += Expr.WherePositive(Array.ConvertAll(rows, static patient => patient.Entry), entry.Cumulative);
            }
            terms.Add(term);
            counts.Add(count);
        }
        return new(terms, counts);

        Hazard At(Patient[] patients, double[] times)
        {
            Hazard own = hazardOf(patients, times);
            return excessOver?.Of(patients, times) is { } population ? new(Expr.LogAddExp(own.Log, population.Log), own.Cumulative + population.Cumulative) : own;
        }
    }

    // In order of time, which keeps neighbouring lanes on one branch of the special functions.
    private static (Patient[] Rows, double[] Counts) Distinct(Patient[] patients, bool merge)
    {
        List<Patient> rows = [];
        var counts = new double[patients.Length];
        foreach (int i in Sorting.Order(Array.ConvertAll(patients, static patient => patient.Time)))
        {
            if (!merge || rows.Count == 0 || rows[^1].Time != patients[i].Time || rows[^1].Entry != patients[i].Entry)
                rows.Add(patients[i]);
            counts[rows.Count - 1]++;
        }
        return ([.. rows], counts.AsSpan(0, rows.Count).ToArray());
    }
}
