using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

/// <summary>Prentice's 1974 form: the log-normal at Q = 0, the Weibull at Q = 1, and the gamma at Q = sigma.</summary>
internal sealed class GeneralizedGamma() : Family("gengamma", "Generalized gamma", Mu, Sigma, Q)
{
    public static readonly Parameter Mu = new("mu", Link.Identity);
    public static readonly Parameter Sigma = new("sigma", Link.Log);
    public static readonly Parameter Q = new("Q", Link.Identity, UnidentifiedAboveSe: 1.5);

    public override string Definition =>
        "S(t) = 1 − P(1/Q², exp(Q·w)/Q²) for Q > 0 and P(1/Q², exp(Q·w)/Q²) for Q < 0, "
        + "where w = (log t − mu)/sigma and P is the regularised incomplete gamma function";

    public override IEnumerable<Nesting> Nested =>
    [
        new(new LogNormal(), logNormal => [.. logNormal, 0]),
        new(new Weibull(), weibull => FromWeibull(weibull[0], weibull[1]), weibull => TimeRatioPower(weibull[0])),
        new(new Gamma(), gamma => FromGamma(gamma[0], gamma[1])),
    ];

    protected override int Location => 0;

    public override Hazard At(Expr time, Expr[] working)
    {
        Expr mu = working[0];
        Expr logSigma = working[1];
        Expr q = working[2];
        return StandardLaw.OfLogTime(time, mu, logSigma, w => StandardLaw.LogGamma(w, q));
    }

    public override double[] Start(double logRate) => FromWeibull(logShape: 0, logScale: -logRate);

    private static double[] FromWeibull(double logShape, double logScale) => [logScale, -logShape, 1];

    // A Weibull's time ratio is its hazard ratio to the power −1/shape.
    private static double TimeRatioPower(double logShape) => -Math.Exp(-logShape);

    private static double[] FromGamma(double logShape, double logRate) =>
        [logShape - logRate, -logShape / 2, Math.Exp(-logShape / 2)];
}
