using Ripen.Numerics;
using static Ripen.Design.Parameters;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>
/// The survival and cost parameters are independent in the posterior, unless censored costs are bounds.
/// </summary>
internal enum DensityPart
{
    Survival,
    Cost,
    Whole,
}

/// <summary>
/// The log posterior density of one arm at four points at once, in coordinates that keep it close to normal. Unless
/// their priors are strong, the location is counted in widths from the mean observed time, and positive costs become
/// the mean cost at that time and the odds of its running part.
/// </summary>
internal sealed class ArmDensity
{
    // The odds of the running part of the cost are known about this many times less well than its rough estimate says.
    private const double OddsWidening = 2.5;

    private readonly Prior[] priors;
    private readonly CensoredCosts censoredCosts;
    private readonly SurvivalLaw survival;
    private readonly CostLaw cost;
    private readonly CostBound? bound;
    private ArmData data = new(0);
    private bool countsWidths;
    private bool splitsCost;
    private double pivot;
    private double logCostTime;

    public ArmDensity(AnalysisPlan plan, Prior[] priors)
    {
        this.priors = priors;
        censoredCosts = plan.CensoredCosts;
        survival = plan.Model.Survival();
        cost = plan.Model.Cost();
        bound = censoredCosts == CensoredCosts.Bound ? new(survival, cost) : null;
    }

    public bool Factorises => bound is null;

    /// <summary>The parameters at the last points evaluated.</summary>
    public Lanes[] Values { get; } = new Lanes[Count];

    /// <summary>The mean survival times at the last points evaluated.</summary>
    public Lanes MeanTime => survival.Mean;

    /// <summary>
    /// Takes an arm with at least two deaths, and writes a point near its posterior with the posterior's rough width in
    /// each coordinate.
    /// </summary>
    public void Load(ArmData data, Span<double> point, Span<double> width)
    {
        this.data = data;
        int costed = data.Costed(censoredCosts);
        survival.Load(data, point[..Dispersion], width[..Dispersion]);
        cost.Load(data, costed, point[Dispersion..], width[Dispersion..]);
        double timeWidth = survival.WidthAt(All(point[Spread])).ToScalar();
        for (int i = 0; i < Count; i++)
            point[i] = priors[i].Working(point[i], width[i], out width[i]);
        countsWidths = priors[Location].YieldsTo(width[Location]);
        bool costPriorsYield = priors[Start].YieldsTo(width[Start]) && priors[Rate].YieldsTo(width[Rate]);
        splitsCost = cost is ScaledCost && costPriorsYield;
        if (countsWidths)
        {
            // The coordinate is (location − pivot)/width of time, which hardly depends on the spread.
            pivot = priors[Location].Working(Statistics.Mean(data.Time), 1, out _);
            point[Location] = (point[Location] - pivot) / timeWidth;
            width[Location] = 1 / Math.Sqrt(data.Deaths);
        }
        if (splitsCost)
        {
            // At the mean time t, the coordinates are log(start + rate·t) and log(rate·t/start).
            logCostTime = Math.Log(Statistics.Mean(data.Time.AsSpan(0, costed)));
            double logStart = point[Start];
            double logRunning = point[Rate] + logCostTime;
            point[Start] = Special.LogSumExp(logStart, logRunning);
            point[Rate] = logRunning - logStart;
            width[Rate] *= OddsWidening;
        }
    }

    /// <summary>The log density of one part, up to a constant; −∞ where it is zero or cannot be computed.</summary>
    public Lanes Evaluate(DensityPart part, ReadOnlySpan<Lanes> point)
    {
        Lanes ofSurvival = part == DensityPart.Cost ? Lanes.Zero : Survival(point);
        Lanes ofCost = part == DensityPart.Survival ? Lanes.Zero : Cost(point);
        Lanes total = ofSurvival + ofCost;
        if (part == DensityPart.Whole && bound is not null)
            total += bound.LogFactor(data);
        return Where(Vector256.LessThan(total, All(double.PositiveInfinity)), total, All(double.NegativeInfinity));
    }

    /// <summary>
    /// Whether the posterior may run far along this coordinate. The likelihood levels off as either part of the cost
    /// nears zero, and a vague prior can put much weight there, well away from the mode.
    /// </summary>
    public bool MayPlateau(int coordinate)
    {
        if (splitsCost)
            return coordinate == Rate && (priors[Start].IsVagueInLog || priors[Rate].IsVagueInLog);
        return coordinate >= Start && priors[coordinate].IsVagueInLog;
    }

    /// <summary>
    /// Sets the precision of any integrals from these typical points; false if they cannot be made precise enough.
    /// </summary>
    public bool Calibrate(ReadOnlySpan<Lanes> points)
    {
        if (bound is null)
            return true;
        Survival(points);
        Cost(points);
        return bound.ChooseRule(data);
    }

    private Lanes Survival(ReadOnlySpan<Lanes> point)
    {
        Lanes total = Lanes.Zero;
        Lanes location = point[Location];
        Values[Spread] = priors[Spread].Value(point[Spread], ref total);
        if (countsWidths)
        {
            Lanes width = survival.WidthAt(Values[Spread]);
            location = MulAdd(location, width, All(pivot));
            total += Log(width);
        }
        Values[Location] = priors[Location].Value(location, ref total);
        survival.Set(Values[Spread], Values[Location]);
        return total + survival.LogLikelihood();
    }

    private Lanes Cost(ReadOnlySpan<Lanes> point)
    {
        Lanes total = Lanes.Zero;
        Lanes start = point[Start];
        Lanes rate = point[Rate];
        if (splitsCost)
        {
            // Back to log(start) and log(rate). This change of coordinates has Jacobian 1.
            start -= Log(All(1) + Exp(rate));
            rate += start - All(logCostTime);
        }
        Values[Dispersion] = priors[Dispersion].Value(point[Dispersion], ref total);
        Values[Start] = priors[Start].Value(start, ref total);
        Values[Rate] = priors[Rate].Value(rate, ref total);
        cost.Set(Values[Dispersion], Values[Start], Values[Rate]);
        return total + cost.LogLikelihood();
    }
}
