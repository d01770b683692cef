using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

/// <summary>
/// Royston and Parmar's 2002 model: a transform of survival is a natural cubic spline in log time, on flexsurv's basis.
/// </summary>
/// <param name="scale">The transform.</param>
/// <param name="logKnots">The logs of the knots, rising, the two boundary knots included.</param>
internal sealed class Spline(SplineScale scale, double[] logKnots)
    : Family("spline", "Spline", Coefficients(logKnots.Length))
{
    private const int ChecksAnInterval = 16;

    public SplineScale Scale => scale;

    public IReadOnlyList<double> LogKnots => logKnots;

    public override string Definition =>
        $"{Transform}, where x = log t, "
        + "s = gamma0 + gamma1·x + Σ gamma(j+1)·[(x − kj)₊³ − λj(x − kmin)₊³ − (1 − λj)(x − kmax)₊³] "
        + "and λj = (kmax − kj)/(kmax − kmin); "
        + $"the knots kmin to kmax are {string.Join(", ", logKnots.Select(Words.Exact))}";

    public override Parameter Effect => scale switch
    {
        SplineScale.Hazard => HazardRatio,
        SplineScale.Odds => new("oddsRatio", Link.Log),
        _ => new("probitShift", Link.Identity),
    };

    protected override int Location => 0;

    private string Transform => scale switch
    {
        SplineScale.Hazard => "S(t) = exp(−exp(s))",
        SplineScale.Odds => "S(t) = 1/(1 + exp(s))",
        _ => "S(t) = 1 − Φ(s)",
    };

    // With h₀ the standard law's hazard, h(t) = h₀(s)·(ds/dx)/t.
    public override Hazard At(Expr time, Expr[] working)
    {
        Expr x = Expr.Log(time);
        Expr level = Level(x, working);
        Hazard standard = scale switch
        {
            SplineScale.Hazard => StandardLaw.ExtremeValue(level),
            SplineScale.Odds => StandardLaw.Logistic(level),
            _ => StandardLaw.Normal(level),
        };
        return StandardLaw.Transformed(standard, logSlope: Expr.Log(Slope(x, working)) - x);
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
            double share = (double)step / ChecksAnInterval;
            double place = step == 0 ? logKnots[knot] : double.Lerp(logKnots[knot], logKnots[knot + 1], share);
            places[i] = Math.Min(Math.Log(horizon), place);
        }
        return Laws.AllPositive(Slope(places, working));
    }

    // Each is nearly collinear with the others, so a large standard error says nothing of the curve.
    private static Parameter[] Coefficients(int count) =>
        [.. Enumerable.Range(0, count).Select(i => new Parameter($"gamma{i}", Link.Identity, double.PositiveInfinity))];

    private static Expr Ones(Expr x) => Linear.Filled(x.Length, 1);

    private Expr Level(Expr x, Expr[] working)
    {
        Expr intercept = working[0];
        Expr[] basis = [x, .. Bends(x, rise => rise * rise * rise)];
        if (intercept.Length == 1)
            return Linear.Combine(working, [Ones(x), .. basis]);

        // With covariates the intercept differs by patient, and cannot join the one pass.
        return Linear.Combine(working.AsSpan(1), basis) + intercept;
    }

    private Expr Slope(Expr x, Expr[] working) =>
        Linear.Combine(working.AsSpan(1), [Ones(x), .. Bends(x, rise => 3 * rise * rise)]);

    private Expr[] Bends(Expr x, Func<Expr, Expr> power)
    {
        Expr Beyond(double knot) => power(Expr.Max(x - knot, 0));
        Expr first = Beyond(logKnots[0]);
        Expr last = Beyond(logKnots[^1]);
        var bends = new Expr[logKnots.Length - 2];
        for (int j = 0; j < bends.Length; j++)
        {
            double lambda = (logKnots[^1] - logKnots[j + 1]) / (logKnots[^1] - logKnots[0]);
            bends[j] = Beyond(logKnots[j + 1]) - lambda * first - (1 - lambda) * last;
        }
        return bends;
    }
}
