using System.Runtime.CompilerServices;
using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>
/// The posterior over a table's nodes in one future, carried from each follow-up to the next by the data that came in
/// between. Reweighting all the models' nodes together gives the models' new weights too. One thread at a time may use it.
/// </summary>
/// <param name="table">The nodes.</param>
/// <param name="laidOut">Their outcomes, as the table lays them out.</param>
internal sealed class NodePosterior(NodeTable table, float[] laidOut)
{
    private const int Vectors = NodeTable.BundleSize / Singles.Width;

    // Posterior mass is a martingale in the follow-up, so bundles that are dropped with this much between them are
    // expected to regain no more than that.
    private const float NegligibleMass = 1e-3f;

    // A statistic that moves by less than this share of itself has only been rounded.
    private const float Rounding = 1e-5f;

    private readonly float[] logWeights = new float[table.LogPrior.Length];
    private readonly float[] counted = new float[table.Likelihood.Length];
    private readonly float[] changes = new float[table.Likelihood.Length];
    private readonly int[] changed = new int[table.Likelihood.Length];
    private readonly float[] sums = new float[laidOut.Length / table.LogPrior.Length * Singles.Width];
    private readonly float[] masses = new float[table.Bundles];
    private readonly int[] live = new int[table.Bundles];
    private int liveCount;

    /// <summary>The posterior means of the outcomes.</summary>
    public float[] Means { get; } = new float[laidOut.Length / table.LogPrior.Length];

    /// <summary>The reciprocal of the effective number of random draws behind those means.</summary>
    public float Roughness { get; private set; }

    /// <summary>Goes back to today's knowledge.</summary>
    public void Reset()
    {
        table.LogPrior.CopyTo(logWeights, 0);
        Array.Clear(counted);
        liveCount = live.Length;
        for (int bundle = 0; bundle < live.Length; bundle++)
            live[bundle] = bundle;
    }

    /// <summary>Takes in the statistics of all the data up to the next of the table's follow-ups.</summary>
    public void Update(float[] statistics)
    {
        int count = 0;
        for (int k = 0; k < statistics.Length; k++)
        {
            float change = statistics[k] - counted[k];
            if (Math.Abs(change) <= Rounding * (1 + Math.Abs(statistics[k])))
                continue;
            changed[count] = k * Vectors;
            changes[count] = change;
            counted[k] = statistics[k];
            count++;
        }
        float total = Average(greatest: AddLogLikelihood(count));

        float negligible = NegligibleMass * total / live.Length;
        int kept = 0;
        for (int i = 0; i < liveCount; i++)
        {
            live[kept] = live[i];
            kept += masses[i] > negligible ? 1 : 0;
        }
        liveCount = kept;
    }

    // Adds the changed statistics times their features to the live nodes' log weights, and gives the greatest of those.
    private float AddLogLikelihood(int count)
    {
        Span<Floats> all = Singles.AsLanes(logWeights);
        Span<Floats> features = Singles.AsLanes(table.Features);
        ReadOnlySpan<int> places = changed.AsSpan(0, count);
        ReadOnlySpan<float> factors = changes.AsSpan(0, places.Length);
        int perBundle = Vectors * counted.Length;
        Floats greatest = Vector256.Create(float.NegativeInfinity);
        foreach (int bundle in live.AsSpan(0, liveCount))
        {
            Span<Floats> weights = all.Slice(Vectors * bundle, Vectors);
            Span<Floats> own = features.Slice(bundle * perBundle, perBundle);
            Floats a = weights[0];
            Floats b = weights[1];
            Floats c = weights[2];
            Floats d = weights[3];
            for (int k = 0; k < places.Length; k++)
            {
                Span<Floats> feature = own.Slice(places[k], Vectors);
                Floats factor = Vector256.Create(factors[k]);
                a = SingleMath.MulAdd(factor, feature[0], a);
                b = SingleMath.MulAdd(factor, feature[1], b);
                c = SingleMath.MulAdd(factor, feature[2], c);
                d = SingleMath.MulAdd(factor, feature[3], d);
            }
            weights[0] = a;
            weights[1] = b;
            weights[2] = c;
            weights[3] = d;
            greatest = Singles.Max(greatest, Singles.Max(Singles.Max(a, b), Singles.Max(c, d)));
        }
        float result = greatest[0];
        for (int lane = 1; lane < Singles.Width; lane++)
            result = Math.Max(result, greatest[lane]);
        return result;
    }

    // Sets the means, the roughness and each live bundle's mass, and gives the total mass.
    private float Average(float greatest)
    {
        Span<Floats> all = Singles.AsLanes(logWeights);
        Span<Floats> outcomes = Singles.AsLanes(laidOut);
        Span<Floats> roughness = Singles.AsLanes(table.Roughness);
        Span<Floats> totals = Singles.AsLanes(sums);
        totals.Clear();
        Floats top = Vector256.Create(greatest);
        Floats floor = Vector256.Create(greatest + MathF.Log(NegligibleMass / live.Length));
        Floats squares = Floats.Zero;
        float total = 0;
        for (int i = 0; i < liveCount; i++)
        {
            Span<Floats> logs = all.Slice(Vectors * live[i], Vectors);
            if (Vector256.LessThanAll(Singles.Max(Singles.Max(logs[0], logs[1]), Singles.Max(logs[2], logs[3])), floor))
            {
                masses[i] = 0;
                continue;
            }
            Floats a = SingleMath.Exp(logs[0] - top);
            Floats b = SingleMath.Exp(logs[1] - top);
            Floats c = SingleMath.Exp(logs[2] - top);
            Floats d = SingleMath.Exp(logs[3] - top);
            masses[i] = Vector256.Sum(a + b + (c + d));
            total += masses[i];
            squares += Weighted(a * a, b * b, c * c, d * d, roughness.Slice(Vectors * live[i], Vectors));
            for (int k = 0; k < totals.Length; k++)
                totals[k] += Weighted(a, b, c, d, outcomes.Slice(Vectors * (live[i] * totals.Length + k), Vectors));
        }
        for (int k = 0; k < Means.Length; k++)
            Means[k] = Vector256.Sum(totals[k]) / total;
        Roughness = Vector256.Sum(squares) / (total * total);
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Weighted(Floats a, Floats b, Floats c, Floats d, Span<Floats> values) =>
        SingleMath.MulAdd(a, values[0], b * values[1]) + SingleMath.MulAdd(c, values[2], d * values[3]);
}
