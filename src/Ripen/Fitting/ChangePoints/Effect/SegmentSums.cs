using Ripen.Curves;
using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// All that the patients' likelihood needs besides the baselines' rates, at one exponential per patient. It is a copy
/// of <see cref="Evidence.TrialLikelihood"/> for the sampler's speed, and a test holds it to that.
/// </summary>
/// <remarks>
/// Cooney 2024, equation 5.1. Between two change-points h(t) = rate·ratio·risk·shape·t^(shape − 1), so
///   log L = Σ over rates [deaths·log(rate) − rate·exposure] + Σ over deaths log(h(t)/rate),
/// where a rate's exposure is the cumulative hazard that its patients would meet if it were 1.
/// </remarks>
internal sealed class SegmentSums
{
    private readonly SegmentLayout layout;
    private readonly SortedArm[] arms;
    private readonly double[] riskSpace;

    public SegmentSums(SegmentLayout layout, SortedArm[] arms)
    {
        this.layout = layout;
        this.arms = arms;
        int longest = 0;
        foreach (SortedArm arm in arms)
            longest = Math.Max(longest, arm.Weights.Length);
        riskSpace = new double[longest];
        Deaths = new double[layout.FirstChange];
        Exposure = new double[layout.FirstChange];
    }

    /// <summary>By the rate's place in a point.</summary>
    public double[] Deaths { get; }

    /// <inheritdoc cref="Deaths"/>
    public double[] Exposure { get; }

    /// <summary>Σ over deaths log(h(t)/rate).</summary>
    public double RateFree { get; private set; }

    /// <summary>Works out the sums at a point, whose rates are not read.</summary>
    public void Update(ReadOnlySpan<double> point)
    {
        Array.Clear(Deaths);
        Array.Clear(Exposure);
        RateFree = 0;
        for (int arm = 0; arm < arms.Length; arm++)
            AddArm(arm, point);
    }

    private static double Value(ReadOnlySpan<double> point, int place) =>
        place == SegmentLayout.None ? 0 : point[place];

    private void AddArm(int armIndex, ReadOnlySpan<double> point)
    {
        SortedArm arm = arms[armIndex];
        ReadOnlySpan<Lanes> risks = Risks(arm, point.Slice(layout.FirstCovariate, layout.Covariates));
        ReadOnlySpan<double> changes = point[layout.FirstChange..];
        double logStart = double.NegativeInfinity;
        int firstDeath = 0;
        for (int segment = 0; segment <= changes.Length; segment++)
        {
            bool isLast = segment == changes.Length;
            double logEnd = isLast ? double.PositiveInfinity : Math.Log(changes[segment]);
            int endDeath = isLast ? arm.Deaths.Length : arm.DeathsBy(changes[segment]);
            SegmentSlots slots = layout[armIndex, segment];
            double logShape = Value(point, slots.Shape);
            double shape = Math.Exp(logShape);
            double logRatio = Value(point, slots.Ratio);

            // Times are taken over one of the segment's ends, so that a large shape does not overflow.
            double logUnit = isLast ? logStart : logEnd;
            double powers = SumOfPowers(arm.LogTimes, risks, logStart, logEnd, logUnit, shape);
            if (layout.Fades(armIndex, segment))
            {
                // Equation 5.2: after τ the ratio is 1 − benefit·exp(−ω·(t − τ)).
                double tau = changes[^1];
                double omega = Math.Exp(point[layout.Fading]);
                double benefit = 1 - Math.Exp(logRatio);
                powers -= benefit * SumOfFadedPowers(arm.LogTimes, risks, logStart, shape, omega * tau);
                RateFree += SumOfLogFadingRatios(arm, firstDeath, tau, omega, benefit);
                logRatio = 0;
            }

            double died = arm.WeightOfDeaths(firstDeath, endDeath);
            Deaths[slots.Rate] += died;
            Exposure[slots.Rate] += powers * Math.Exp(logRatio + shape * logUnit);
            RateFree += died * (logShape + logRatio) + (shape - 1) * arm.LogTimesOfDeaths(firstDeath, endDeath);
            logStart = logEnd;
            firstDeath = endDeath;
        }
    }

