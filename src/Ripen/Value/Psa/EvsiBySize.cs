using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>One study's EVSI at the sizes listed, and at those between them that a search for the best tries.</summary>
internal sealed class EvsiBySize
{
    // So many sizes are simulated in turn and then regressed side by side.
    private const int Batch = 4;

    private readonly PsaSample sample;
    private readonly StudyDesign study;
    private readonly IReadOnlyList<int> listed;
    private readonly IReadOnlyList<double> thresholds;
    private readonly long seed;
    private readonly Execution execution;

    public EvsiBySize(
        PsaSample sample,
        StudyDesign study,
        IReadOnlyList<int> listed,
        IReadOnlyList<double> thresholds,
        long seed,
        Execution execution)
    {
        this.sample = sample;
        this.study = study;
        this.listed = listed;
        this.thresholds = thresholds;
        this.seed = seed;
        this.execution = execution;

        StudySimulation simulation = NewSimulation();
        for (int first = 0; first < listed.Count; first += Batch)
        {
            var summaries = new double[Math.Min(Batch, listed.Count - first)][][];
            for (int k = 0; k < summaries.Length; k++)
            {
                summaries[k] = simulation.GrowTo(listed[first + k]);
                Sizes.Add(listed[first + k]);
            }
            var values = new RegressionValue[summaries.Length][];
            execution.For(null, values.Length, k => { values[k] = Regress(summaries[k], listed[first + k]); });
            Values.AddRange(values);
            execution.Progress?.Invoke($"EVSI of {study}", Values.Count / (double)listed.Count);
        }
    }

    /// <summary>Every size valued so far, rising.</summary>
    public List<int> Sizes { get; } = [];

    /// <summary>For each of those sizes, the EVSI at each threshold.</summary>
    public List<RegressionValue[]> Values { get; } = [];

    /// <summary>The size with the greatest expected net benefit of sampling at the first threshold.</summary>
    public StudySize Best(StudyCosting costing, IReadOnlyList<double> netBenefit, ResearchPolicy policy)
    {
        int best = EnbsSearch.BestSize(Sizes.ToArray(), Worth, study.Arms);
        return new(best, At(best)[0], Worth(best));

        ResearchWorth Worth(int patients) => costing.Worth(patients, At(patients)[0], netBenefit, policy);
    }

    // A further size holds the very patients of the listed size below it, and leaves the listed sizes as they were.
    private RegressionValue[] At(int patients)
    {
        int index = Sizes.FindLastIndex(size => size < patients) + 1;
        if (index < Sizes.Count && Sizes[index] == patients)
            return Values[index];

        StudySimulation simulation = NewSimulation();
        for (int k = 0; listed[k] < patients; k++)
            simulation.GrowTo(listed[k]);
        Values.Insert(index, Regress(simulation.GrowTo(patients), patients));
        Sizes.Insert(index, patients);
        return Values[index];
    }

    private StudySimulation NewSimulation() => new(study, sample, new RandomSource(seed), execution);

    private RegressionValue[] Regress(double[][] summaries, int patients)
    {
        string subject = $"the EVSI of {study} with {Words.Count(patients, "patient")}";
        return new ValueRegression(sample.Increments, summaries, null, subject, execution).At(thresholds);
    }
}
