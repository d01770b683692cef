namespace Ripen.Fitting.ChangePoints;

/// <summary>Where a point holds the logs of one arm's parameters between two change-points.</summary>
/// <param name="Rate">The baseline's rate.</param>
/// <param name="Shape">The baseline's shape; <see cref="SegmentLayout.None"/> for an exponential.</param>
/// <param name="Ratio">The hazard ratio against that baseline; <see cref="SegmentLayout.None"/> where it is 1.</param>
internal sealed record SegmentSlots(int Rate, int Shape, int Ratio);

/// <summary>
/// Which arms and segments share which parameters: the restrictions on the matrices β of Cooney (2024, 5.2.3).
/// A point holds log ω, the log shapes, the log hazard ratios, the covariates' coefficients, the log rates, and last
/// the change-points in order. Arm 0 is the control, and segment 0 comes before the first change.
/// </summary>
internal sealed class SegmentLayout
{
    public const int None = -1;

    /// <summary>The standard deviation of the normal prior on everything but the change-points.</summary>
    public const double PriorSd = 5;

    private readonly SegmentSlots[][] slots;

    public SegmentLayout(Effect effect, bool weibull, Baseline baseline, int changes, int arms, int covariates)
    {
        Effect = effect;
        Changes = changes;
        Arms = arms;
        Covariates = covariates;
        Fading = effect == Effect.Converging ? 0 : None;

        bool rateChanges = effect != Effect.Rejoin && baseline != Baseline.Constant;
        bool shapeChanges = effect != Effect.Rejoin && baseline == Baseline.Changes;
        int next = Fading + 1;
        int[][]? shapes = weibull ? NumberBaselines(shapeChanges, ref next) : null;
        int[][] ratios = NumberRatios(ref next);
        FirstCovariate = next;
        next += covariates;
        int[][] rates = NumberBaselines(rateChanges, ref next);
        FirstChange = next;

        slots = new SegmentSlots[arms][];
        for (int arm = 0; arm < arms; arm++)
        {
            slots[arm] = new SegmentSlots[changes + 1];
            for (int segment = 0; segment <= changes; segment++)
                slots[arm][segment] = new(rates[arm][segment], shapes?[arm][segment] ?? None, ratios[arm][segment]);
        }
    }

    public Effect Effect { get; }

    /// <summary>The number of change-points, which is also the index of the last segment.</summary>
    public int Changes { get; }

    public int Arms { get; }

    public int Covariates { get; }

    /// <summary>The place of log ω, the rate at which a converging hazard ratio goes to 1.</summary>
    public int Fading { get; }

    public int FirstCovariate { get; }

    public int FirstRate => FirstCovariate + Covariates;

    public int FirstChange { get; }

    public int Dimension => FirstChange + Changes;

    public bool IsWeibull => slots[0][0].Shape != None;

    /// <summary>
    /// Whether a first segment has its own shape, with which it can pile its hazard on one tied time.
    /// </summary>
    public bool CanSpike => Array.Exists(slots, static arm => arm[0].Shape != arm[1].Shape);

    public SegmentSlots this[int arm, int segment] => slots[arm][segment];

    /// <summary>Whether the arm's hazard ratio goes to 1 in this segment, from its value in the one before.</summary>
    public bool Fades(int arm, int segment) => Fading != None && arm > 0 && segment == Changes;

    /// <summary>Whether a treated arm has a baseline of its own in this segment, and so no hazard ratio.</summary>
    public bool HasOwnBaseline(int arm, int segment) => arm > 0 && Effect switch
    {
        Effect.Rejoin => segment < Changes,
        Effect.Diverging => segment == Changes,
        _ => false,
    };

    private bool HasOwnRatio(int segment) => Effect switch
    {
        Effect.Step => true,
        Effect.Delay => segment > 0,
        Effect.Temporary => segment > 0 && segment < Changes,
        Effect.Rejoin => false,
        _ => segment < Changes,
    };

    // By arm and segment, the place of the baseline's rate or shape.
    private int[][] NumberBaselines(bool controlChanges, ref int next)
    {
        var places = new int[Arms][];
        for (int arm = 0; arm < Arms; arm++)
        {
            places[arm] = new int[Changes + 1];
            for (int segment = 0; segment <= Changes; segment++)
            {
                bool isNew = arm == 0 ? segment == 0 || controlChanges : HasOwnBaseline(arm, segment);
                int shared = places[0][arm == 0 ? 0 : segment];
                places[arm][segment] = isNew ? next++ : shared;
            }
        }
        return places;
    }

    private int[][] NumberRatios(ref int next)
    {
        var places = new int[Arms][];
        for (int arm = 0; arm < Arms; arm++)
        {
            places[arm] = new int[Changes + 1];
            for (int segment = 0; segment <= Changes; segment++)
            {
                if (Fades(arm, segment))
                    places[arm][segment] = places[arm][segment - 1];
                else
                    places[arm][segment] = arm > 0 && HasOwnRatio(segment) ? next++ : None;
            }
        }
        return places;
    }
}
