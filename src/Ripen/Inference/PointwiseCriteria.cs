using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>Writes every observation's log likelihood at one draw. One thread at a time uses a reader.</summary>
internal delegate void PointwiseReader(int draw, Span<double> logLikelihoods);

/// <summary>How well a posterior predicts each observation, on the scale of the deviance (−2 log).</summary>
/// <param name="Waic">Watanabe's criterion, with the variance of the log likelihoods as its penalty.</param>
/// <param name="Looic">Leave-one-out cross-validation by Pareto-smoothed importance sampling.</param>
/// <param name="Pml">The pseudo-marginal likelihood: the product of the harmonic means of the likelihoods.</param>
/// <param name="BadParetoCount">
/// Observations with a Pareto k above 0.7, which make <paramref name="Looic"/> and <paramref name="Pml"/> unreliable.
/// </param>
/// <param name="HighVarianceCount">
/// Observations whose log likelihood has a variance above 0.4, which make <paramref name="Waic"/> unreliable.
/// </param>
internal sealed record PointwiseCriteria(
    double Waic,
    double Looic,
    double Pml,
    int BadParetoCount,
    int HighVarianceCount)
{
    // With very many observations each moves the posterior little, so evenly spaced draws serve, and bound time and
    // memory.
    private const int MostValues = 40_000_000;
    private const int LeastDraws = 1000;
    private const int BlockValues = 1 << 19;
    private const int TileDraws = 8;
    private const int GroupSize = 32;

    /// <summary>
    /// The criteria. An observation counts as often as its multiplicity says, or once if that span is empty.
    /// </summary>
    public static PointwiseCriteria Of(
        int observations,
        ReadOnlySpan<double> multiplicities,
        int draws,
        Func<PointwiseReader> makeReader,
        Execution execution)
    {
        int used = Math.Min(draws, Math.Max(LeastDraws, MostValues / Math.Max(1, observations)));
        int width = Math.Min(used, Math.Max(4, BlockValues / Math.Max(1, observations) / TileDraws) * TileDraws);
        var block = new Matrix(observations, width);
        var tallies = new PointwiseTally[observations];
        var terms = new PointwiseCriteria[observations];
        int tailLength = ParetoSmoothing.TailLength(used);
        for (int start = 0; start < used; start += width)
        {
            int first = start;
            int count = Math.Min(width, used - start);
            execution.For(null, (count + TileDraws - 1) / TileDraws, () => new Tile(makeReader(), new(TileDraws, observations)), (item, tile) =>
            {
                int offset = item * TileDraws;
                int rows = Math.Min(TileDraws, count - offset);
                for (int row = 0; row < rows; row++)
                    tile.Read((int)((long)(first + offset + row) * draws / used), tile.Values.Row(row));
                tile.WriteNegated(rows, block, offset);
            });
            execution.For(null, (observations + GroupSize - 1) / GroupSize, () => new double[width + tailLength + 1], (group, scratch) =>
            {
                for (int i = group * GroupSize; i < Math.Min(observations, (group + 1) * GroupSize); i++)
                {
                    (tallies[i] ??= new(tailLength, block[i, 0])).Add(block.Row(i)[..count], scratch);
                    if (first + count == used)
                        terms[i] = tallies[i].Criteria();
                }
            });
        }

        double waic = 0;
        double looic = 0;
        double pml = 0;
        double bad = 0;
        double high = 0;
        for (int i = 0; i < observations; i++)
        {
            double times = multiplicities.IsEmpty ? 1 : multiplicities[i];
            if (times == 0)
                continue;
            waic = waic + times * terms[i].Waic;
            looic = looic + times * terms[i].Looic;
            pml = pml + times * terms[i].Pml;
            bad = bad + times * terms[i].BadParetoCount;
            high = high + times * terms[i].HighVarianceCount;
        }
        return new(waic, looic, pml, (int)bad, (int)high);
    }

    private sealed record Tile(PointwiseReader Read, Matrix Values)
    {
        public void WriteNegated(int rows, Matrix block, int offset)
        {
            double[] values = Values.Values;
            for (int i = 0, stride = Values.Columns; i < stride; i++)
            {
                Span<double> target = block.Row(i).Slice(offset, rows);
                for (int row = 0; row < target.Length; row++)
                    target[row] = -values[row * stride + i];
            }
        }
    }
}
