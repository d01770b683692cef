using System.Runtime.InteropServices;
using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>
/// An arm's total costs given survival, under four sets of parameters at once. It holds scratch space, so each thread
/// needs its own.
/// </summary>
internal abstract class CostLaw
{
    /// <summary>A normal deviate beyond which the tail, 2e-8, is too small to matter.</summary>
    protected const double FarDeviate = 5.5;

    public Lanes Rate { get; private set; }

    protected Lanes Start { get; private set; }

    /// <summary>Takes the data, and writes rough estimates of the three parameters with their rough errors.</summary>
    public abstract void Load(ArmData data, int count, Span<double> estimate, Span<double> error);

    public void Set(Lanes dispersion, Lanes start, Lanes rate)
    {
        Start = start;
        Rate = rate;
        Disperse(dispersion);
    }

    /// <summary>The mean cost of a patient who lives this long.</summary>
    public Lanes Mean(Lanes time) => MulAdd(Rate, time, Start);

    /// <summary>The time at which the mean cost is this.</summary>
    public Lanes TimeOf(Lanes mean) => (mean - Start) / Rate;

    /// <summary>The log likelihood of the loaded costs, up to a constant.</summary>
    public abstract Lanes LogLikelihood();

    /// <summary>For each patient, log Pr[C > cost] given death at that patient's time.</summary>
    public abstract void LogTails(ReadOnlySpan<double> times, ReadOnlySpan<double> costs, Span<Lanes> logTails);

    /// <summary>The log of the derivative of Pr[C > cost] in the mean.</summary>
    public abstract Lanes LogTailSlope(double cost, Lanes mean);

    /// <summary>The mean cost past which longer survival no longer changes Pr[C > cost].</summary>
    public abstract Lanes Settled(double cost);

    /// <summary>One positive total cost.</summary>
    public abstract double Sample(double dispersion, double mean, RandomSource random);

    /// <summary>The part of a total cost that has been spent when only this much of its mean has.</summary>
    public abstract double SoFar(double total, double meanSoFar, double mean);

    protected abstract void Disperse(Lanes dispersion);
}

/// <summary>Costs that are their mean times a factor with mean 1 and variance 1/cost-shape.</summary>
internal abstract class ScaledCost : CostLaw
{
    /// <summary>Keeps simulated and censored costs off zero, where their logs fail.</summary>
    protected const double Least = 1e-200;

    protected ArmData Data { get; private set; } = new(0);

    protected double[] LogCosts { get; private set; } = [];

    protected int Count { get; private set; }

    protected double SumOfLogs { get; private set; }

    public override void Load(ArmData data, int count, Span<double> estimate, Span<double> error)
    {
        Data = data;
        Count = count;
        if (LogCosts.Length < data.Count)
            LogCosts = new double[Padded(data.Count)];
        data.Cost.CopyTo(LogCosts, 0);
        foreach (ref Lanes cost in AsLanes(LogCosts))
            cost = Log(cost);
        SumOfLogs = Statistics.Sum(LogCosts.AsSpan(0, count));
        double half = Statistics.Mean(data.Cost.AsSpan(0, count)) / 2;
        estimate[0] = 2;
        estimate[1] = half;
        estimate[2] = half / Statistics.Mean(data.Time.AsSpan(0, count));
        for (int i = 0; i < 3; i++)
            error[i] = estimate[i] / Math.Sqrt(count);
    }

    public override double SoFar(double total, double meanSoFar, double mean) =>
        Math.Max(Least, total * meanSoFar / mean);
}

/// <summary>
/// Costs that are gamma with shape a and mean μ = cost-start + cost-rate·T (Beavers and Stamey 2018).
/// </summary>
internal sealed class GammaCost : ScaledCost
{
    // One logarithm serves the product of this many means.
    private const int Group = 8;

    private Lanes shape;
    private Lanes logConstant;

