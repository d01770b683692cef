using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>
/// Inverts the Kaplan-Meier equations (Guyot, Ades, Ouwens and Welton 2012). Between two printed numbers at risk,
/// censoring is spread evenly, each step of the curve gives its deaths, and the number censored is the one that leaves
/// the next printed number at risk.
/// </summary>
internal sealed class CurveInversion(string arm, CleanCurve curve, double[] riskTimes, int[] atRisk, int? events)
{
    // Survival this low has been digitised from the axis, so the last patient may die.
    private const double Floor = 0.005;
    private const double MostTilt = 8;
    private const int TiltBisections = 20;
    private const int FewerCensoredTried = 6;
    private const int LastCountsTried = 10;
    private const double Rounding = 1e-9;

    private readonly double end = Math.Max(curve.Times[^1], atRisk[^1] > 0 ? riskTimes[^1] : 0);

    /// <summary>1 where censoring is even within each interval; above 1 it comes early, and below 1 late.</summary>
    public double Tilt { get; private set; } = 1;

    public List<Patient> Patients()
    {
        if (events is { } total && Run(null) != total)
            MatchByTilt(total);
        List<Patient> patients = [];
        Run(patients);
        return patients;
    }

    // The paper meets the total in the last interval alone, which often holds too few patients. Earlier censoring means
    // fewer deaths a step.
    private void MatchByTilt(int total)
    {
        int evenExcess = Run(null) - total;
        int leastMiss = Math.Abs(evenExcess);
        double chosen = 1;

        // Bisection of the log tilt, between no tilt and the greatest in the direction needed.
        double near = 1;
        double far = evenExcess > 0 ? MostTilt : 1 / MostTilt;
        for (int i = 0; i < TiltBisections; i++)
        {
            Tilt = Math.Sqrt(near * far);
            int excess = Run(null) - total;
            int miss = Math.Abs(excess);
            bool isGentler = Math.Abs(Math.Log(Tilt)) < Math.Abs(Math.Log(chosen));
            if (miss < leastMiss || (miss == leastMiss && isGentler))
            {
                leastMiss = miss;
                chosen = Tilt;
            }
            if (Math.Sign(excess) == Math.Sign(evenExcess))
                near = Tilt;
            else
                far = Tilt;
        }
        Tilt = chosen;
    }

    /// <summary>Works through the intervals, and returns the number of deaths.</summary>
    private int Run(List<Patient>? patients)
    {
        var state = new State(AtRisk: atRisk[0], Deaths: 0, Survival: 1, SquaredGap: 0);
        int next = 1;
        for (; next < riskTimes.Length && riskTimes[next] <= end; next++)
        {
            State before = state;
            double from = riskTimes[next - 1];
            double to = riskTimes[next];
            int left = atRisk[next];
            state = Pass(before, from, to, Censored(before, from, to, left), patients);
            // Whole deaths can make the count jump past the printed number; those over leave after the interval's last
            // point.
            double lastPoint = Math.Max(from, curve.Times[Sorting.CountBelow(curve.Times, to) - 1]);
            state = Censor(state, state.AtRisk - left, (lastPoint + to) / 2, patients);
        }
        double last = riskTimes[next - 1];
        double after = Math.BitIncrement(end);
        state = Pass(state, last, after, LastCensored(state, last, after), patients);
        return Censor(state, state.AtRisk, end, patients).Deaths;
    }

    /// <summary>
    /// The number censored between two printed numbers. Where few are at risk several counts leave the second, because
    /// the larger round deaths away; the one that follows the curve best is taken.
    /// </summary>
    private int Censored(State before, double from, double to, int left)
    {
        int most = Largest(before.AtRisk - left, count => Pass(before, from, to, count, null).AtRisk >= left);
        int chosen = most;
        int leastMiss = int.MaxValue;
        double leastGap = 0;
        for (int count = most; count >= Math.Max(0, most - FewerCensoredTried); count--)
        {
            State after = Pass(before, from, to, count, null);
            int miss = Math.Abs(after.AtRisk - left);
            if (miss < leastMiss || (miss == leastMiss && after.SquaredGap < leastGap))
            {
                chosen = count;
                leastMiss = miss;
                leastGap = after.SquaredGap;
            }
        }
        return chosen;
    }

