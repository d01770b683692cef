using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>
/// Finds the smallest even size whose simulated probability of success, at one willingness to pay, reaches a target.
/// </summary>
internal sealed class SizeSearch(
    TrialSimulator simulator,
    SimulatedTrials[] listed,
    int threshold,
    double wtp,
    double target)
{
    // Sizes closer than this share differ by much less than the simulation's error.
    private const double Resolution = 0.01;

    private readonly List<SimulatedTrials> searched = [];
    private readonly int trials = listed[0].Reliable.Length;

    /// <summary>
    /// Adds the size to a result that has its ceiling, if one up to twice the largest listed reaches the target.
    /// </summary>
    public RequiredSize Complete(RequiredSize result, List<Note> notes)
    {
        if (Smallest(result.Ceiling) is not { } size)
            return result;
        if (searched.Find(other => other.Patients == size) is { } found)
            DesignWarnings.AddUnreliable(found, notes);
        return new(result.Wtp, result.Ceiling, result.CeilingStandardError)
        {
            Patients = size,
            StandardError = StandardError(size),
        };
    }

    private int? Smallest(double ceiling)
    {
        int low = DesignChecks.LeastPatients - 2;
        foreach (SimulatedTrials known in listed)
        {
            if (known.Probability(threshold) >= target)
                return Between(low, known.Patients);
            low = known.Patients;
        }
        return ceiling >= target && Probability(2 * low) >= target ? Between(low, 2 * low) : null;
    }

    // Power is close to linear in √n on the probit scale, so interpolation there lands near the answer. Every fourth
    // step bisects, in case it is not.
    private int Between(int low, int high)
    {
        for (int step = 1; high - low > Math.Max(2, Resolution * high); step++)
        {
            double share = step % 4 == 0 ? 0.5 : ProbitGap(low) / (ProbitGap(low) - ProbitGap(high));
            double root = double.Lerp(Math.Sqrt(low), Math.Sqrt(high), double.IsFinite(share) ? share : 0.5);
            int evenAboveLow = (low + 2) / 2 * 2;
            int evenBelowHigh = (high - 1) / 2 * 2;
            int size = Math.Clamp(2 * (int)Math.Round(root * root / 2), evenAboveLow, evenBelowHigh);
            if (Probability(size) >= target)
                high = size;
            else
                low = size;
        }
        return high;
    }

    // The delta method. With Φ⁻¹(power) rising at some slope in √n, dpower/dn = φ(z)·slope/(2√n), and the error of n
    // is that of the power over this. The slope is taken from a size about two thirds as large.
    private double StandardError(int size)
    {
        SimulatedTrials? known = Array.Find([.. listed, .. searched], IsSomewhatSmaller);
        int smaller = known?.Patients ?? (int)(0.35 * size) * 2;
        if (smaller < DesignChecks.LeastPatients)
            return double.NaN;
        double slope = (ProbitGap(size) - ProbitGap(smaller)) / (Math.Sqrt(size) - Math.Sqrt(smaller));
        if (!(slope > 0))
            return double.NaN;
        double z = Special.NormalQuantile(target);
        double normalDensity = Math.Exp(-z * z / 2 - Special.LogSqrt2Pi);
        return 2 * Math.Sqrt(size) * PowerEstimate.ErrorOf(target, trials) / (slope * normalDensity);

        bool IsSomewhatSmaller(SimulatedTrials other) => other.Patients > 0.45 * size && other.Patients < 0.8 * size;
    }

    // Φ⁻¹(power) − Φ⁻¹(target), with the power kept half a trial away from 0 and 1.
    private double ProbitGap(int size)
    {
        double power = Math.Clamp(Probability(size), 0.5 / trials, 1 - 0.5 / trials);
        return Special.NormalQuantile(power) - Special.NormalQuantile(target);
    }

    private double Probability(int size)
    {
        if (size < DesignChecks.LeastPatients)
            return 0;
        if (Array.Find(listed, known => known.Patients == size) is { } first)
            return first.Probability(threshold);
        if (searched.Find(known => known.Patients == size) is not { } found)
        {
            found = simulator.Run(size, [wtp]);
            searched.Add(found);
        }
        return found.Probability(0);
    }
}
