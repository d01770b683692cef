using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>
/// The robust variance of a weighted Kaplan-Meier curve, by the infinitesimal jackknife: Σ wᵢ²·Uᵢ², where Uᵢ is the
/// derivative in patient i's weight. With Y the weight at risk and D that of the deaths, log S steps by log(1 − D/Y).
/// So a step gives D/(Y·(Y − D)) to everyone at risk, and takes 1/(Y − D) from each who died.
/// </summary>
/// <param name="arm">The patients.</param>
/// <param name="times">The times of the steps.</param>
/// <param name="toEveryone">D/(Y·(Y − D)) at each step.</param>
/// <param name="fromTheDead">1/(Y − D) at each step.</param>
internal sealed class KaplanMeierInfluence(Arm arm, double[] times, double[] toEveryone, double[] fromTheDead)
{
    /// <summary>The variance of log survival after each step.</summary>
    public double[] VariancesOfLogSurvival()
    {
        // While a patient is at risk, U = given − atEntry. So Σ w²U² follows from three sums over those at risk,
        // to which each patient is added on entry, and from which each is taken on leaving with a final U.
        double[] given = RunningSums(toEveryone, null);
        var weightChange = new double[times.Length + 1];
        var linearChange = new double[times.Length + 1];
        var constantChange = new double[times.Length + 1];
        for (int i = 0; i < arm.Patients.Count; i++)
        {
            (int first, int end) = StepsAtRisk(i);
            if (first == end)
                continue;

            double square = arm.Weights[i] * arm.Weights[i];
            double atEntry = given[first];
            double final = Influence(i, given, null);
            int last = end - 1;
            weightChange[first] += square;
            linearChange[first] += square * atEntry;
            constantChange[first] += square * atEntry * atEntry;
            weightChange[last] -= square;
            linearChange[last] -= square * atEntry;
            constantChange[last] += square * (final * final - atEntry * atEntry);
        }

        var variances = new double[times.Length];
        double weight = 0;
        double linear = 0;
        double constant = 0;
        for (int step = 0; step < times.Length; step++)
        {
            weight += weightChange[step];
            linear += linearChange[step];
            constant += constantChange[step];
            double total = given[step + 1];
            variances[step] = Math.Max(0, weight * total * total - 2 * linear * total + constant);
        }
        return variances;
    }

    /// <summary>The variance of a sum of the steps of log survival, each times a factor.</summary>
    public double VarianceOfSum(double[] factors)
    {
        double[] given = RunningSums(toEveryone, factors);
        double variance = 0;
        for (int i = 0; i < arm.Patients.Count; i++)
        {
            double weighted = arm.Weights[i] * Influence(i, given, factors);
            variance += weighted * weighted;
        }
        return variance;
    }

    private static double[] RunningSums(double[] values, double[]? factors)
    {
        var sums = new double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
            sums[i + 1] = sums[i] + values[i] * (factors?[i] ?? 1);
        return sums;
    }

    private double Influence(int patient, double[] given, double[]? factors)
    {
        (int first, int end) = StepsAtRisk(patient);
        if (first == end)
            return 0;
        double taken = arm.Patients[patient].Event ? fromTheDead[end - 1] * (factors?[end - 1] ?? 1) : 0;
        return given[end] - given[first] - taken;
    }

    private (int First, int End) StepsAtRisk(int patient)
    {
        int first = Sorting.CountBelow(times, Math.BitIncrement(arm.Patients[patient].Entry));
        int end = Sorting.CountBelow(times, Math.BitIncrement(arm.Patients[patient].Time));
        return (first, end);
    }
}
