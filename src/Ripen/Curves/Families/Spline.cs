using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

/// <summary>Royston and Parmar's model: a transform of survival is a natural cubic spline in log time, on flexsurv's basis.</summary>
/// <param name="scale">The transform.</param>
/// <param name="logKnots">The logs of the knots, rising, the two boundary knots included.</param>
internal sealed class Spline(SplineScale scale, double[] logKnots)
    : Family("spline", [.. logKnots.Select((_, i) => new Parameter($"gamma{i}", Link.Identity, double.PositiveInfinity))])
{
    private const int ChecksAnInterval = 16;

    public SplineScale Scale => scale;

    public IReadOnlyList<double> LogKnots => logKnots;

    public override string Definition =>
        (scale == SplineScale.Hazard ? "S(t) = exp(−exp(s))" : scale == SplineScale.Odds ? "S(t) = 1/(1 + exp(s))" : "S(t) = 1 − Φ(s)")
        + ", where x = log t, s = gamma0 + gamma1·x + Σ gamma(j+1)·[(x − kj)₊³ − λj(x − kmin)₊³ − (1 − λj)(x − kmax)₊³] and λj = (kmax − kj)/(kmax − kmin); "
        + $"the knots kmin to kmax are {string.Join(", ", logKnots.Select(Words.Exact))}";

    public override Parameter Effect => scale switch
    {
        SplineScale.Hazard => HazardRatio,
        SplineScale.Odds => new("oddsRatio", Link.Log),
        _ => new("probitShift", Link.Identity),
    };

    protected override int Location => 0;

    public override Hazard At(Expr time, Expr[] working)
    {
        Expr x = Expr.Log(time);
        // With covariates the intercept differs by patient, and cannot join the one pass.
        Expr[] basis = [x, .. Bends(x, rise => rise * rise * rise)];
        Expr level = working[0].Length == 1 ? Linear.Combine(working, [Ones(x), .. basis]) : Linear.Combine(working.AsSpan(1), basis) + working[0];
        Hazard standard = scale switch
        {
            SplineScale.Hazard => StandardLaw.ExtremeValue(level),
            SplineScale.Odds => StandardLaw.Logistic(level),
            _ => StandardLaw.Normal(level),
        };
        return new(standard.Log + Expr.Log(Slope(x, working)) - x, standard.Cumulative);
    }

    public override double[] Start(double logRate) => [logRate, 1, .. new double[logKnots.Length - 2]];

    public override Expr[] Stretched(Expr[] working, double logFactor) => Shifted(working, -logFactor * working[1]);

    // The slope is constant outside the boundary knots, and quadratic between knots.
    public override Expr Validity(Expr[] working, double horizon)
    {
        var places = new double[(logKnots.Length - 1) * ChecksAnInterval + 1];
        for (int i = 0; i < places.Length; i++)
        {
            (int knot, int step) = Math.DivRem(i, ChecksAnInterval);
            places[i] = Math.Min(Math.Log(horizon), step == 0 ? logKnots[knot] : double.Lerp(logKnots[knot], logKnots[knot + 1], (double)step / ChecksAnInterval));
        }
        return Laws.AllPositive(Slope(places, working));
    }

    private static Expr Ones(Expr x) => Linear.Filled(x.Length, 1);

    private Expr Slope(Expr x, Expr[] working) => Linear.Combine(working.AsSpan(1), [Ones(x), .. Bends(x, rise => 3 * rise * rise)]);

    private Expr[] Bends(Expr x, Func<Expr, Expr> power)
    {
        Expr Beyond(double knot) => power(Expr.Max(x - knot, 0));
        Expr first = Beyond(logKnots[0]), last = Beyond(logKnots[^1]);
        var bends = new Expr[logKnots.Length - 2];
        for (int j = 0; j < bends.Length; j++)
        {
            double share = (logKnots[^1] - logKnots[j + 1]) / (logKnots[^1] - logKnots[0]);
            bends[j] = Beyond(logKnots[j + 1]) - share * first - (1 - share) * last;
        }
        return bends;
    }
}
