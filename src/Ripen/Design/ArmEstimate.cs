using Ripen.Numerics;
using static Ripen.Design.Parameters;

namespace Ripen.Design;

/// <summary>The posterior of one arm of a finished trial.</summary>
public sealed class ArmEstimate
{
    internal ArmEstimate(string name, CostModel model, ArmPosterior posterior, int draws, RandomSource random)
    {
        // Shuffled, so that the two arms' draws pair at random.
        var chosen = new int[draws];
        posterior.Resample(chosen, random.Uniform());
        random.Shuffle(chosen);
        Name = name;
        EffectiveDraws = Math.Min(draws, posterior.Effective);
        MeanTimes = Pick(posterior.MeanTimes, chosen);
        string[] names = model.Names();
        var summaries = new Dictionary<string, CredibleInterval>();
        for (int i = 0; i < Count; i++)
        {
            Draws[i] = Pick(posterior.Values(i), chosen);
            summaries[names[i]] = new(Draws[i], EffectiveDraws);
        }

        // Where time alive is worth nothing, net benefit is minus the cost.
        Costs = NetBenefits(0);
        foreach (ref double cost in Costs.AsSpan())
            cost = -cost;
        Parameters = summaries;
        Effect = new(MeanTimes, EffectiveDraws);
        Cost = new(Costs, EffectiveDraws);
    }

    /// <summary>The arm's name.</summary>
    public string Name { get; }

    /// <summary>The model's five parameters, by name.</summary>
    public IReadOnlyDictionary<string, CredibleInterval> Parameters { get; }

    /// <summary>Mean survival, in the trial's unit.</summary>
    public CredibleInterval Effect { get; }

    /// <summary>The mean total cost.</summary>
    public CredibleInterval Cost { get; }

    /// <summary>The number of independent draws that the sample is worth.</summary>
    public double EffectiveDraws { get; }

    internal double[][] Draws { get; } = new double[Count][];

    internal double[] MeanTimes { get; }

    internal double[] Costs { get; }

    /// <summary>The net benefit at this willingness to pay for a unit of the trial's time.</summary>
    public CredibleInterval NetBenefit(double wtp) => new(NetBenefits(wtp), EffectiveDraws);

    internal double[] NetBenefits(double wtp)
    {
        Require.NotNegative(wtp, "The willingness to pay");
        return Design.Parameters.NetBenefits(wtp, MeanTimes, Draws[Start], Draws[Rate]);
    }

    private static double[] Pick(ReadOnlySpan<double> values, int[] chosen)
    {
        var picked = new double[chosen.Length];
        for (int i = 0; i < picked.Length; i++)
            picked[i] = values[chosen[i]];
        return picked;
    }
}
