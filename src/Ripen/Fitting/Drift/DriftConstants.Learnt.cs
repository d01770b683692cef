namespace Ripen.Fitting;

internal sealed partial record DriftConstants
{
    private static StagePrior Rough(double trend, double sd, double carry, double walk, double effect, double jitter) => new(
        new() { SlopeSd = 0.5, BendSd = 0.05, Carry = carry, Trend = trend, TrendSd = sd, Walk = walk, WalkBefore = walk, Roughening = 0.3, Jitter = jitter, Liveliness = 1.5 },
        new() { Sd = effect, Step = 2.5, SmallShare = 0.4, LargeShare = 0.15, Lasting = 0.3, Memory = 2 });

    public static DriftConstants Learnt { get; } = new(
        new(Rough(-0.6, 0.5, 0.5, 0.3, 0.17, 0), Rough(0, 0.21, 0.1, 0.16, 0.22, 0), -1.5, 3),
        new(Rough(-0.44, 0.35, 0, 0.35, 0.17, 0), Rough(0, 0.22, 0, 0.3, 0.4, 0.4), -1, 3));
}
