using Ripen.Inference;
using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>
/// One arm's full posterior as weighted draws, by importance sampling on a randomly shifted lattice. The draws can be
/// doubled at any time, keeping those already made. It is scratch space: each thread needs its own, and fits one data
/// set after another.
/// </summary>
internal sealed class ArmPosterior
{
    /// <summary>
    /// With fewer deaths than this, only the prior speaks about the spread of survival and the running cost.
    /// </summary>
    public const int LeastDeaths = 2;

    private const int FirstDraws = 256;
    private const int MostDraws = 16_384;
    private const double WantedEffective = 128;
    private const int AdaptingDraws = 4 * FirstDraws;
    private const int MostAdaptations = 5;

    // Efficiency is effective draws over draws. Adapting stops once it is good, or is fair and no longer rising.
    private const double GoodEfficiency = 0.6;
    private const double FairEfficiency = 0.25;
    private const double WorthwhileRise = 1.2;

    // Lattice coordinates are whole numbers modulo this.
    private const long LatticePeriod = 1L << 32;

    // A deviate is Linear·l + cubic·l³ for a logistic l: close to normal in the middle, with tails heavier than any
    // exponential.
    private const double Linear = 0.6;
    private const double UsualCubic = 0.004;
    private const double PlateauCubic = 0.12;

    private readonly ArmDensity density;
    private readonly Proposal proposal;
    private readonly uint[] shifts = new uint[Parameters.Count];
    private readonly double[] cubics = new double[Parameters.Count];
    private readonly Lanes[] z = new Lanes[Parameters.Count];
    private readonly double[][] deviates = new double[Parameters.Count][];
    private readonly double[][] values = new double[Parameters.Count][];
    private double[] meanTimes = [];
    private double[] logWeights = [];
    private double[] weights = [];

    public ArmPosterior(AnalysisPlan plan, Prior[] priors)
    {
        density = new(plan, priors);
        proposal = new(density);
    }

    public int Count { get; private set; }

    /// <summary>Kish's effective number of draws.</summary>
    public double Effective { get; private set; }

    /// <summary>The draws' weights, which add up to 1.</summary>
    public ReadOnlySpan<double> Weights => weights.AsSpan(0, Count);

    public ReadOnlySpan<double> MeanTimes => meanTimes.AsSpan(0, Count);

    // A rank-1 lattice that is good at every power of two, from a component-by-component search on the P₂ criterion.
    private static ReadOnlySpan<uint> Generators => [1, 160957, 74353, 66269, 42537];

    public ReadOnlySpan<double> Values(int parameter) => values[parameter].AsSpan(0, Count);

    /// <summary>Samples the posterior of these data; false if the draws cannot be trusted.</summary>
    public bool Fit(ArmData data, RandomSource random)
    {
        if (data.Deaths < LeastDeaths || !proposal.Fit(data))
            return false;
        for (int i = 0; i < cubics.Length; i++)
            cubics[i] = density.MayPlateau(i) ? PlateauCubic : UsualCubic;
        bool plateau = cubics.AsSpan().Contains(PlateauCubic);
        double wantedEfficiency = plateau ? GoodEfficiency / 3 : GoodEfficiency;
        Restart(plateau ? AdaptingDraws : FirstDraws, random);
        for (int round = 0; round < MostAdaptations && Effective < wantedEfficiency * Count; round++)
        {
            double before = Effective / Count;
            MatchMoments();
            Restart(AdaptingDraws, random);
            double after = Effective / Count;
            if (round > 0 && after > FairEfficiency && after < WorthwhileRise * before)
                break;
        }
        while (!IsSound() && Count < MostDraws)
            Double();
        return IsSound();
    }

    /// <summary>
    /// Whether enough draws are effective, and the weights are either even or have a tail light enough for their mean
    /// to settle.
    /// </summary>
    public bool IsSound()
    {
        if (!(Effective >= WantedEffective))
            return false;
        if (Effective >= GoodEfficiency / 2 * Count)
            return true;
        double tailShape = ParetoSmoothing.Smooth(logWeights.AsSpan(0, Count).ToArray());
        return tailShape <= ParetoSmoothing.WorstShape;
    }

    public void Double() => Extend(2 * Count);

    /// <summary>Chooses draws at equal steps of weight, starting this share of a step in.</summary>
    public void Resample(Span<int> chosen, double offset)
    {
        double reached = weights[0];
        int draw = 0;
        for (int i = 0; i < chosen.Length; i++)
        {
            double wanted = (i + offset) / chosen.Length;
            while (reached < wanted && draw < Count - 1)
            {
                draw++;
                reached += weights[draw];
            }
            chosen[i] = draw;
        }
    }

