using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>
/// Compares the net benefit of two independent arms over every pair of their weighted draws. Each thread needs its own.
/// </summary>
internal sealed class ArmComparison(ArmPosterior control, ArmPosterior treatment)
{
    // Effective draws an arm, past which a close call is left to fall as it may.
    private const double EnoughEffective = 600;
    private const int MostDraws = 16_384;

    // In units of the error of independent draws, which is about three times the lattice's.
    private const double SafeDistance = 1;

    private const int Bins = 512;

    // An arm gets more draws unless it has this many times the other's effective number.
    private const double AmpleLead = 1.5;
    private const int MostOnStack = 256;

    private readonly double[] weightBelow = new double[Bins + 2];
    private double[] benefits = [];

    /// <summary>
    /// For each willingness to pay, whether Pr[incremental net benefit > 0] reaches the threshold. Draws are added only
    /// while some call is close, and each call is final once it is clear, so that it does not depend on the others.
    /// </summary>
    public void Decide(ReadOnlySpan<double> wtp, double threshold, Span<bool> success)
    {
        Span<bool> settled = wtp.Length <= MostOnStack ? stackalloc bool[wtp.Length] : new bool[wtp.Length];
        while (true)
        {
            double effective = Math.Min(control.Effective, treatment.Effective);
            double margin = SafeDistance * Math.Sqrt(threshold * (1 - threshold) / effective);
            bool isLastRound = effective >= EnoughEffective || Math.Max(control.Count, treatment.Count) >= MostDraws;
            for (int w = 0; w < wtp.Length; w++)
            {
                if (settled[w])
                    continue;
                double probability = ProbabilityPositive(wtp[w]);
                success[w] = probability >= threshold;
                settled[w] = isLastRound || Math.Abs(probability - threshold) > margin;
            }
            if (!settled.Contains(false))
                return;
            if (control.Effective < AmpleLead * effective)
                control.Double();
            if (treatment.Effective < AmpleLead * effective)
                treatment.Double();
        }
    }

    /// <summary>The posterior probability that the treatment has the greater net benefit.</summary>
    public double ProbabilityPositive(double wtp)
    {
        int controls = control.Count;
        int count = controls + treatment.Count;
        if (benefits.Length < count)
            benefits = new double[count];
        Fill(control, wtp, benefits);
        Fill(treatment, wtp, benefits.AsSpan(controls));
        ReplaceByBins(benefits.AsSpan(0, count));
        double[] bins = benefits;

        ReadOnlySpan<double> controlWeights = control.Weights;
        Array.Clear(weightBelow);
        for (int draw = 0; draw < controlWeights.Length; draw++)
            weightBelow[(int)bins[draw] + 1] += controlWeights[draw];
        double cumulative = 0;
        foreach (ref double weight in weightBelow.AsSpan())
        {
            cumulative += weight;
            weight = cumulative;
        }

        // Σ over the treatment's draws of weight × (the control's weight in lower bins + half of that in the same bin).
        ReadOnlySpan<double> treatmentWeights = treatment.Weights;
        double twice = 0;
        for (int draw = 0; draw < treatmentWeights.Length; draw++)
        {
            int bin = (int)bins[controls + draw];
            twice += treatmentWeights[draw] * (weightBelow[bin] + weightBelow[bin + 1]);
        }
        return twice / 2;
    }

    // bin = Bins·(1 + gap/(|gap| + spread))/2, which rises with the net benefit. Ranking by bins is several times
    // quicker than sorting, and a bin holds about 1% of the control at most.
    private void ReplaceByBins(Span<double> values)
    {
        (double centre, double spread) = Bulk();
        foreach (ref Lanes value in AsLanes(values))
        {
            Lanes gap = value - All(centre);
            Lanes squashed = gap / (Vector256.Abs(gap) + All(spread));
            value = Max(MulAdd(squashed, All(Bins / 2), All(Bins / 2)), Lanes.Zero);
        }
    }

    // The middle and breadth of a few typical draws, which no long tail can move.
    private (double Centre, double Spread) Bulk()
    {
        const int Few = 23;
        const int Middle = Few / 2;
        const int Reach = 7;
        Span<int> chosen = stackalloc int[Few];
        Span<double> some = stackalloc double[chosen.Length];
        control.Resample(chosen, 0.5);
        for (int i = 0; i < some.Length; i++)
            some[i] = benefits[chosen[i]];
        double[] sorted = Sorting.Sorted(some);
        return (sorted[Middle], sorted[Middle + Reach] - sorted[Middle - Reach]);
    }

    private static void Fill(ArmPosterior arm, double wtp, Span<double> into) =>
        Parameters.NetBenefits(wtp, arm.MeanTimes, arm.Values(Parameters.Start), arm.Values(Parameters.Rate), into);
}
