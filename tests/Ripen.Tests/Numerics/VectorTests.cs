using System.Runtime.Intrinsics;
using CsCheck;
using Ripen.Numerics;
using Ripen.Value.Futures;

namespace Ripen.Tests.Numerics;

/// <summary>Vector loops against plain ones, at lengths that leave part of a vector over.</summary>
public class VectorTests
{
    [Fact]
    public void The_vector_normal_quantile_agrees_with_the_scalar_one() => Gen.Double[-30, 0].Sample(logP =>
    {
        double p = Math.Exp(logP) / 2;
        Vector256<double> z = Simd.NormalQuantile(Vector256.Create(p, 1 - p, 0.5, 0.975));
        Assert.Equal(Special.NormalQuantile(p), z[0], 1e-13);
        Assert.Equal(-Special.NormalQuantile(1 - (1 - p)), z[1], 1e-13);
        Assert.Equal(0, z[2], 1e-14);
        Assert.Equal(1.959963984540054, z[3], 1e-13);
    }, seed: "0000000000001", iter: 3000, threads: 1);

    [Theory]
    [InlineData(1, 8)]
    [InlineData(5, 24)]
    [InlineData(14, 512)]
    public void Sums_of_products_are_those_of_a_plain_loop(int count, int rows)
    {
        var random = new RandomSource(count);
        float[] Column() => [.. Enumerable.Range(0, 512).Select(row => row < rows ? (float)random.Normal() : 0)];
        float[][] columns = [.. Enumerable.Range(0, count).Select(_ => Column())];
        var totals = new Matrix(count, count);
        Gram.Add(columns, rows, totals);
        Gram.Add(columns, rows, totals);
        for (int j = 0; j < count; j++)
        {
            for (int k = 0; k <= j; k++)
                Assert.Equal(2 * columns[j].Zip(columns[k], (x, y) => (double)x * y).Sum(), totals[j, k], 1e-3);
        }
    }

    [Theory]
    [InlineData(24, 1)]
    [InlineData(32, 4)]
    [InlineData(48, 5)]
    public void A_hazard_table_inverts_its_curve(int edges, int vectors)
    {
        double[] times = [.. Enumerable.Range(0, edges).Select(k => 0.1 * k + 0.01 * k * k)];
        double[] cumulative = Array.ConvertAll(times, time => Math.Sqrt(time));
        var table = new HazardTable(times);
        table.Fill(cumulative);

        var random = new RandomSource(edges);
        float[] targets = [.. Enumerable.Range(0, 8 * vectors).Select(_ => (float)(random.Uniform() * cumulative[^1]))];
        var reached = new float[targets.Length];
        table.Invert(Singles.AsLanes(targets), Singles.AsLanes(reached));
        for (int i = 0; i < targets.Length; i++)
        {
            int cell = Array.FindLastIndex(cumulative, level => level < targets[i]);
            double share = (targets[i] - cumulative[cell]) / (cumulative[cell + 1] - cumulative[cell]);
            Assert.Equal(double.Lerp(times[cell], times[cell + 1], share), reached[i], 1e-4);
        }
    }

    [Fact]
    public void Spare_arrays_are_never_lent_twice_at_once()
    {
        const int Length = 12_347;
        using var first = new SpareArrays();
        double[] kept = first.Take(Length);
        double[] returned;
        using (var second = new SpareArrays())
        {
            returned = second.Take(Length);
            returned[5] = 1;
            Assert.NotSame(kept, returned);
        }
        double[] again = first.Zeros(Length);
        Assert.Same(returned, again);
        Assert.Equal(0, again[5]);
        Assert.NotSame(again, first.Take(Length));
    }
}
