using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The log posterior of a Weibull or exponential model with change-points. A point is the parameter vector with each
/// log rate replaced by a level: the log of the deaths that the rate predicts over those that it has. That shear has
/// Jacobian 1, straightens the ridge between rate and shape, and leaves the level near 0 wherever the change-points
/// are. One thread at a time may use it.
/// </summary>
internal sealed class ChangePointDensity
{
    // Five prior sds: beyond it a power of time has no digits left.
    private const double LargestLog = 5 * SegmentLayout.PriorSd;

    // Keeps the level of a segment with no deaths defined.
    private const double AddedDeaths = 0.5;

    private readonly SortedArm[] arms;
    private readonly ILogDensity? rest;
    private readonly ILogDensity? evidence;
    private readonly SegmentSums sums;
    private readonly double[] summedAt;

    // The log rates at levels of 0, by their places in a point.
    private readonly double[] centres;

    /// <summary>The density of the patients and the default prior, with any further terms.</summary>
    /// <param name="layout">What a point holds.</param>
    /// <param name="arms">The patients.</param>
    /// <param name="prior">The prior of the change-points.</param>
    /// <param name="rest">The rest of the model's log density; null if there is none.</param>
    /// <param name="evidence">The part of that which is external evidence; null if there is none.</param>
    public ChangePointDensity(
        SegmentLayout layout, SortedArm[] arms, ChangePointPrior prior, ILogDensity? rest, ILogDensity? evidence)
    {
        Layout = layout;
        Prior = prior;
        this.arms = arms;
        this.rest = rest;
        this.evidence = evidence;
        sums = new(layout, arms);
        Parameters = new double[layout.Dimension];
        summedAt = new double[layout.Dimension];
        centres = new double[layout.FirstChange];
    }

    public SegmentLayout Layout { get; }

    public ChangePointPrior Prior { get; }

    /// <summary>The parameters of the latest point with a positive density.</summary>
    public double[] Parameters { get; }

    /// <summary>The plain log likelihood of that point.</summary>
    public double LogLikelihood { get; private set; }

    public ChangePointDensity Copy() => With(Prior);

    /// <summary>A copy with another prior.</summary>
    public ChangePointDensity With(ChangePointPrior prior) => new(Layout, arms, prior, rest?.Copy(), evidence?.Copy());

    /// <summary>Every arm's times of death, in order.</summary>
    public double[] AllDeaths()
    {
        double[] all = [];
        foreach (SortedArm arm in arms)
            all = [.. all, .. arm.Deaths];
        return Sorting.Sorted(all);
    }

    /// <summary>The log density up to a constant, or −∞.</summary>
    public double At(ReadOnlySpan<double> point, bool withRest = true)
    {
        if (!IsAllowed(point))
            return double.NegativeInfinity;
        if (!DiffersOnlyInLevels(point))
            Recentre(point);

        // log L = Σ over rates [deaths·log(rate) − rate·exposure] + the part that holds no rate.
        point.CopyTo(Parameters);
        LogLikelihood = sums.RateFree;
        for (int rate = Layout.FirstRate; rate < Layout.FirstChange; rate++)
        {
            Parameters[rate] += centres[rate];
            double expected = sums.Exposure[rate] <= 0 ? 0 : sums.Exposure[rate] * Math.Exp(Parameters[rate]);
            LogLikelihood += sums.Deaths[rate] * Parameters[rate] - expected;
        }

        double squares = 0;
        for (int i = 0; i < Layout.FirstChange; i++)
            squares += Parameters[i] * Parameters[i];
        double logNormalPrior = -squares / (2 * SegmentLayout.PriorSd * SegmentLayout.PriorSd);
        double value = LogLikelihood + logNormalPrior + Prior.LogDensity(point[Layout.FirstChange..]);
        if (withRest && rest is not null && double.IsFinite(value))
            value += rest.Evaluate(Parameters, []);
        return double.IsFinite(value) ? value : double.NegativeInfinity;
    }

    private bool IsAllowed(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < Layout.FirstRate; i++)
        {
            if (!(Math.Abs(point[i]) < LargestLog))
                return false;
        }
        return Prior.Region.Contains(point[Layout.FirstChange..]);
    }

    private bool DiffersOnlyInLevels(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            bool isLevel = i >= Layout.FirstRate && i < Layout.FirstChange;
            if (!isLevel && point[i] != summedAt[i])
                return false;
        }
        return true;
    }

    private void Recentre(ReadOnlySpan<double> point)
    {
        point.CopyTo(summedAt);
        sums.Update(point);
        for (int rate = Layout.FirstRate; rate < Layout.FirstChange; rate++)
        {
            double exposure = sums.Exposure[rate];
            centres[rate] = exposure <= 0 ? 0 : Math.Log((sums.Deaths[rate] + AddedDeaths) / exposure);
        }
        if (evidence is not null)
            CentreOnEvidence(evidence, point);
    }

    // A registry can pin the control's last hazard to a thin curved sheet, so that level is measured from the peak that
    // trial and evidence have together. Each step, rate × (1 + slope/curvature), would be exact for Poisson counts, and
    // a fixed number of them keeps the centre smooth in the other coordinates.
    private void CentreOnEvidence(ILogDensity evidence, ReadOnlySpan<double> point)
    {
        const int Steps = 3;
        const double Nudge = 1e-3;
        const double SmallestFactor = 0.01;
        int last = Layout[0, Layout.Changes].Rate;
        point.CopyTo(Parameters);
        centres.AsSpan(Layout.FirstRate).CopyTo(Parameters.AsSpan(Layout.FirstRate));
        for (int step = 0; step < Steps; step++)
        {
            double behind = EvidenceAt(-Nudge);
            double here = EvidenceAt(0);
            double ahead = EvidenceAt(Nudge);
            double expected = Math.Max(0, sums.Exposure[last]) * Math.Exp(centres[last]);
            double slope = sums.Deaths[last] + AddedDeaths - expected + (ahead - behind) / (2 * Nudge);
            double curvature = expected + Math.Abs(ahead - 2 * here + behind) / (Nudge * Nudge);
            if (double.IsFinite(slope / curvature))
                centres[last] += Math.Log(Math.Max(SmallestFactor, 1 + slope / curvature));
        }

        double EvidenceAt(double shift)
        {
            Parameters[last] = centres[last] + shift;
            return evidence.Evaluate(Parameters, []);
        }
    }
}