    // log L = n·(a·log a − log Γ(a)) + a·Σ (log c − c/μ − log μ), without the constant −Σ log c.
    public override Lanes LogLikelihood()
    {
        ReadOnlySpan<double> times = Data.Time.AsSpan(0, Count);
        ReadOnlySpan<double> costs = Data.Cost.AsSpan(0, Count);
        Lanes sum = Lanes.Zero;
        for (int first = 0; first < times.Length; first += Group)
        {
            Lanes product = All(1);
            int end = Math.Min(first + Group, times.Length);
            for (int i = first; i < end; i++)
            {
                Lanes mean = Mean(All(times[i]));
                product *= mean;
                sum += All(costs[i]) / mean;
            }
            sum += Log(product);
        }
        return logConstant * Count + shape * (All(SumOfLogs) - sum);
    }

    // The incomplete gamma function takes one shape at a time, so here the lanes run over patients.
    public override void LogTails(ReadOnlySpan<double> times, ReadOnlySpan<double> costs, Span<Lanes> logTails)
    {
        Lanes root = Vector256.Sqrt(shape);
        for (int i = 0; i < times.Length; i++)
            logTails[i] = Log(All(Math.Max(Least, costs[i])) / Mean(All(times[i]))) * root;
        Span<double> cells = MemoryMarshal.Cast<Lanes, double>(logTails[..times.Length]);
        for (int lane = 0; lane < Width; lane++)
        {
            var law = new LogGammaLaw(1 / root[lane]);
            for (int first = lane; first < cells.Length; first += Width * Width)
            {
                int last = cells.Length - Width + lane;
                Lanes deviates = Vector256.Create(
                    cells[first],
                    cells[Math.Min(first + Width, last)],
                    cells[Math.Min(first + 2 * Width, last)],
                    cells[Math.Min(first + 3 * Width, last)]);
                Lanes tails = law.LogTail(deviates);
                for (int i = 0; i < Width && first + i * Width <= last; i++)
                    cells[first + i * Width] = tails[i];
            }
        }
    }

    // With r = c/μ, the slope of Pr[C > c] in μ is aᵃ·rᵃ·exp(−a·r) / (Γ(a)·μ).
    public override Lanes LogTailSlope(double cost, Lanes mean)
    {
        Lanes factor = All(Math.Max(Least, cost)) / mean;
        return logConstant + shape * (Log(factor) - factor) - Log(mean);
    }

    // Chernoff's bound on the lower tail of the factor's log.
    public override Lanes Settled(double cost)
    {
        const double LargestLogMultiple = 200;
        Lanes logMultiple = All(FarDeviate) / Vector256.Sqrt(shape) + All(FarDeviate * FarDeviate / 2) / shape;
        return Exp(Min(All(LargestLogMultiple), logMultiple)) * cost;
    }

    public override double Sample(double dispersion, double mean, RandomSource random) =>
        Math.Max(Least, mean * random.Gamma(dispersion) / dispersion);

    protected override void Disperse(Lanes dispersion)
    {
        shape = dispersion;
        logConstant = dispersion * Log(dispersion) - LogGamma(dispersion);
    }
}

/// <summary>
/// Log-normal costs with the gamma's mean and variance: log(C/μ) is normal with variance σ² = log(1 + 1/cost-shape) and
/// mean −σ²/2. So z = log(c/μ)/σ + σ/2 is standard normal, and log L = −n·log σ − Σ z²/2.
/// </summary>
internal sealed class LogNormalCost : ScaledCost
{
    private Lanes sdLog;
    private Lanes logSdLog;

    public override Lanes LogLikelihood()
    {
        Lanes squares = Lanes.Zero;
        for (int i = 0; i < Count; i++)
        {
            Lanes z = Deviate(All(LogCosts[i]) - Log(Mean(All(Data.Time[i]))));
            squares = MulAdd(z, z, squares);
        }
        return -logSdLog * Count - squares * 0.5;
    }

    public override void LogTails(ReadOnlySpan<double> times, ReadOnlySpan<double> costs, Span<Lanes> logTails)
    {
        for (int i = 0; i < times.Length; i++)
            logTails[i] = LogNormalTail(Deviate(costs[i], Mean(All(times[i]))));
    }

    public override Lanes LogTailSlope(double cost, Lanes mean)
    {
        Lanes z = Deviate(cost, mean);
        return z * z * -0.5 - All(Special.LogSqrt2Pi) - Log(sdLog * mean);
    }

