using Ripen.Curves;
using Ripen.Inference;
using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The log posterior of a model with one change-point, at one exponential a patient. A point is the parameter vector with each log scale
/// replaced by a level: the log of the deaths that its baseline expects over those that it has. That shear has Jacobian 1, straightens the
/// ridge between scale and shape, and leaves the level near 0 wherever the change-point is. One thread at a time may use it.
/// </summary>
internal sealed class ChangePointDensity
{
    // Five prior sds: beyond it a power of time has no digits left.
    private const double LargestLogShape = 25;

    private readonly SortedArm[] arms;
    private readonly ILogDensity? rest;
    private readonly ILogDensity? evidence;
    private readonly double[] weights;
    private readonly double[] summedAt;

    // By baseline, at a scale of 1, and the part of the log likelihood that no scale enters.
    private readonly double[] deaths;
    private readonly double[] exposure;
    private double unscaled;

    // The log scales at levels of 0.
    private readonly double[] centres;

    /// <summary>The density, with the rest of the model's and the part of that which is external evidence, each null if there is none.</summary>
    public ChangePointDensity(SegmentLayout layout, SortedArm[] arms, ChangePointPrior prior, ILogDensity? rest, ILogDensity? evidence)
    {
        (Layout, this.arms, Prior, this.rest, this.evidence) = (layout, arms, prior, rest, evidence);
        int longest = 0;
        foreach (SortedArm arm in arms)
            longest = Math.Max(longest, arm.Weights.Length);
        (weights, deaths, exposure) = (new double[longest], new double[layout.Baselines], new double[layout.Baselines]);
        (Parameters, summedAt, centres) = (new double[layout.Dimension], new double[layout.Dimension], new double[layout.Baselines]);
    }

    public SegmentLayout Layout { get; }

    public ChangePointPrior Prior { get; }

    /// <summary>The parameters of the latest point with a positive density.</summary>
    public double[] Parameters { get; }

    /// <summary>The plain log likelihood of that point.</summary>
    public double LogLikelihood { get; private set; }

    public ChangePointDensity Copy() => After(Prior.Earliest);

