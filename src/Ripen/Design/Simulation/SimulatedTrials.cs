using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>What happened in every simulated trial of one size.</summary>
internal sealed class SimulatedTrials(int patients, int trials, int thresholds)
{
    private readonly bool[] successes = new bool[checked(trials * thresholds)];

    public int Patients { get; } = patients;

    public bool[] Reliable { get; } = new bool[trials];

    public int Unreliable => trials - Reliable.AsSpan().Count(true);

    /// <summary>For each arm, its deaths in each trial.</summary>
    public double[][] DeathCounts { get; } = [new double[trials], new double[trials]];

    /// <summary>
    /// For each arm, the posterior mean of each parameter (a row) in each reliable trial; of its log, for a Weibull's
    /// two.
    /// </summary>
    public Matrix[] Estimates { get; } = [new(Parameters.Count, trials), new(Parameters.Count, trials)];

    public double Events => Deaths(0) + Deaths(1);

    public Span<bool> Successes(int trial) => successes.AsSpan(trial * thresholds, thresholds);

    public double Deaths(int arm) => Statistics.Mean(DeathCounts[arm]);

    /// <summary>The share of trials that succeeded. An unreliable one did not.</summary>
    public double Probability(int threshold)
    {
        int count = 0;
        for (int trial = 0; trial < trials; trial++)
            count += Successes(trial)[threshold] ? 1 : 0;
        return (double)count / trials;
    }
}
