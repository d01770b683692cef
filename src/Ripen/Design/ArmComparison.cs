using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>Compares the net benefit of two independent arms over every pair of their weighted draws. Each thread needs its own.</summary>
internal sealed class ArmComparison(ArmPosterior control, ArmPosterior treatment)
{
    // Effective draws an arm, past which a close call is left to fall as it may.
    private const double EnoughEffective = 600;
    private const int MostDraws = 16_384;

    // In units of the error of independent draws, which is several times the lattice's.
    private const double SafeDistance = 1.5;

    private double[] benefits = [];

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
        if (benefits.Length < count)
            benefits = new double[count];
        Fill(control, wtp, benefits);
        Fill(treatment, wtp, benefits.AsSpan(controls));
        ReadOnlySpan<double> controlWeights = control.Weights, treatmentWeights = treatment.Weights;
        double below = 0, probability = 0;
        foreach (int draw in Sorting.Order(benefits.AsSpan(0, count)))
        {
            if (draw < controls)
                below += controlWeights[draw];
            else
                probability += below * treatmentWeights[draw - controls];
        }
        return probability;
    }

    private static void Fill(ArmPosterior arm, double wtp, Span<double> benefits) =>
        Parameters.NetBenefits(wtp, arm.MeanTimes, arm.Values(Parameters.Start), arm.Values(Parameters.Rate), benefits);
}
