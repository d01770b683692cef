using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>Draws of the truth from the design prior: each arm's parameters and mean survival time.</summary>
internal sealed class DesignDraws
{
    private const int Block = 2048;

    public DesignDraws(TrialDesign design, int count, RandomSource random, Execution execution)
    {
        Count = count;
        Values = [new(Parameters.Count, count), new(Parameters.Count, count)];
        MeanTimes = [new double[count], new double[count]];
        execution.For(null, (count + Block - 1) / Block, block =>
        {
            RandomSource stream = random.Fork(block);
            SurvivalLaw survival = design.Simulated.Survival();
            Span<double> drawn = stackalloc double[Parameters.Count];
            for (int draw = block * Block; draw < Math.Min(count, (block + 1) * Block); draw++)
            {
                for (int arm = 0; arm < 2; arm++)
                {
                    design.Arm(arm).Draw(stream, drawn);
                    for (int i = 0; i < drawn.Length; i++)
                        Values[arm][i, draw] = drawn[i];
                    MeanTimes[arm][draw] = survival.MeanAt(drawn[Parameters.Spread], drawn[Parameters.Location]);
                }
            }
        });
    }

    public int Count { get; }

    /// <summary>For each arm, a row a parameter and a column a draw.</summary>
    public Matrix[] Values { get; }

    public double[][] MeanTimes { get; }

    /// <summary>For each arm, its true net benefit in each draw.</summary>
    public double[][] NetBenefits(double wtp) => [NetBenefit(0, wtp), NetBenefit(1, wtp)];

    /// <summary>The share of draws in which the treatment is truly the better.</summary>
    public double SharePositive(double wtp)
    {
        double[] control = NetBenefit(0, wtp);
        double[] treatment = NetBenefit(1, wtp);
        int positive = 0;
        for (int draw = 0; draw < Count; draw++)
            positive += treatment[draw] > control[draw] ? 1 : 0;
        return (double)positive / Count;
    }

    private double[] NetBenefit(int arm, double wtp)
    {
        Matrix values = Values[arm];
        return Parameters.NetBenefits(wtp, MeanTimes[arm], values.Row(Parameters.Start), values.Row(Parameters.Rate));
    }
}
