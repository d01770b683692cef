using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>One simulated study for each draw of a PSA sample, which grows by taking in more patients.</summary>
internal sealed class StudySimulation
{
    private const int Block = 512;

    private readonly StudyDesign study;
    private readonly RandomSource random;
    private readonly Execution execution;
    private readonly double[][] truths;
    private readonly double[][] totals;
    private int size;

    public StudySimulation(StudyDesign study, PsaSample sample, RandomSource random, Execution execution)
    {
        // The stream is the study's own, so that it cannot echo a sample that was drawn from the same seed.
        this.study = study;
        this.random = random.Fork("study");
        this.execution = execution;
        truths = study.Truths(sample);
        totals = new double[study.Arms * study.Totals][];
        for (int k = 0; k < totals.Length; k++)
            totals[k] = new double[sample.Outcomes.Draws];
    }

    /// <summary>Adds patients up to a total, and gives the summaries of every study.</summary>
    public double[][] GrowTo(int patients)
    {
        int draws = totals[0].Length;
        if (patients < study.Arms || patients <= size)
        {
            throw new InputException($"The size is {Words.Number(patients)}, but sizes must rise, "
                + $"and {study} needs at least {Words.Count(study.Arms, "patient")}.");
        }
        if ((double)patients * draws > study.MostSimulated)
        {
            throw new InputException($"{Words.Number(patients)} patients for each of {Words.Number(draws)} draws pass "
                + $"the limit of {Words.Number(study.MostSimulated)} simulated patients. Use a smaller size.");
        }
        int[] before = ByArm(size);
        int[] after = ByArm(patients);
        RandomSource step = random.Fork(size);
        execution.For(null, (draws + Block - 1) / Block, block =>
        {
            RandomSource stream = step.Fork(block);
            Span<double> more = new double[study.Totals];
            for (int draw = block * Block; draw < Math.Min(draws, (block + 1) * Block); draw++)
            {
                for (int arm = 0; arm < after.Length; arm++)
                {
                    more.Clear();
                    study.Add(truths[arm][draw], after[arm] - before[arm], more, stream);
                    for (int k = 0; k < more.Length; k++)
                        totals[arm * more.Length + k][draw] += more[k];
                }
            }
        });
        size = patients;
        return study.Summarise(totals, after);
    }

    private int[] ByArm(int patients) => study.Arms == 1 ? [patients] : [patients - patients / 2, patients / 2];
}