    /// <summary>The posterior mean of a parameter, or of its logarithm.</summary>
    public double Mean(int parameter, bool ofLog)
    {
        ReadOnlySpan<Lanes> draws = ReadLanes(Values(parameter));
        ReadOnlySpan<Lanes> shares = ReadLanes(Weights);
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < draws.Length; i++)
        {
            // A draw with no weight may be infinite, so it is masked out and not just multiplied by zero.
            Lanes value = ofLog ? Log(draws[i]) : draws[i];
            sum += (value * shares[i]) & Vector256.GreaterThan(shares[i], Lanes.Zero);
        }
        return Vector256.Sum(sum);
    }

    private void Restart(int count, RandomSource random)
    {
        for (int i = 0; i < shifts.Length; i++)
            shifts[i] = (uint)random.Bits();
        Count = 0;
        Extend(count);
    }

    // Point k of n has coordinates u = frac(k·generator/n + shift). The points new to a doubled lattice are its odd k.
    private void Extend(int count)
    {
        Reserve(count);
        uint spacing = (uint)(LatticePeriod / count);
        uint stride = Count == 0 ? spacing : 2 * spacing;
        uint first = Count == 0 ? 0 : spacing;
        for (int batch = Count / Width; batch < count / Width; batch++)
        {
            Lanes proposalDensity = All(1);
            for (int i = 0; i < z.Length; i++)
            {
                uint start = first * Generators[i] + shifts[i];
                uint step = stride * Generators[i];
                Lanes whole = Vector256.Create((double)start, start + step, start + 2 * step, start + 3 * step);
                Lanes u = (whole + All(0.5)) * (1.0 / LatticePeriod);

                // z = Linear·l + cubic·l³ with l = logit(u), so z has density u·(1 − u)/(Linear + 3·cubic·l²).
                Lanes logit = Log(u / (All(1) - u));
                Lanes square = logit * logit;
                z[i] = logit * MulAdd(square, All(cubics[i]), All(Linear));
                AsLanes(deviates[i])[batch] = z[i];
                proposalDensity *= u * (All(1) - u) / MulAdd(square, All(3 * cubics[i]), All(Linear));
            }
            AsLanes(logWeights)[batch] = proposal.LogDensity(DensityPart.Whole, z) - Log(proposalDensity);
            AsLanes(meanTimes)[batch] = density.MeanTime;
            for (int i = 0; i < z.Length; i++)
                AsLanes(values[i])[batch] = density.Values[i];
            first += Width * stride;
        }
        Count = count;
        Weigh();
    }

    // Normalises the weights. Kish's effective number is then 1/Σw².
    private void Weigh()
    {
        Span<Lanes> logs = AsLanes(logWeights.AsSpan(0, Count));
        Span<Lanes> shares = AsLanes(weights.AsSpan(0, Count));
        Lanes largest = All(double.MinValue);
        Lanes sum = Lanes.Zero;
        foreach (Lanes log in logs)
            largest = Max(log, largest);
        largest = All(Math.Max(Math.Max(largest[0], largest[1]), Math.Max(largest[2], largest[3])));
        for (int i = 0; i < logs.Length; i++)
        {
            shares[i] = Exp(logs[i] - largest);
            sum += shares[i];
        }
        double total = Vector256.Sum(sum);
        foreach (ref Lanes share in shares)
            share *= total > 0 ? 1 / total : 0;
        Effective = total > 0 ? 1 / Dot(Weights, Weights) : 0;
    }

    // A few draws' worth of the identity keeps the present axes in directions that the effective draws do not span.
    private void MatchMoments()
    {
        const int Size = Parameters.Count;
        Span<double> mean = stackalloc double[Size];
        for (int i = 0; i < Size; i++)
            mean[i] = Dot(Weights, deviates[i]);
        var covariance = new Matrix(Size, Size);
        double kept = Size / (Size + Effective);
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double sum = 0;
                for (int draw = 0; draw < Count; draw++)
                    sum += weights[draw] * (deviates[i][draw] - mean[i]) * (deviates[j][draw] - mean[j]);
                covariance[i, j] = (1 - kept) * sum + (i == j ? 2 * kept : 0);
                covariance[j, i] = covariance[i, j];
            }
        }
        proposal.Match(mean, covariance);
    }

    private void Reserve(int count)
    {
        if (weights.Length >= count)
            return;
        for (int i = 0; i < Parameters.Count; i++)
        {
            deviates[i] = Grown(deviates[i]);
            values[i] = Grown(values[i]);
        }
        meanTimes = Grown(meanTimes);
        logWeights = Grown(logWeights);
        weights = new double[count];

        double[] Grown(double[]? old)
        {
            var grown = new double[count];
            old.AsSpan(0, Count).CopyTo(grown);
            return grown;
        }
    }
}
