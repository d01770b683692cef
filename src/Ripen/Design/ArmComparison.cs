using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>Compares the net benefit of two independent arms over every pair of their weighted draws. Each thread needs its own.</summary>
internal sealed class ArmComparison(ArmPosterior control, ArmPosterior treatment)
{
    // Effective draws an arm, past which a close call is left to fall as it may.
    private const double EnoughEffective = 600;
    private const int MostDraws = 16_384;

    // In units of the error of independent draws, which is about three times the lattice's.
    private const double SafeDistance = 1;

    private const int Bins = 512;

    private readonly double[] below = new double[Bins + 2];
    private double[] places = [];

    /// <summary>
    /// For each willingness to pay, whether Pr[incremental net benefit > 0] reaches the threshold. Draws are added only while some call is close,
    /// and each call is final once it is clear, so that it does not depend on the others.
    /// </summary>
    public void Decide(ReadOnlySpan<double> wtp, double threshold, Span<bool> success)
    {
        Span<bool> settled = wtp.Length <= 256 ? stackalloc bool[wtp.Length] : new bool[wtp.Length];
        while (true)
        {
            double effective = Math.Min(control.Effective, treatment.Effective);
            double margin = SafeDistance * Math.Sqrt(threshold * (1 - threshold) / effective);
            bool open = false, last = effective >= EnoughEffective || Math.Max(control.Count, treatment.Count) >= MostDraws;
            for (int w = 0; w < wtp.Length; w++)
            {
                if (settled[w])
                    continue;
                double probability = ProbabilityPositive(wtp[w]);
                (success[w], settled[w]) = (probability >= threshold, last || Math.Abs(probability - threshold) > margin);
                open |= !settled[w];
            }
            if (!open)
                return;
            if (control.Effective < 1.5 * effective)
                control.Double();
            if (treatment.Effective < 1.5 * effective)
                treatment.Double();
        }
    }

    /// <summary>The posterior probability that the treatment has the greater net benefit.</summary>
    public double ProbabilityPositive(double wtp)
    {
        int controls = control.Count, count = controls + treatment.Count;
        if (places.Length < count)
            places = new double[count];
        Fill(control, wtp, places);
        Fill(treatment, wtp, places.AsSpan(controls));

        // Ranking by bins is several times quicker than sorting. A bin holds about 1% of the control at most, and ties within one fall evenly either way.
        (double centre, double spread) = Bulk();
        foreach (ref Lanes place in AsLanes(places.AsSpan(0, count)))
        {
            Lanes gap = place - All(centre);
            place = Max(MulAdd(gap / (Vector256.Abs(gap) + All(spread)), All(Bins / 2), All(Bins / 2)), Lanes.Zero);
        }
        Array.Clear(below);
        ReadOnlySpan<double> controlWeights = control.Weights, treatmentWeights = treatment.Weights;
        for (int draw = 0; draw < controlWeights.Length; draw++)
            below[(int)places[draw] + 1] += controlWeights[draw];
        double reached = 0, probability = 0;
        foreach (ref double share in below.AsSpan())
            share = reached += share;
        for (int draw = 0; draw < treatmentWeights.Length; draw++)
        {
            int bin = (int)places[controls + draw];
            probability += treatmentWeights[draw] * (below[bin] + below[bin + 1]);
        }
        return probability / 2;
    }

    // The middle and breadth of a few typical draws, which no long tail can move.
    private (double Centre, double Spread) Bulk()
    {
        Span<int> chosen = stackalloc int[23];
        Span<double> some = stackalloc double[chosen.Length];
        control.Resample(chosen, 0.5);
        for (int i = 0; i < some.Length; i++)
            some[i] = places[chosen[i]];
        double[] sorted = Sorting.Sorted(some);
        return (sorted[11], sorted[18] - sorted[4]);
    }

    private static void Fill(ArmPosterior arm, double wtp, Span<double> benefits) =>
        Parameters.NetBenefits(wtp, arm.MeanTimes, arm.Values(Parameters.Start), arm.Values(Parameters.Rate), benefits);
}
