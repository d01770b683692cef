using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Evidence;

/// <summary>
/// The log likelihood of patients' right-censored and left-truncated times: Σ wᵢ·log Lᵢ, over the weights of
/// <see cref="Arm.Weights"/>.
/// </summary>
/// <param name="Terms">The log likelihood of each kind of patient, in vectors.</param>
/// <param name="Counts">For each element of those, the total weight of the patients that it stands for.</param>
/// <param name="SquaredWeights">For each element, the sum of the squares of those patients' weights.</param>
internal sealed record TrialLikelihood(
    IReadOnlyList<Expr> Terms, IReadOnlyList<double[]> Counts, IReadOnlyList<double[]> SquaredWeights)
{
    public Expr Total => Linear.Total(Terms.Select((term, i) => term.Dot(Counts[i])));

    public static TrialLikelihood Join(IReadOnlyList<TrialLikelihood> parts) => new(
        [.. parts.SelectMany(part => part.Terms)],
        [.. parts.SelectMany(part => part.Counts)],
        [.. parts.SelectMany(part => part.SquaredWeights)]);

    /// <summary>The likelihood of one arm.</summary>
    /// <param name="arm">The patients.</param>
    /// <param name="hazardOf">The hazard of each of some patients, at a time of their own.</param>
    /// <param name="alike">Whether that depends on the time alone, so that tied patients are worked out once.</param>
    /// <param name="excessOver">The population whose hazard is added to each patient's, if any.</param>
    public static TrialLikelihood Of(
        Arm arm, Func<Patient[], double[], Hazard> hazardOf, bool alike, MatchedPopulation? excessOver)
    {
        bool mergesTies = alike && excessOver is null;
        Rows[] both = [Rows.Of(arm, died: true, mergesTies), Rows.Of(arm, died: false, mergesTies)];
        Rows[] kinds = Array.FindAll(both, static rows => rows.Patients.Length > 0);
        return new(
            Array.ConvertAll(kinds, rows => LogLikelihoods(rows.Patients, WithPopulation)),
            Array.ConvertAll(kinds, static rows => rows.Weights),
            Array.ConvertAll(kinds, static rows => rows.SquaredWeights));

        Hazard WithPopulation(Patient[] patients, double[] times)
        {
            Hazard own = hazardOf(patients, times);
            if (excessOver?.Of(patients, times) is not { } population)
                return own;
            return new(Expr.LogAddExp(own.Log, population.Log), own.Cumulative + population.Cumulative);
        }
    }

    // log L = event·log h(time) − H(time) + H(entry), for patients who all died or were all censored.
    private static Expr LogLikelihoods(Patient[] patients, Func<Patient[], double[], Hazard> hazardOf)
    {
        Hazard atExit = hazardOf(patients, Array.ConvertAll(patients, static patient => patient.Time));
        Expr logLikelihood = patients[0].Event ? atExit.LogDensity : -atExit.Cumulative;
        if (!Array.Exists(patients, static patient => patient.Entry > 0))
            return logLikelihood;

        // A curve cannot be read at time 0, so those who entered then are read at their exit, and left out of the sum.
        double[] entries = Array.ConvertAll(patients, static patient => patient.Entry);
        double[] readable = Array.ConvertAll(patients, static each => each.Entry > 0 ? each.Entry : each.Time);
        return logLikelihood + Expr.WherePositive(entries, hazardOf(patients, readable).Cumulative);
    }

    private sealed record Rows(Patient[] Patients, double[] Weights, double[] SquaredWeights)
    {
        // In order of time, which keeps neighbouring lanes on one branch of the special functions.
        public static Rows Of(Arm arm, bool died, bool mergesTies)
        {
            Patient[] all = [.. arm.Patients];
            List<Patient> rows = [];
            var weights = new double[all.Length];
            var squares = new double[all.Length];
            foreach (int i in Sorting.Order(Array.ConvertAll(all, static patient => patient.Time)))
            {
                Patient patient = all[i];
                double weight = arm.Weights[i];
                if (patient.Event != died || patient.Time == 0 || weight == 0)
                    continue;

                bool isTied = rows.Count > 0 && rows[^1].Time == patient.Time && rows[^1].Entry == patient.Entry;
                if (!(mergesTies && isTied))
                    rows.Add(patient);
                weights[rows.Count - 1] += weight;
                squares[rows.Count - 1] += weight * weight;
            }
            return new([.. rows], weights.AsSpan(0, rows.Count).ToArray(), squares.AsSpan(0, rows.Count).ToArray());
        }
    }
}
