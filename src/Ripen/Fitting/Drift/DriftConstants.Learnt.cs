namespace Ripen.Fitting;

// Written by the study drift-learn in bench/Ripen.Studies; docs/validation/drift.md gives the method and the scores.
internal sealed partial record DriftConstants
{
    public static DriftConstants Learnt { get; } = new(
        Death: new(
            Early: new(
                Hazard: new()
                {
                    Slope = -0.058,
                    SlopeSd = 0.462,
                    Bend = -0.218,
                    BendSd = 0.105,
                    Carry = 0.184,
                    Trend = -0.573,
                    TrendSd = 0.28,
                    TrendByRate = -0.532,
                    TrendByLength = -0.569,
                    TypicalLogRate = -2.645,
                    TypicalLogLength = 0.942,
                    Walk = 0.179,
                    WalkBefore = 0.433,
                    Roughening = 0.183,
                    Jitter = 0.243,
                    JitterDecay = 0.732,
                    Liveliness = 1.676,
                },
                Effect: new()
                {
                    Sd = 0.291,
                    Step = 2.054,
                    SmallShare = 0.615,
                    LargeShare = 0.101,
                    Lasting = 0.136,
                    Memory = 2.206,
                    Smoothness = 1.616,
                    Fading = 0.263,
                }),
            Advanced: new(
                Hazard: new()
                {
                    Slope = 0.403,
                    SlopeSd = 0.311,
                    Bend = -0.09,
                    BendSd = 0.1,
                    Carry = 0.15,
                    Trend = 0.07,
                    TrendSd = 0.16,
                    TrendByRate = -0.427,
                    TrendByLength = -0.394,
                    TypicalLogRate = -0.937,
                    TypicalLogLength = -0.304,
                    Walk = 0.106,
                    WalkBefore = 0.319,
                    Roughening = 0.197,
                    Jitter = 0.035,
                    JitterDecay = 1.17,
                    Liveliness = 1.561,
                },
                Effect: new()
                {
                    Sd = 0.347,
                    Step = 2.036,
                    SmallShare = 0.584,
                    LargeShare = 0.111,
                    Lasting = 0.133,
                    Memory = 2.079,
                    Smoothness = 1.629,
                    Fading = 0.252,
                }),
            Odds: new(
                Level: 3.747,
                ByRate: 1.171,
                ByLength: -2.837)),
        Progression: new(
            Early: new(
                Hazard: new()
                {
                    Slope = -0.051,
                    SlopeSd = 0.353,
                    Bend = -0.195,
                    BendSd = 0.128,
                    Carry = 0.188,
                    Trend = -0.423,
                    TrendSd = 0.265,
                    TrendByRate = -0.436,
                    TrendByLength = -0.189,
                    TypicalLogRate = -2.824,
                    TypicalLogLength = 0.819,
                    Walk = 0.209,
                    WalkBefore = 0.334,
                    Roughening = 0.181,
                    Jitter = 0.111,
                    JitterDecay = 0.626,
                    Liveliness = 1.401,
                },
                Effect: new()
                {
                    Sd = 0.375,
                    Step = 2.036,
                    SmallShare = 0.601,
                    LargeShare = 0.105,
                    Lasting = 0.135,
                    Memory = 2.069,
                    Smoothness = 1.612,
                    Fading = 0.258,
                }),
            Advanced: new(
                Hazard: new()
                {
                    Slope = 0.56,
                    SlopeSd = 0.244,
                    Bend = -0.135,
                    BendSd = 0.117,
                    Carry = 0.191,
                    Trend = 0.041,
                    TrendSd = 0.273,
                    TrendByRate = -0.494,
                    TrendByLength = -0.7,
                    TypicalLogRate = -0.203,
                    TypicalLogLength = -0.956,
                    Walk = 0.169,
                    WalkBefore = 0.353,
                    Roughening = 0.18,
                    Jitter = 0.212,
                    JitterDecay = 0.82,
                    Liveliness = 1.378,
                },
                Effect: new()
                {
                    Sd = 0.527,
                    Step = 2.031,
                    SmallShare = 0.526,
                    LargeShare = 0.137,
                    Lasting = 0.135,
                    Memory = 1.927,
                    Smoothness = 1.612,
                    Fading = 0.139,
                }),
            Odds: new(
                Level: 2.567,
                ByRate: 1.374,
                ByLength: -1.764)));
}
