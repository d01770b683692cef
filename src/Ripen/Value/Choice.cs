using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// A choice between options whose draws run by <see cref="Replicates"/>, and the value of learning before it is made:
/// E[maxₖ E(NBₖ | data)] − maxₖ E(NBₖ). The standard error is the scatter between replicates of the estimate's
/// influence function, so it follows stratified and quasi-random draws, and covers the noise of a regression.
/// </summary>
internal sealed class Choice
{
    // Options that differ by less than this share of their net benefit are the same but for rounding.
    private const double Rounding = 1e-12;

    private readonly double[][] drawn;
    private readonly bool areIndependent;

    /// <param name="drawn">Each option's net benefit at each draw.</param>
    /// <param name="areIndependent">Whether the options' draws are independent, so that every combination counts.</param>
    public Choice(double[][] drawn, bool areIndependent)
    {
        this.drawn = drawn;
        this.areIndependent = areIndependent;
        Means = Outcomes.Means(drawn);
        Best = Decision.BestOf(Means);
    }

    /// <summary>Each option's expected net benefit today.</summary>
    public double[] Means { get; }

    /// <summary>Today's best option.</summary>
    public int Best { get; }

    /// <summary>The value of knowing which draw is true.</summary>
    public InformationValue PerfectValue() => ValueOf(drawn, sharesNoise: false);

    /// <summary>The value of choosing after learning.</summary>
    /// <param name="expected">
    /// Each option's expected net benefit given what is learnt, at each draw. They are centred on today's means, which
    /// are the more precise.
    /// </param>
    /// <param name="sharesNoise">Whether the expectations were fitted to the drawn values.</param>
    public InformationValue ValueOf(double[][] expected, bool sharesNoise)
    {
        double[] shifts = ArmOutcomes.Difference(Means, Outcomes.Means(expected));
        if (areIndependent)
            return EveryCombination(expected, shifts, sharesNoise);
        return DrawByDraw(expected, shifts, sharesNoise);
    }

    // With g the expectations, y the drawn values and k the option chosen, a draw's influence is yₖ − y(today's) if g
    // was fitted to y. Otherwise it is gₖ − y(today's) + Σ Pr(j is chosen)·(yⱼ − gⱼ), the last for the centring.
    private InformationValue DrawByDraw(double[][] expected, double[] shifts, bool sharesNoise)
    {
        int draws = drawn[0].Length;
        double[][] realised = sharesNoise ? drawn : expected;
        using var spare = new SpareArrays();
        double[] influence = spare.Take(draws);
        var timesChosen = new int[drawn.Length];
        double gain = 0;
        for (int i = 0; i < draws; i++)
        {
            int chosen = Best;
            double todays = expected[Best][i] + shifts[Best];
            double most = todays;
            for (int option = 0; option < expected.Length; option++)
            {
                double value = expected[option][i] + shifts[option];
                if (value > most)
                {
                    chosen = option;
                    most = value;
                }
            }
            gain += most - todays;
            timesChosen[chosen]++;
            influence[i] = realised[chosen][i] - drawn[Best][i];
        }
        if (gain <= Rounding * draws * Math.Abs(Means[Best]))
            return new(0, 0);
        if (!sharesNoise)
        {
            for (int option = 0; option < drawn.Length; option++)
            {
                double chance = timesChosen[option] / (double)draws;
                Simd.AddScaled(influence, chance, drawn[option]);
                Simd.AddScaled(influence, -chance, expected[option]);
            }
        }
        return new(gain / draws, Replicates.StandardError(influence));
    }

    // The best of independent options has the product of their distribution functions. Each option's draws have an
    // influence of their own, and the variances add.
    private InformationValue EveryCombination(double[][] expected, double[] shifts, bool sharesNoise)
    {
        using var spare = new SpareArrays();
        if (ValueGrid.Of(expected, shifts, Best, spare) is not { } grid)
            return new(0, 0);
        double variance = 0;
        Span<double> replicates = stackalloc double[Replicates.Count];
        for (int option = 0; option < drawn.Length; option++)
        {
            double[] bestGiven = grid.BestGiven(option);
            double[] y = drawn[option];
            double[] g = expected[option];
            double usualChance = grid.Chance(option, bestGiven);
            double isTodays = option == Best ? 1 : 0;
            for (int r = 0; r < Replicates.Count; r++)
            {
                int start = Replicates.Start(r, y.Length);
                int end = Replicates.Start(r + 1, y.Length);
                double sum = 0;
                for (int i = start; i < end; i++)
                {
                    double best = grid.Read(bestGiven, g[i] + shifts[option], out double chance);
                    sum += best + (sharesNoise ? chance : usualChance) * (y[i] - g[i]) - isTodays * y[i];
                }
                replicates[r] = sum / (end - start);
            }
            variance += Statistics.Variance(replicates) / Replicates.Count;
        }
        return new(Math.Max(0, grid.ExpectedBest() - Means[Best]), Math.Sqrt(variance));
    }
}