    /// <summary>A copy whose change-point comes after this time.</summary>
    public ChangePointDensity After(double earliest) => new(Layout, arms, Prior with { Earliest = earliest }, rest?.Copy(), evidence?.Copy());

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
        double change = point[^1], squares = 0;
        bool inside = change > Prior.Earliest && change < Prior.Latest, moved = change != summedAt[^1];
        for (int i = 0; i < Layout.FirstScale; i++)
        {
            inside &= Math.Abs(point[i]) < LargestLogShape;
            moved |= point[i] != summedAt[i];
        }
        if (!inside)
            return double.NegativeInfinity;
        if (moved)
            SumOverPatients(point);
        point.CopyTo(Parameters);
        LogLikelihood = unscaled;
        for (int baseline = 0; baseline < deaths.Length; baseline++)
        {
            double logScale = Parameters[Layout.Scale(baseline)] += centres[baseline];
            LogLikelihood += deaths[baseline] * logScale - (exposure[baseline] <= 0 ? 0 : exposure[baseline] * Math.Exp(logScale));
        }
        for (int i = 0; i < Layout.ChangePoint; i++)
            squares += Parameters[i] * Parameters[i];
        double value = LogLikelihood - squares / (2 * SegmentLayout.PriorSd * SegmentLayout.PriorSd) + Prior.LogDensity(change);
        if (withRest && rest is not null && double.IsFinite(value))
            value += rest.Evaluate(Parameters, []);
        return double.IsFinite(value) ? value : double.NegativeInfinity;
    }

    private static double Value(ReadOnlySpan<double> point, int place) => place < 0 ? 0 : point[place];

    // The weighted sums of (min(t, τ)/τ)^a₁ and of (max(t, τ)/τ)^a₂ − 1.
    private static (double Before, double After) Powers(ReadOnlySpan<Lanes> logTimes, ReadOnlySpan<Lanes> weights, double logChange, double first, double second)
    {
        Lanes before = Lanes.Zero, after = Lanes.Zero;
        for (int i = 0; i < logTimes.Length; i++)
        {
            Lanes x = logTimes[i] - All(logChange), late = Vector256.GreaterThan(x, Lanes.Zero);
            Lanes power = Exp(x * Where(late, All(second), All(first)));
            before = MulAdd(weights[i], Where(late, All(1), power), before);
            after = MulAdd(weights[i], late & (power - All(1)), after);
        }
        return (Vector256.Sum(before), Vector256.Sum(after));
    }

    private static double Faded(ReadOnlySpan<double> logTimes, ReadOnlySpan<Lanes> weights, double logChange, double shape, double speed)
    {
        ReadOnlySpan<Lanes> lanes = ReadLanes(logTimes);
        double reach = FadingIntegral.Reach(shape, speed);
        Lanes sum = Lanes.Zero, beyond = Lanes.Zero;
        for (int i = Sorting.CountBelow(logTimes, logChange) / Width; i < lanes.Length; i++)
        {
            if (logTimes[i * Width] - logChange >= reach)
                beyond += weights[i];
            else
                sum = MulAdd(weights[i], FadingIntegral.Within(Min(Max(lanes[i] - All(logChange), Lanes.Zero), All(reach)), shape, speed), sum);
        }
        return Vector256.Sum(beyond == Lanes.Zero ? sum : MulAdd(beyond, FadingIntegral.Within(All(reach), shape, speed), sum));
    }

    // The sum over the deaths of log(1 − lost·exp(−ω(t − τ))).
    private static double LogFadingRatios(ReadOnlySpan<double> deaths, double change, double rate, double lost)
    {
        Lanes sum = Lanes.Zero;
        foreach (Lanes time in ReadLanes(deaths))
            sum += Log(All(1) - All(lost) * Exp((All(change) - time) * All(rate)));
        double total = Vector256.Sum(sum);
        for (int i = deaths.Length & -Width; i < deaths.Length; i++)
            total += Math.Log(1 - lost * Math.Exp((change - deaths[i]) * rate));
        return total;
    }

    private void SumOverPatients(ReadOnlySpan<double> point)
    {
        point.CopyTo(summedAt);
        Array.Clear(deaths);
        Array.Clear(exposure);
        unscaled = 0;
        for (int arm = 0; arm < arms.Length; arm++)
            AddArm(arm, point);
        for (int baseline = 0; baseline < deaths.Length; baseline++)
            centres[baseline] = exposure[baseline] <= 0 ? 0 : Math.Log((deaths[baseline] + 0.5) / exposure[baseline]);
        if (evidence is not null)
            CentreOnEvidence(evidence, point);
    }

    // A registry can pin the late hazard to a thin curved sheet, so the level is measured from the peak that trial and evidence have together.
    // Each step would be exact for Poisson counts, and a fixed number of them keeps the centre smooth in the other coordinates.
    private void CentreOnEvidence(ILogDensity evidence, ReadOnlySpan<double> point)
    {
        const double Step = 1e-3;
        int late = Layout.Baseline(0, 1);
        point.CopyTo(Parameters);
        centres.CopyTo(Parameters.AsSpan(Layout.FirstScale));
        double EvidenceAt(double shift)
        {
            Parameters[Layout.Scale(late)] = centres[late] + shift;
            return evidence.Evaluate(Parameters, []);
        }
        for (int step = 0; step < 3; step++)
        {
            double behind = EvidenceAt(-Step), here = EvidenceAt(0), ahead = EvidenceAt(Step), expected = Math.Max(0, exposure[late]) * Math.Exp(centres[late]);
            double slope = deaths[late] + 0.5 - expected + (ahead - behind) / (2 * Step), curvature = expected + Math.Abs(ahead - 2 * here + behind) / (Step * Step);
            if (double.IsFinite(slope / curvature))
                centres[late] += Math.Log(Math.Max(0.01, 1 + slope / curvature));
        }
    }

    private void AddArm(int index, ReadOnlySpan<double> point)
    {
        SortedArm arm = arms[index];
        int early = Layout.Baseline(index, 0), late = Layout.Baseline(index, 1), diedEarly = arm.DeathsBy(point[^1]), diedLate = arm.Deaths.Length - diedEarly;
        double logChange = Math.Log(point[^1]), earlyRatio = Value(point, Layout.Ratio(index, 0)), lateRatio = Value(point, Layout.Ratio(index, 1));
        double logFirst = Value(point, Layout.Shape(early)), logSecond = Value(point, Layout.Shape(late)), first = Math.Exp(logFirst), second = Math.Exp(logSecond);
        ReadOnlySpan<Lanes> risks = Risks(arm, point.Slice(Layout.FirstCovariate, Layout.Covariates));
        (double before, double after) = Powers(ReadLanes(arm.LogTimes), risks, logChange, first, second);
        if (index > 0 && Layout.Fading >= 0)
        {
            double rate = Math.Exp(point[Layout.Fading]), lost = 1 - Math.Exp(lateRatio);
            after -= lost * Faded(arm.LogTimes, risks, logChange, second, rate * point[^1]);
            unscaled += LogFadingRatios(arm.Deaths[diedEarly..], point[^1], rate, lost);
            lateRatio = 0;
        }
        deaths[early] += diedEarly;
        deaths[late] += diedLate;
        exposure[early] += before * Math.Exp(earlyRatio + first * logChange);
        exposure[late] += after * Math.Exp(lateRatio + second * logChange);
        unscaled += diedEarly * (logFirst + earlyRatio) + (first - 1) * arm.LogDeathSum(diedEarly);
        unscaled += diedLate * (logSecond + lateRatio) + (second - 1) * (arm.LogDeathSum(arm.Deaths.Length) - arm.LogDeathSum(diedEarly));
    }

    // Each point's weight times its patient's relative risk. The deaths' log risks go into the likelihood.
    private ReadOnlySpan<Lanes> Risks(SortedArm arm, ReadOnlySpan<double> coefficients)
    {
        ReadOnlySpan<Lanes> plain = ReadLanes(arm.Weights);
        if (coefficients.IsEmpty)
            return plain;
        unscaled += Dot(coefficients, arm.DeathCovariates);
        Span<double> linear = weights.AsSpan(0, arm.Weights.Length);
        linear.Clear();
        for (int i = 0; i < coefficients.Length; i++)
            AddScaled(linear, coefficients[i], arm.Covariates.Row(i));
        Span<Lanes> risks = AsLanes(linear);
        for (int i = 0; i < risks.Length; i++)
            risks[i] = plain[i] * Exp(risks[i]);
        return risks;
    }
}