    public override Lanes Settled(double cost) => Exp(sdLog * MulAdd(sdLog, All(0.5), All(FarDeviate))) * cost;

    public override double Sample(double dispersion, double mean, RandomSource random)
    {
        double sd = SdLog(All(dispersion)).ToScalar();
        return Math.Max(Least, mean * Math.Exp(sd * (random.Normal() - sd / 2)));
    }

    protected override void Disperse(Lanes dispersion)
    {
        sdLog = SdLog(dispersion);
        logSdLog = Log(sdLog);
    }

    private static Lanes SdLog(Lanes shape) => Vector256.Sqrt(Log1P(All(1) / shape));

    private Lanes Deviate(double cost, Lanes mean) => Deviate(Log(All(Math.Max(Least, cost)) / mean));

    private Lanes Deviate(Lanes logFactor) => MulAdd(sdLog, All(0.5), logFactor / sdLog);
}

/// <summary>Normal costs about the line cost-start + cost-rate·T, whose least-squares fit is sufficient.</summary>
internal sealed class NormalCost : CostLaw
{
    private double count;
    private double meanTime;
    private double meanCost;
    private double timeSquares;
    private double slope;
    private double residualSquares;
    private Lanes sd;
    private Lanes logSd;

    public override void Load(ArmData data, int count, Span<double> estimate, Span<double> error)
    {
        ReadOnlySpan<double> times = data.Time.AsSpan(0, count);
        ReadOnlySpan<double> costs = data.Cost.AsSpan(0, count);
        this.count = count;
        meanTime = Statistics.Mean(times);
        meanCost = Statistics.Mean(costs);
        double products = 0;
        for (int i = 0; i < count; i++)
            products += (times[i] - meanTime) * (costs[i] - meanCost);
        timeSquares = Statistics.Variance(times) * (count - 1);
        slope = timeSquares > 0 ? products / timeSquares : 0;
        double costSquares = Statistics.Variance(costs) * (count - 1);
        residualSquares = Math.Max(0, costSquares - slope * products);

        // The first guess at the sd stays above zero even where the costs lie on a line, or are all equal.
        double leastSd = 1e-6 * (1 + Math.Abs(meanCost));
        estimate[0] = Math.Sqrt((residualSquares + costSquares / count) / count) + leastSd;
        estimate[1] = meanCost - slope * meanTime;
        estimate[2] = slope;
        error[0] = estimate[0] / Math.Sqrt(count);
        error[1] = error[0];
        error[2] = error[1] / meanTime;
    }

    // The squares about any line are those about the least-squares line, plus the gaps between the two lines' heights
    // and slopes.
    public override Lanes LogLikelihood()
    {
        Lanes height = Mean(All(meanTime)) - All(meanCost);
        Lanes tilt = Rate - All(slope);
        Lanes squares = All(residualSquares) + height * height * count + tilt * tilt * timeSquares;
        return -logSd * count - squares / (sd * sd * 2);
    }

    public override void LogTails(ReadOnlySpan<double> times, ReadOnlySpan<double> costs, Span<Lanes> logTails)
    {
        for (int i = 0; i < times.Length; i++)
            logTails[i] = LogNormalTail((All(costs[i]) - Mean(All(times[i]))) / sd);
    }

    public override Lanes LogTailSlope(double cost, Lanes mean)
    {
        Lanes z = (All(cost) - mean) / sd;
        return z * z * -0.5 - All(Special.LogSqrt2Pi) - logSd;
    }

    public override Lanes Settled(double cost) =>
        All(cost) + Where(Vector256.LessThan(Rate, Lanes.Zero), -sd, sd) * FarDeviate;

    public override double Sample(double dispersion, double mean, RandomSource random)
    {
        double cost;
        do
            cost = mean + dispersion * random.Normal();
        while (cost <= 0);
        return cost;
    }

    public override double SoFar(double total, double meanSoFar, double mean) => total - (mean - meanSoFar);

    protected override void Disperse(Lanes dispersion)
    {
        sd = dispersion;
        logSd = Log(dispersion);
    }
}
