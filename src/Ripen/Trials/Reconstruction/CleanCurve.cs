using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>A change made to one digitised point.</summary>
/// <param name="Point">Its place among the points as given, from 0.</param>
/// <param name="Reason">What was wrong with it.</param>
/// <param name="Time">Its new time; NaN if it was left out.</param>
/// <param name="Survival">Its new survival, as a proportion.</param>
internal sealed record PointRepair(int Point, string Reason, double Time, double Survival);

/// <summary>
/// A digitised curve made into one that could be a Kaplan-Meier curve: times rising from 0, and survival falling from
/// 1.
/// </summary>
internal sealed class CleanCurve
{
    // A digitiser's error is a few pixels. A point further than this from its neighbours lies on something else.
    private const double StrayGap = 0.05;

    // Points closer than this share of the time axis were meant to be one above the other.
    private const double SameTime = 0.005;

    // A curve that reaches above this is in percentages.
    private const double LargestProportion = 2;

    // Limits on a curve that starts near full survival at time 0 and falls, beyond any digitiser's error.
    private const double AxisError = 0.1;
    private const double LowestStart = 0.7;
    private const double LargestRise = 0.02;

    private readonly PublishedCurve curve;
    private readonly double[] times;
    private readonly double[] survival;

    public CleanCurve(PublishedCurve curve, List<Note> notes)
    {
        this.curve = curve;
        times = [.. curve.Times];
        survival = [.. curve.Survival];
        bool arePaired = times.Length == survival.Length && times.Length >= 2;
        bool areFinite = times.All(double.IsFinite) && survival.All(double.IsFinite);
        if (!arePaired || !areFinite || !(times.Max() > 0))
        {
            throw Error(
                "needs two points or more, each with a finite time and survival, and one of them after time 0.");
        }
        Scale = survival.Max() > LargestProportion ? 100 : 1;
        for (int i = 0; i < survival.Length; i++)
            survival[i] /= Scale;
        int[] order = InOrder();
        CheckShape(order);
        if (Scale > 1)
            notes.Add(Note.Assumption($"The curve of \"{Mention.Name(curve.Arm)}\" is read as percentages."));
        int unsorted = times.Skip(1).Where((time, i) => time < times[i]).Count();
        if (unsorted > 0)
        {
            notes.Add(Note.Repair($"The curve of \"{Mention.Name(curve.Arm)}\" is sorted by time: "
                + $"{Words.Count(unsorted, "point")} came after a later one."));
        }
        Bound(order);
        SwapCorners(order);
        order = WithoutStrays(order);
        MakeFalling(order);
        foreach (IGrouping<string, PointRepair> kind in Repairs.GroupBy(repair => repair.Reason))
        {
            string points = Words.Count(kind.Count(), "point");
            notes.Add(Note.Repair($"The curve of \"{Mention.Name(curve.Arm)}\": {points} {kind.Key}."));
        }
        // Where a step's top and foot share a time, the foot is the curve's value.
        bool IsLastAtItsTime(int i) => i + 1 == order.Length || times[order[i + 1]] > times[order[i]];
        int[] feet = [.. order.Where((point, i) => times[point] > 0 && IsLastAtItsTime(i))];
        Times = [0, .. feet.Select(point => times[point])];
        Survival = [1, .. feet.Select(point => survival[point])];
    }

    public double[] Times { get; }

    public double[] Survival { get; }

    /// <summary>What the points as given call full survival: 1 or 100.</summary>
    public double Scale { get; }

    public List<PointRepair> Repairs { get; } = [];

    private InputException Error(string problem) => new($"The curve of \"{curve.Arm}\" {problem}");

    private int[] InOrder() =>
        [.. Enumerable.Range(0, times.Length).OrderBy(i => times[i]).ThenByDescending(i => survival[i])];

