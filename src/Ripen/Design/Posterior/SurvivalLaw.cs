using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>
/// An arm's survival times under four sets of parameters at once, one a lane. It holds scratch space, so each thread
/// needs its own.
/// </summary>
internal abstract class SurvivalLaw
{
    /// <summary>The mean survival time.</summary>
    public abstract Lanes Mean { get; }

    /// <summary>
    /// The spread of time on the scale of the location's working value: of log time, for the Weibull.
    /// </summary>
    public abstract Lanes WidthAt(Lanes spread);

    /// <summary>Takes the data, and writes rough estimates of the two parameters with their rough errors.</summary>
    public abstract void Load(ArmData data, Span<double> estimate, Span<double> error);

    public abstract void Set(Lanes spread, Lanes location);

    /// <summary>The log likelihood of the deaths and censored times, up to a constant.</summary>
    public abstract Lanes LogLikelihood();

    public abstract Lanes LogSurvival(Lanes time);

    /// <summary>A time by which log survival has fallen at least this far.</summary>
    public abstract Lanes TimeBy(Lanes logSurvival);

    /// <summary>One positive survival time.</summary>
    public abstract double Sample(double spread, double location, RandomSource random);

    public double MeanAt(double spread, double location)
    {
        Set(All(spread), All(location));
        return Mean.ToScalar();
    }
}

/// <summary>S(t) = exp(−(t/scale)^shape), whose mean is scale·Γ(1 + 1/shape).</summary>
internal sealed class WeibullSurvival : SurvivalLaw
{
    // Means beyond this overflow in later arithmetic, and only their rank matters.
    private const double LargestLogMean = 230;

    private double[] logTimes = [];
    private int count;
    private double deaths;
    private double sumOfDeathLogs;
    private Lanes shape;
    private Lanes logScale;

    public override Lanes Mean => Exp(Min(All(LargestLogMean), logScale + LogGamma(All(1) + WidthAt(shape))));

    public override Lanes WidthAt(Lanes spread) => All(1) / spread;

    public override void Load(ArmData data, Span<double> estimate, Span<double> error)
    {
        count = data.Count;
        deaths = data.Deaths;
        if (logTimes.Length < count)
            logTimes = new double[Padded(count)];
        data.Time.CopyTo(logTimes, 0);
        foreach (ref Lanes time in AsLanes(logTimes))
            time = Log(time);
        ReadOnlySpan<double> deathLogs = logTimes.AsSpan(0, data.Deaths);
        sumOfDeathLogs = Statistics.Sum(deathLogs);
        // The sd of log time is π/(shape·√6) without censoring, and 1/shape among the deaths when nearly all are
        // censored.
        double roughShape = Math.Clamp(1.1 / Math.Sqrt(Statistics.Variance(deathLogs)), 0.1, 20);
        estimate[0] = roughShape;
        estimate[1] = Statistics.Mean(data.Time) * Math.Pow(count / deaths, 1 / roughShape);
        error[0] = estimate[0] / Math.Sqrt(deaths);
        error[1] = estimate[1] / (roughShape * Math.Sqrt(deaths));
    }

    public override void Set(Lanes spread, Lanes location)
    {
        shape = spread;
        logScale = Log(location);
    }

    // log L = deaths·(log shape − shape·log scale) + shape·Σ over deaths log t − Σ over all (t/scale)^shape.
    public override Lanes LogLikelihood()
    {
        Lanes power = shape;
        Lanes offset = -shape * logScale;
        Lanes cumulativeHazard = Lanes.Zero;
        foreach (double logTime in logTimes.AsSpan(0, count))
            cumulativeHazard += Exp(MulAdd(power, All(logTime), offset));
        return (Log(power) + offset) * deaths + power * sumOfDeathLogs - cumulativeHazard;
    }

    public override Lanes LogSurvival(Lanes time) => -Exp(shape * (Log(time) - logScale));

    public override Lanes TimeBy(Lanes logSurvival) => Exp(logScale + Log(-logSurvival) / shape);

    // T = scale·E^(1/shape), for a unit exponential E.
    public override double Sample(double spread, double location, RandomSource random)
    {
        double logMultiple = Math.Log(random.Exponential()) / spread;
        return location * Math.Exp(Math.Clamp(logMultiple, -LargestLogMean, LargestLogMean));
    }
}

/// <summary>S(t) = 1 − Φ((t − mean)/sd). The deaths enter only through their mean and their sum of squares.</summary>
internal sealed class NormalSurvival : SurvivalLaw
{
    private ArmData data = new(0);
    private double meanOfDeaths;
    private double squaresOfDeaths;
    private Lanes sd;
    private Lanes mean;

    public override Lanes Mean => mean;

    public override Lanes WidthAt(Lanes spread) => spread;

    public override void Load(ArmData data, Span<double> estimate, Span<double> error)
    {
        this.data = data;
        ReadOnlySpan<double> deaths = data.Time.AsSpan(0, data.Deaths);
        meanOfDeaths = Statistics.Mean(deaths);
        squaresOfDeaths = Statistics.Variance(deaths) * (deaths.Length - 1);
        double average = Statistics.Mean(data.Time);
        double censored = 1 - (double)data.Deaths / data.Count;
        estimate[0] = Math.Max(Math.Sqrt(Statistics.Variance(data.Time)) * (1 + censored), 1e-3 * average);
        estimate[1] = average + censored * estimate[0];
        error[0] = estimate[0] / Math.Sqrt(data.Deaths);
        error[1] = error[0];
    }

    public override void Set(Lanes spread, Lanes location)
    {
        sd = spread;
        mean = location;
    }

    public override Lanes LogLikelihood()
    {
        Lanes gap = mean - All(meanOfDeaths);
        Lanes total = -Log(sd) * data.Deaths - (gap * gap * data.Deaths + All(squaresOfDeaths)) / (sd * sd * 2);
        foreach (double time in data.Time.AsSpan(data.Deaths))
            total += LogSurvival(All(time));
        return total;
    }

    public override Lanes LogSurvival(Lanes time) => LogNormalTail((time - mean) / sd);

    // 1 − Φ(z) ≤ exp(−z²/2).
    public override Lanes TimeBy(Lanes logSurvival) => MulAdd(sd, Vector256.Sqrt(logSurvival * -2), mean);

    public override double Sample(double spread, double location, RandomSource random)
    {
        double time;
        do
            time = location + spread * random.Normal();
        while (time <= 0);
        return time;
    }
}
