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
    private const int MostBlockDraws = 1024;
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
        int fitting = Math.Max(4, BlockValues / Math.Max(1, observations) / TileDraws) * TileDraws;
        int width = Math.Min(used, Math.Min(MostBlockDraws, fitting));
        int tailLength = ParetoSmoothing.TailLength(used);
        int groups = (observations + GroupSize - 1) / GroupSize;
        var losses = new Matrix(observations, width);
        var tallies = new PointwiseTally[observations];
        var terms = new PointwiseCriteria[observations];
        for (int start = 0; start < used; start += width)
        {
            int count = Math.Min(width, used - start);
            ReadLosses(start, count);
            Tally(count, isLast: start + count == used);
        }
        return Total(terms, multiplicities);

        // A reader gives one draw at a time, and a tally wants one observation, so tiles of draws are transposed.
        void ReadLosses(int first, int count)
        {
            int tiles = (count + TileDraws - 1) / TileDraws;
            execution.For(null, tiles, () => new Tile(makeReader(), new(TileDraws, observations)), (item, tile) =>
            {
                int offset = item * TileDraws;
                int rows = Math.Min(TileDraws, count - offset);
                for (int row = 0; row < rows; row++)
                    tile.Read((int)((long)(first + offset + row) * draws / used), tile.Values.Row(row));
                tile.WriteNegated(rows, losses, offset);
            });
        }

        void Tally(int count, bool isLast) =>
            execution.For(null, groups, () => new double[width + tailLength + 1], (group, scratch) =>
            {
                for (int i = group * GroupSize; i < Math.Min(observations, (group + 1) * GroupSize); i++)
                {
                    tallies[i] ??= new(tailLength, losses[i, 0]);
                    tallies[i].Add(losses.Row(i)[..count], scratch);
                    if (isLast)
                        terms[i] = tallies[i].Criteria();
                }
            });
    }

    private static PointwiseCriteria Total(PointwiseCriteria[] terms, ReadOnlySpan<double> multiplicities)
    {
        double waic = 0;
        double looic = 0;
        double pml = 0;
        double badPareto = 0;
        double highVariance = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            double times = multiplicities.IsEmpty ? 1 : multiplicities[i];
            if (times == 0)
                continue;
            waic += times * terms[i].Waic;
            looic += times * terms[i].Looic;
            pml += times * terms[i].Pml;
            badPareto += times * terms[i].BadParetoCount;
            highVariance += times * terms[i].HighVarianceCount;
        }
        return new(waic, looic, pml, (int)badPareto, (int)highVariance);
    }

    private sealed record Tile(PointwiseReader Read, Matrix Values)
    {
        public void WriteNegated(int rows, Matrix block, int offset)
        {
            double[] values = Values.Values;
            int stride = Values.Columns;
            for (int i = 0; i < stride; i++)
            {
                Span<double> target = block.Row(i).Slice(offset, rows);
                for (int row = 0; row < target.Length; row++)
                    target[row] = -values[row * stride + i];
            }
        }
    }
}
