using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>
/// The part of an arm's backlog that an endpoint with a later cut has already shown, and which must not teach twice.
/// The deaths of those months are counted, and are among the backlog's events. So in a draw that expects more deaths
/// than were seen, the backlog has fewer events than its own curve expects, and less of it is left to chance.
/// </summary>
/// <param name="Ratios">For each draw, the ratio of the hazard in the backlog to that of the drawn curve.</param>
/// <param name="Share">The share of the chance variation in the number of events that those ratios account for.</param>
internal sealed record KnownBacklog(float[] Ratios, double Share)
{
    // Endpoints that are nearly one and the same leave too little spread to regress on.
    private const double MostCorrelation = 0.9;
    private const double LeastGain = 1e-6;

    /// <summary>Finds it from how the two endpoints' draws vary together.</summary>
    /// <param name="behind">The arm's draws of the endpoint with the backlog.</param>
    /// <param name="current">Its draws of the endpoint with the latest cut.</param>
    /// <param name="typical">A batch with the backlog.</param>
    /// <param name="atRisk">How many were at risk at the earlier cut.</param>
    public static KnownBacklog Of(DrawBlock behind, DrawBlock current, Batch typical, int atRisk)
    {
        // Let x be the log of the backlog's cumulative hazard, and y that of the other endpoint so far, standardised,
        // with the correlation r. Then x − r·(y − r·x)/(1 − r²) still follows x, and is uncorrelated with y.
        double now = typical.Start - typical.Delay;
        double[] logGains = LogGains(behind, typical.Start, now);
        (double[] x, double spread) = Standardised(logGains);
        (double[] y, _) = Standardised(LogGains(current, 0, now));
        double r = Math.Clamp(Simd.Dot(x, y) / x.Length, -MostCorrelation, MostCorrelation);
        var ratios = new float[x.Length];
        for (int draw = 0; draw < ratios.Length; draw++)
            ratios[draw] = (float)Math.Exp(-spread * r * (y[draw] - r * x[draw]) / (1 - r * r));

        // With d events, chance gives the log of the hazard the variance 1/d.
        double events = atRisk * (1 - Math.Exp(-Math.Exp(Statistics.Mean(logGains))));
        double varianceOfLogRatio = spread * spread * r * r / (1 - r * r);
        return new(ratios, Math.Min(1, events * varianceOfLogRatio));
    }

    private static double[] LogGains(DrawBlock draws, double from, double to)
    {
        CurveReader reader = draws.Readers([from, to])();
        var gains = new double[draws.Count];
        for (int draw = 0; draw < gains.Length; draw++)
        {
            reader.Read(draw);
            ReadOnlySpan<double> cumulative = reader.Cumulative(0);
            gains[draw] = Math.Log(Math.Max(LeastGain, Cohort.Gain(cumulative[0], cumulative[1])));
        }
        return gains;
    }

    private static (double[] Values, double Spread) Standardised(double[] values)
    {
        const double LeastSpread = 1e-9;
        double mean = Statistics.Mean(values);
        double spread = Math.Sqrt(Statistics.SquaresAbout(values, mean) / values.Length);
        return (Array.ConvertAll(values, value => spread > LeastSpread ? (value - mean) / spread : 0), spread);
    }
}
