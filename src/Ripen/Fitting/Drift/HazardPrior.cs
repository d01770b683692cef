using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// The prior of the log hazard that the arms share, for one stage of disease and kind of endpoint. With
/// u = log(time / the end of the data),
///   log hazard = level + walk(u) + jitter + slope·u + bend·u²                 up to u = 0,
///   log hazard = level + walk(u) + jitter + (trend + carry·slope)·u           up to the end of the checked range,
/// after which that last term stops, and a fresh trend with mean 0 takes over. All the terms are normal and
/// independent.
/// </summary>
internal sealed record HazardPrior
{
    /// <summary>
    /// A trial is calm or lively, with equal odds: its walk, jitter and trend vary by so much less or more.
    /// </summary>
    public const int Tempers = 2;

    // The level is left to the data: its standard deviation about the log of the crude rate.
    private const double LevelSd = 3;

    /// <summary>The mean of the slope with which the data end.</summary>
    public double Slope { get; init; }

    public double SlopeSd { get; init; }

    /// <summary>The mean of the bend; below 0, the hazard starts low.</summary>
    public double Bend { get; init; }

    public double BendSd { get; init; }

    /// <summary>The share of the last slope, less its mean, that goes on.</summary>
    public double Carry { get; init; }

    /// <summary>The mean of the trend, for a trial with the typical event rate and length.</summary>
    public double Trend { get; init; }

    public double TrendSd { get; init; }

    /// <summary>What the trend gains for each unit of the log event rate.</summary>
    public double TrendByRate { get; init; }

    /// <summary>What the trend gains for each unit of the log length of the data.</summary>
    public double TrendByLength { get; init; }

    /// <summary>The log of the typical number of events for each year at risk.</summary>
    public double TypicalLogRate { get; init; }

    /// <summary>The log of the typical length of the data, in years.</summary>
    public double TypicalLogLength { get; init; }

    /// <summary>The standard deviation of the walk over one unit of u, after the end of the data.</summary>
    public double Walk { get; init; }

    /// <summary>The same, just before the end of the data.</summary>
    public double WalkBefore { get; init; }

    /// <summary>Before the end of the data, the walk's variance grows as exp(−roughening·u).</summary>
    public double Roughening { get; init; }

    /// <summary>
    /// The standard deviation of each cell's own noise, as when visits bunch progressions, at one year.
    /// </summary>
    public double Jitter { get; init; }

    /// <summary>The jitter goes as time to the power of minus this, since later cells span more visits.</summary>
    public double JitterDecay { get; init; }

    /// <summary>
    /// The ratio of a lively trial's standard deviations to the typical ones, and of those to a calm one's.
    /// </summary>
    public double Liveliness { get; init; }

    /// <summary>
    /// The mean of the trend for this trial. Beyond the trials that it was learnt from, it stays level.
    /// </summary>
    public double TrendFor(TrialScale scale)
    {
        const double RateRange = 1.5;
        const double LengthRange = 1;
        double rate = Math.Clamp(scale.LogRate - TypicalLogRate, -RateRange, RateRange);
        double length = Math.Clamp(scale.LogLength - TypicalLogLength, -LengthRange, LengthRange);
        return Trend + TrendByRate * rate + TrendByLength * length;
    }

    /// <summary>The factor on the standard deviations of a calm trial (0) or a lively one (1).</summary>
    public double FactorOf(int temper) => temper == 0 ? 1 / Liveliness : Liveliness;

    /// <summary>The mean log hazard in each cell, for each year at risk.</summary>
    public double[] Mean(TrialScale scale)
    {
        double trend = TrendFor(scale);
        return Array.ConvertAll(DriftCells.Middles, u =>
            scale.LogRate + (u < 0 ? Slope * u + Bend * u * u : trend * Math.Min(u, DriftCells.Checked)));
    }

    /// <summary>The covariance of the log hazards in so many of the first cells.</summary>
    public Matrix Covariance(TrialScale scale, int temper, int cells)
    {
        double factor = FactorOf(temper);
        var covariance = new Matrix(cells, cells);
        AddTerm(static _ => LevelSd);
        AddTerm(u => SlopeSd * (u < 0 ? u : Carry * Math.Min(u, DriftCells.Checked)));
        AddTerm(u => u < 0 ? BendSd * u * u : 0);
        AddTerm(u => factor * TrendSd * Math.Clamp(u, 0, DriftCells.Checked));
        AddTerm(u => factor * TrendSd * Math.Max(0, u - DriftCells.Checked));

        // Two cells on one side of u = 0 share the walk as far as the nearer of them.
        for (int near = 0; near < cells; near++)
        {
            double u = DriftCells.Middles[near];
            double variance = factor * factor * WalkVariance(u);
            int outwards = Math.Sign(u);
            for (int far = near + outwards; far >= 0 && far < cells; far += outwards)
            {
                covariance[near, far] += variance;
                covariance[far, near] += variance;
            }
            double jitter = factor * JitterAt(u, scale);
            covariance[near, near] += variance + jitter * jitter;
        }
        return covariance;

        // One standard normal variable, times this function of u.
        void AddTerm(Func<double, double> shape)
        {
            var values = new double[cells];
            for (int cell = 0; cell < cells; cell++)
                values[cell] = shape(DriftCells.Middles[cell]);
            for (int cell = 0; cell < cells; cell++)
                Simd.AddScaled(covariance.Row(cell), values[cell], values);
        }
    }

    // The integral of the walk's variance from 0 to u.
    private double WalkVariance(double u) =>
        u < 0 ? WalkBefore * WalkBefore * (Math.Exp(-Roughening * u) - 1) / Roughening : Walk * Walk * u;

    // It grows no further before the first visits, and there is none past the checked range.
    private double JitterAt(double u, TrialScale scale)
    {
        const double LogYearsToFirstVisit = -2;
        double logYears = Math.Max(u + scale.LogLength, LogYearsToFirstVisit);
        return u > DriftCells.Checked ? 0 : Jitter * Math.Exp(-JitterDecay * logYears);
    }
}

/// <summary>The two facts about a trial on which the prior is conditional. Neither tells the arms apart.</summary>
/// <param name="LogRate">The log of its events for each year at risk, over all arms.</param>
/// <param name="LogLength">The log of the years to the end of its data.</param>
internal sealed record TrialScale(double LogRate, double LogLength);
