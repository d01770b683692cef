using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>Simulates the patients of an arm as the trial would observe them.</summary>
internal sealed class PatientSimulator(TrialDesign design)
{
    private readonly SurvivalLaw survival = design.Simulated.Survival();
    private readonly CostLaw cost = design.Simulated.Cost();

    public void Fill(ArmData data, ReadOnlySpan<double> truth, RandomSource random)
    {
        double start = truth[Parameters.Start];
        double rate = truth[Parameters.Rate];
        data.Clear();
        for (int patient = 0; patient < data.Count; patient++)
        {
            double time = survival.Sample(truth[Parameters.Spread], truth[Parameters.Location], random);
            double mean = start + rate * time;
            double total = cost.Sample(truth[Parameters.Dispersion], mean, random);
            double followed = FollowUp(random);
            if (time <= followed)
                data.Add(time, died: true, total);
            else
                data.Add(followed, died: false, cost.SoFar(total, start + rate * followed, mean));
        }
    }

    private double FollowUp(RandomSource random)
    {
        double planned = design.Censoring is null ? double.PositiveInfinity : Positive.Sample(design.Censoring, random);
        if (design.Dropout is { } dropout && random.Uniform() < dropout.Share)
            return Math.Min(planned, Positive.Sample(dropout.Time, random));
        return planned;
    }
}