    private void CheckShape(int[] order)
    {
        double top = survival.Max();
        double bottom = survival.Min();
        double[] sorted = [.. order.Select(point => survival[point])];
        double early = Statistics.Mean(sorted.AsSpan(0, sorted.Length / 2));
        double late = Statistics.Mean(sorted.AsSpan(sorted.Length / 2));
        if (late > early + LargestRise)
            throw Error("rises with time. If it shows cumulative incidence, give 1 minus each value.");
        if (top is > 1 + AxisError or < LowestStart || bottom < -AxisError || times.Min() < -AxisError * times.Max())
        {
            throw Error($"has survival from {Words.Number(top * Scale)} to {Words.Number(bottom * Scale)} "
                + $"at times from {Words.Number(times.Min())} to {Words.Number(times.Max())}. "
                + "It must start near time 0 and near 1, or 100%. "
                + "Check the digitiser's axes, and that time comes before survival.");
        }
    }

    private void Bound(int[] order)
    {
        foreach (int point in order)
        {
            Repair(point, "at a negative time moved to time 0", Math.Max(0, times[point]), survival[point]);
            Repair(point, "above 1 lowered to 1", times[point], Math.Min(1, survival[point]));
            Repair(point, "below 0 raised to 0", times[point], Math.Max(0, survival[point]));
            Repair(point, "at time 0 raised to 1", times[point], times[point] == 0 ? 1 : survival[point]);
        }
    }

    // A step's foot is often clicked a pixel before its top. Levelling the two would put off half the step until the
    // next one.
    private void SwapCorners(int[] order)
    {
        const int Furthest = 8;
        double[] sorted = [.. order.Select(point => times[point])];
        double near = SameTime * sorted[^1];
        for (int i = 1; i < order.Length; i++)
        {
            for (int j = i; j > Math.Max(0, i - Furthest); j--)
            {
                bool rises = survival[order[j]] > survival[order[j - 1]];
                bool isSameStep = sorted[i] - sorted[j - 1] < near;
                if (!rises || !isSameStep)
                    break;
                (order[j], order[j - 1]) = (order[j - 1], order[j]);
            }
        }
        for (int i = 0; i < order.Length; i++)
            Repair(order[i], "on a step put in order with the neighbours", sorted[i], survival[order[i]]);
    }

    // Two neighbours must both disagree, since one alone may be the stray.
    private int[] WithoutStrays(int[] order)
    {
        List<int> kept = [];
        for (int i = 0; i < order.Length; i++)
        {
            double value = survival[order[i]];
            bool low = i + 2 < order.Length
                && value < Math.Min(survival[order[i + 1]], survival[order[i + 2]]) - StrayGap;
            bool high = kept.Count >= 2 && value > Math.Max(survival[kept[^1]], survival[kept[^2]]) + StrayGap;
            if (low || high)
                Repairs.Add(new(order[i], "far from the neighbours left out", double.NaN, double.NaN));
            else
                kept.Add(order[i]);
        }
        return [.. kept];
    }

    // Pools adjacent violators, which gives the nearest falling curve. A running minimum would follow the noise down
    // and invent deaths.
    private void MakeFalling(int[] order)
    {
        double[] means = new double[order.Length];
        int[] sizes = new int[order.Length];
        int blocks = 0;
        foreach (int point in order)
        {
            means[blocks] = survival[point];
            sizes[blocks] = 1;
            for (; blocks > 0 && means[blocks] > means[blocks - 1]; blocks--)
            {
                sizes[blocks - 1] += sizes[blocks];
                means[blocks - 1] += (means[blocks] - means[blocks - 1]) * sizes[blocks] / sizes[blocks - 1];
            }
            blocks++;
        }
        int first = 0;
        for (int block = 0; block < blocks; block++)
        {
            foreach (int point in order.AsSpan(first, sizes[block]))
                Repair(point, "on a rise levelled with the neighbours", times[point], means[block]);
            first += sizes[block];
        }
    }

    private void Repair(int point, string reason, double time, double value)
    {
        if (time == times[point] && value == survival[point])
            return;
        times[point] = time;
        survival[point] = value;
        Repairs.Add(new(point, reason, time, value));
    }
}
