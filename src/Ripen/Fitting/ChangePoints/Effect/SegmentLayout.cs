namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// Where a model with one change-point keeps its parameters: log ω, the log shapes, the log hazard ratios, the covariates' coefficients, the log
/// scales, and last the change-point. A baseline is one scale and shape; segment 0 is before the change and segment 1 after. −1 means none.
/// </summary>
internal sealed class SegmentLayout
{
    /// <summary>The standard deviation of the normal prior on everything but the change-point.</summary>
    public const double PriorSd = 5;

    private readonly bool weibull;
    private readonly int firstShape;
    private readonly int firstRatio;

    public SegmentLayout(Effect effect, bool weibull, bool baselineChanges, int arms, int covariates)
    {
        (Effect, this.weibull, Arms, Covariates) = (effect, weibull, arms, covariates);
        Baselines = effect == Effect.Rejoin ? arms : baselineChanges ? 2 : 1;
        firstShape = effect == Effect.Converging ? 1 : 0;
        firstRatio = firstShape + (weibull ? Baselines : 0);
        FirstCovariate = firstRatio + (arms - 1) * (effect == Effect.Step ? 2 : effect == Effect.Rejoin ? 0 : 1);
    }

    public Effect Effect { get; }

    public int Arms { get; }

    public int Baselines { get; }

    public int Covariates { get; }

    public int FirstCovariate { get; }

    public int FirstScale => FirstCovariate + Covariates;

    public int ChangePoint => FirstScale + Baselines;

    public int Dimension => ChangePoint + 1;

    /// <summary>The log of the rate at which a converging hazard ratio goes to 1.</summary>
    public int Fading => firstShape - 1;

    /// <summary>Whether the first segment has a shape of its own, with which it can pile its hazard on one tied time.</summary>
    public bool CanSpike => weibull && Baselines > 1;

    public int Baseline(int arm, int segment) => Effect == Effect.Rejoin ? (segment == 0 ? arm : 0) : Math.Min(segment, Baselines - 1);

    public int Shape(int baseline) => weibull ? firstShape + baseline : -1;

    public int Scale(int baseline) => FirstScale + baseline;

    /// <summary>An arm's log hazard ratio in a segment; a converging one starts from it.</summary>
    public int Ratio(int arm, int segment) => arm == 0 ? -1 : Effect switch
    {
        Effect.Step => firstRatio + 2 * (arm - 1) + segment,
        Effect.Converging => firstRatio + arm - 1,
        Effect.Loss when segment == 0 => firstRatio + arm - 1,
        Effect.Delay when segment == 1 => firstRatio + arm - 1,
        _ => -1,
    };
}