    /// <summary>
    /// The number censored after the last printed number: at the earlier rate, or as near to that as meets the total of
    /// events.
    /// </summary>
    private int LastCensored(State state, double from, double to)
    {
        int censoredSoFar = atRisk[0] - state.AtRisk - state.Deaths;
        int usual = from > 0 ? (int)Math.Min(state.AtRisk, Math.Round(censoredSoFar * (to - from) / from)) : 0;
        if (events is null || ExcessDeaths(usual) == 0)
            return usual;

        // More censoring means fewer deaths, but rounding makes the fall uneven, so counts near the edge are all tried.
        int leastExcess = ExcessDeaths(usual) > 0 ? 1 : 0;
        int edge = Largest(state.AtRisk, count => ExcessDeaths(count) >= leastExcess);
        return Enumerable.Range(edge - LastCountsTried, 2 * LastCountsTried + 1)
            .Append(usual)
            .Where(count => count >= 0 && count <= state.AtRisk)
            .OrderBy(count => Math.Abs(ExcessDeaths(count)))
            .ThenBy(count => Math.Abs(count - usual))
            .First();

        int ExcessDeaths(int count) => Pass(state, from, to, count, null).Deaths - events.GetValueOrDefault();
    }

    /// <summary>
    /// Passes the points in [from, to) with this many censored among them. One patient stays for as long as the curve
    /// goes on.
    /// </summary>
    private State Pass(State state, double from, double to, int censored, List<Patient>? patients)
    {
        int gone = 0;
        for (int k = Sorting.CountBelow(curve.Times, from); k < curve.Times.Length; k++)
        {
            if (curve.Times[k] >= to || state.AtRisk <= 0)
                break;
            CensorUpTo(CensoredBefore(curve.Times[k]));
            state = Step(state, k, patients);
        }
        CensorUpTo(censored);
        return state;

        // Patient j of c is censored at from + (to − from)·(j/(c + 1))^tilt. These two are inverses.
        double CensoringTime(int j) => Math.Min(end, from + (to - from) * Math.Pow(j / (censored + 1.0), Tilt));

        int CensoredBefore(double time)
        {
            double j = Math.Pow((time - from) / (to - from), 1 / Tilt) * (censored + 1);
            return Math.Clamp((int)Math.Ceiling(j - Rounding) - 1, 0, censored);
        }

        void CensorUpTo(int count)
        {
            int leaving = Math.Clamp(count - gone, 0, Math.Max(0, state.AtRisk - 1));
            if (patients is not null)
            {
                for (int i = 1; i <= leaving; i++)
                    patients.Add(new(CensoringTime(gone + i), false, arm));
            }
            gone = count;
            state = state with { AtRisk = state.AtRisk - leaving };
        }
    }

    // The Kaplan-Meier step S = S before·(1 − deaths/at risk), solved for the deaths. S before is that of the rebuilt
    // curve and not of the last point, so that rounding does not build up.
    private State Step(State before, int point, List<Patient>? patients)
    {
        double published = curve.Survival[point];
        int mostDeaths = published > Floor ? before.AtRisk - 1 : before.AtRisk;
        int deaths = Math.Clamp((int)Math.Round(before.AtRisk * (1 - published / before.Survival)), 0, mostDeaths);
        patients?.AddRange(Enumerable.Repeat(new Patient(curve.Times[point], true, arm), deaths));
        double survival = before.Survival * (1 - (double)deaths / before.AtRisk);
        double gap = survival - published;
        return new(before.AtRisk - deaths, before.Deaths + deaths, survival, before.SquaredGap + gap * gap);
    }

    private State Censor(State state, int count, double time, List<Patient>? patients)
    {
        patients?.AddRange(Enumerable.Repeat(new Patient(time, false, arm), Math.Max(0, count)));
        return state with { AtRisk = state.AtRisk - Math.Max(0, count) };
    }

    /// <summary>
    /// The largest count up to a limit for which a test holds, or 0. Bisection ends where the paper's fixed-point
    /// iteration can cycle.
    /// </summary>
    private static int Largest(int most, Func<int, bool> holds)
    {
        int low = 0;
        while (low < most)
        {
            int middle = low + (most - low + 1) / 2;
            if (holds(middle))
                low = middle;
            else
                most = middle - 1;
        }
        return low;
    }

    private readonly record struct State(int AtRisk, int Deaths, double Survival, double SquaredGap);
}
