using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>
/// Simulates and analyses trials. A trial keeps its truth and its patients from one size to the next, a larger size
/// only adding more, so that differences between sizes are far more precise than their levels.
/// </summary>
internal sealed class TrialSimulator(
    TrialDesign design,
    Prior[][] priors,
    DesignDraws truth,
    RandomSource random,
    Execution execution)
{
    private const int Block = 8;

    public SimulatedTrials Run(int patients, double[] wtp)
    {
        var trials = new SimulatedTrials(patients, truth.Count, wtp.Length);
        string task = $"Trials of {Words.Count(patients, "patient")}";
        int blocks = (truth.Count + Block - 1) / Block;
        execution.For(task, blocks, () => new Worker(design, priors, patients), (block, worker) =>
        {
            for (int trial = block * Block; trial < Math.Min(truth.Count, (block + 1) * Block); trial++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                worker.Run(trial, truth, random.Fork(trial), wtp, trials);
            }
        });
        return trials;
    }

    private sealed class Worker
    {
        private readonly TrialDesign design;
        private readonly PatientSimulator simulator;
        private readonly ArmData[] data;
        private readonly ArmPosterior[] posteriors;
        private readonly ArmComparison comparison;

        public Worker(TrialDesign design, Prior[][] priors, int patients)
        {
            this.design = design;
            simulator = new(design);
            data = [new(patients / 2), new(patients - patients / 2)];
            posteriors = [new(design.Analysis, priors[0]), new(design.Analysis, priors[1])];
            comparison = new(posteriors[0], posteriors[1]);
        }

        public void Run(int trial, DesignDraws truth, RandomSource random, double[] wtp, SimulatedTrials results)
        {
            for (int arm = 0; arm < 2; arm++)
            {
                simulator.Fill(data[arm], truth.Values[arm].Column(trial), random.Fork(arm));
                results.DeathCounts[arm][trial] = data[arm].Deaths;
            }
            if (!posteriors[0].Fit(data[0], random) || !posteriors[1].Fit(data[1], random))
                return;
            results.Reliable[trial] = true;
            for (int arm = 0; arm < 2; arm++)
            {
                for (int i = 0; i < Parameters.Count; i++)
                {
                    bool ofLog = i < Parameters.Dispersion && !design.Control.IsNormal;
                    results.Estimates[arm][i, trial] = posteriors[arm].Mean(i, ofLog);
                }
            }
            comparison.Decide(wtp, design.Threshold, results.Successes(trial));
        }
    }
}