    // Σ risk·[(t/unit)^shape − (start/unit)^shape], with each t held between the start and the end.
    private static double SumOfPowers(
        double[] logTimes, ReadOnlySpan<Lanes> risks, double logStart, double logEnd, double logUnit, double shape)
    {
        ReadOnlySpan<Lanes> logs = ReadLanes(logTimes);
        Lanes start = All(logStart);
        Lanes end = All(logEnd);
        Lanes unit = All(logUnit);
        Lanes atStart = Exp((start - unit) * All(shape));
        Lanes sum = Lanes.Zero;
        int i = 0;
        while (i < logs.Length && logTimes[i * Width + Width - 1] <= logStart)
            i++;
        for (; i < logs.Length && logTimes[i * Width] < logEnd; i++)
        {
            Lanes held = Min(Max(logs[i], start), end);
            sum = MulAdd(risks[i], Exp((held - unit) * All(shape)) - atStart, sum);
        }

        // Later points pass through the whole segment, whose end is the unit.
        Lanes later = Lanes.Zero;
        for (; i < logs.Length; i++)
            later += risks[i];
        return Vector256.Sum(MulAdd(later, All(1) - atStart, sum));
    }

    // Σ risk·FadingIntegral(log(t/τ)), over the points after τ.
    private static double SumOfFadedPowers(
        double[] logTimes, ReadOnlySpan<Lanes> risks, double logTau, double shape, double speed)
    {
        ReadOnlySpan<Lanes> logs = ReadLanes(logTimes);
        double reach = FadingIntegral.Reach(shape, speed);
        Lanes sum = Lanes.Zero;
        int i = Sorting.CountBelow(logTimes, logTau) / Width;
        for (; i < logs.Length && logTimes[i * Width] - logTau < reach; i++)
        {
            Lanes held = Min(Max(logs[i] - All(logTau), Lanes.Zero), All(reach));
            sum = MulAdd(risks[i], FadingIntegral.Within(held, shape, speed), sum);
        }

        Lanes later = Lanes.Zero;
        for (; i < logs.Length; i++)
            later += risks[i];
        if (later != Lanes.Zero)
            sum = MulAdd(later, FadingIntegral.Within(All(reach), shape, speed), sum);
        return Vector256.Sum(sum);
    }

    // Σ weight·log(1 − benefit·exp(−ω·(t − τ))), over the deaths from the first one after τ.
    private static double SumOfLogFadingRatios(SortedArm arm, int first, double tau, double omega, double benefit)
    {
        ReadOnlySpan<double> deaths = arm.Deaths.AsSpan(first);
        ReadOnlySpan<double> weights = arm.DeathWeights.AsSpan(first);
        ReadOnlySpan<Lanes> deathLanes = ReadLanes(deaths);
        ReadOnlySpan<Lanes> weightLanes = ReadLanes(weights);
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < deathLanes.Length; i++)
        {
            Lanes remaining = Exp((All(tau) - deathLanes[i]) * All(omega));
            sum = MulAdd(weightLanes[i], Log(All(1) - All(benefit) * remaining), sum);
        }
        double total = Vector256.Sum(sum);
        for (int i = deathLanes.Length * Width; i < deaths.Length; i++)
            total += weights[i] * Math.Log(1 - benefit * Math.Exp((tau - deaths[i]) * omega));
        return total;
    }

    // Each point's weight times its patient's relative risk exp(β·x). The deaths' log risks go into the likelihood.
    private ReadOnlySpan<Lanes> Risks(SortedArm arm, ReadOnlySpan<double> coefficients)
    {
        ReadOnlySpan<Lanes> weights = ReadLanes(arm.Weights);
        if (coefficients.IsEmpty)
            return weights;

        RateFree += Dot(coefficients, arm.DeathCovariates);
        Span<double> logRisks = riskSpace.AsSpan(0, arm.Weights.Length);
        logRisks.Clear();
        for (int i = 0; i < coefficients.Length; i++)
            AddScaled(logRisks, coefficients[i], arm.Covariates.Row(i));
        Span<Lanes> risks = AsLanes(logRisks);
        for (int i = 0; i < risks.Length; i++)
            risks[i] = weights[i] * Exp(risks[i]);
        return risks;
    }
}
