using MathNet.Numerics.Integration;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>
/// The factor that Beavers and Stamey's likelihood adds for a patient censored at time s with cost c: Pr[C > c | T >
/// s]. With Q(t) = Pr[C > c | T = t], integration by parts makes it Q(s) + ∫ Q′(t)·S(t)/S(s) dt, which needs only one
/// tail of the cost a patient.
/// </summary>
internal sealed class CostBound(SurvivalLaw survival, CostLaw cost)
{
    // The integral stops where conditional survival is e⁻¹⁶.
    private const double LastFall = 16;
    private const int MostNodes = 128;

    // The fall in log survival whose time sets the spacing of the first nodes.
    private const double FirstFall = 0.5;

    // The error allowed in the log likelihood, per root of the number of censored patients.
    private const double Tolerance = 0.001;

    // Floors that keep logarithms and ratios finite.
    private const double LeastProbability = 1e-300;
    private const double LeastSpan = 1e-200;
    private const double LeastWidthShare = 1e-12;

    private static readonly Rule[] Rules = [new(10), new(16), new(32), new(64), new(MostNodes)];

    private readonly Lanes[] nodeTimes = new Lanes[MostNodes];
    private readonly Lanes[] nodeLogs = new Lanes[MostNodes];
    private Lanes[] logTails = [];
    private int level;

    /// <summary>The sum of the factor's logs over the censored patients, at the laws' current parameters.</summary>
    public Lanes LogFactor(ArmData data) => LogFactor(data, Rules[level]);

    /// <summary>
    /// Takes the fewest nodes that agree with the next finer rule at the laws' current parameters; false if none do.
    /// </summary>
    public bool ChooseRule(ArmData data)
    {
        Lanes coarse = LogFactor(data, Rules[0]);
        for (level = 0; level < Rules.Length - 1; level++)
        {
            // An error that is the same at every point cancels from the posterior, so the limit can grow with the
            // patients' noise.
            Lanes fine = LogFactor(data, Rules[level + 1]);
            double limit = Tolerance * Math.Sqrt(1 + data.Count - data.Deaths);
            if (Vector256.LessThanAll(Vector256.Abs(fine - coarse), All(limit)))
                return true;
            coarse = fine;
        }
        return false;
    }

    private Lanes LogFactor(ArmData data, Rule rule)
    {
        ReadOnlySpan<double> times = data.Time.AsSpan(data.Deaths);
        ReadOnlySpan<double> costs = data.Cost.AsSpan(data.Deaths);
        if (logTails.Length < times.Length)
            logTails = new Lanes[data.Count];
        cost.LogTails(times, costs, logTails);
        Lanes total = Lanes.Zero;
        for (int i = 0; i < times.Length; i++)
            total += Log(Max(All(LeastProbability), Exp(logTails[i]) + Integral(All(times[i]), costs[i], rule)));
        return total;
    }

    // Nodes are evenly spread in log(1 + (t − s)/w), where w is the shorter of the times over which survival and the
    // mean cost change.
    private Lanes Integral(Lanes from, double spent, Rule rule)
    {
        Lanes logAlive = survival.LogSurvival(from);
        Lanes end = Min(cost.TimeOf(cost.Settled(spent)), survival.TimeBy(logAlive - All(LastFall)));
        Lanes span = Max(All(LeastSpan), end - from);
        Lanes timeForCost = Vector256.Abs(cost.Mean(from) / cost.Rate);
        Lanes timeForSurvival = survival.TimeBy(logAlive - All(FirstFall)) - from;
        Lanes width = Max(span * LeastWidthShare, Min(timeForCost, timeForSurvival));
        Lanes range = Log1P(span / width);
        Lanes sum = Lanes.Zero;


        // With t = s + w·(exp(range·u) − 1) for u from 0 to 1, dt = range·w·exp(range·u)·du, and Q′(t) is cost-rate
        // times the slope of the tail in the mean. Short loops let the processor overlap the nodes' exponentials.
        double[] abscissas = rule.Abscissas;
        for (int node = 0; node < abscissas.Length; node++)
            nodeTimes[node] = MulAdd(width, Exp(range * abscissas[node]) - All(1), from);
        for (int node = 0; node < abscissas.Length; node++)
            nodeLogs[node] = survival.LogSurvival(nodeTimes[node]) + range * abscissas[node] - logAlive;
        for (int node = 0; node < abscissas.Length; node++)
            nodeLogs[node] += cost.LogTailSlope(spent, cost.Mean(nodeTimes[node]));
        for (int node = 0; node < abscissas.Length; node++)
            sum = MulAdd(Exp(nodeLogs[node]), All(rule.Weights[node]), sum);
        return sum * range * width * cost.Rate;
    }

    private sealed class Rule
    {
        public Rule(int nodes)
        {
            var rule = new GaussLegendreRule(0, 1, nodes);
            Abscissas = rule.Abscissas;
            Weights = rule.Weights;
        }

        public double[] Abscissas { get; }

        public double[] Weights { get; }
    }
}
