using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// A proposal for the whole posterior: <see cref="Patch"/>es that tile the change-point's range, each weighted by its mass. Every mode is
/// in it from the start. Patches are halved, at a time of death if they hold one, wherever much mass may lie under an uneven density.
/// </summary>
internal sealed class Patchwork
{
    private const int MostPatches = 400;

    // A patch is halved if it may add this much to the variance of the importance weights.
    private const double Tolerance = 0.004;

    private readonly double[] deaths;
    private readonly double[] lows;
    private readonly double[] cumulative;
    private readonly double[] logShares;
    private readonly List<Patch> patches;

    public Patchwork(ChangePointDensity density, Execution execution)
    {
        deaths = density.AllDeaths();
        double[] edges = FirstEdges(density.Prior.Earliest, density.Prior.Latest);
        var first = new Patch[edges.Length - 1];
        execution.For(null, first.Length, density.Copy, (i, own) => first[i] = new(own, edges[i], edges[i + 1], null));
        patches = [.. first];
        while (patches.Count < MostPatches && Refined(density, execution) is { } finer)
            patches = finer;

        (lows, cumulative, logShares) = (new double[patches.Count], new double[patches.Count], new double[patches.Count]);
        double[] shares = LogMasses();
        Special.Normalise(shares);
        double total = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            // One proposal in fifty is spread evenly, in case a mass is badly underrated.
            double share = 0.98 * shares[i] + 0.02 / shares.Length;
            (lows[i], cumulative[i], logShares[i]) = (patches[i].Low, total += share, Math.Log(share));
        }
    }

    public Patch Holding(double change) => patches[IndexOf(change)];

    /// <summary>Draws a point and returns its log density; z is scratch space.</summary>
    public double Draw(RandomSource random, Span<double> z, Span<double> point)
    {
        int i = Math.Min(Sorting.CountBelow(cumulative, random.Uniform()), patches.Count - 1);
        return logShares[i] + patches[i].Draw(random, z, point);
    }

    public double LogDensity(ReadOnlySpan<double> point, Span<double> z)
    {
        int i = IndexOf(point[^1]);
        return logShares[i] + patches[i].LogDensity(point, z);
    }

    private int IndexOf(double change) => Math.Max(0, Sorting.CountBelow(lows, change) - 1);

    // Twelve steps by the deaths and six by time, since the prior reaches where nobody dies.
    private double[] FirstEdges(double earliest, double latest)
    {
        var edges = new double[20];
        int skipped = Sorting.CountBelow(deaths, earliest), count = Sorting.CountBelow(deaths, latest) - skipped;
        for (int i = 0; i <= 6; i++)
            edges[i] = i == 6 ? latest : earliest + (latest - earliest) * i / 6;
        for (int i = 0; i <= 12; i++)
            edges[7 + i] = count == 0 ? latest : deaths[skipped + (int)((long)i * (count - 1) / 12)];
        return Sorting.Distinct(edges);
    }

    private double[] LogMasses()
    {
        var masses = new double[patches.Count];
        for (int i = 0; i < masses.Length; i++)
            masses[i] = LogHeight(i) + Math.Log(patches[i].High - patches[i].Low);
        return masses;
    }

    // A patch that the evidence rules out counts only if all are.
    private double LogHeight(int i) => i < 0 || i >= patches.Count ? double.NegativeInfinity : Math.Max(-1e12, patches[i].LogHeight - (patches[i].IsRuledOut ? 1e6 : 0));

    private List<Patch>? Refined(ChangePointDensity density, Execution execution)
    {
        double logTotal = Special.LogSumExp(LogMasses());
        var halves = new Patch?[2 * patches.Count];
        var cuts = new double[patches.Count];
        bool any = false;
        for (int i = 0; i < cuts.Length; i++)
            any |= !double.IsNaN(cuts[i] = Cut(i, logTotal));
        if (!any)
            return null;
        execution.For(null, halves.Length, density.Copy, (half, own) =>
        {
            (Patch whole, double cut) = (patches[half / 2], cuts[half / 2]);
            halves[half] = double.IsNaN(cut) ? (half % 2 == 0 ? whole : null) : half % 2 == 0 ? new(own, whole.Low, cut, whole) : new(own, cut, whole.High, whole);
        });
        return [.. halves.OfType<Patch>()];
    }

    // Where to cut a patch, or NaN to leave it. The log density jumps at each death, so it may wander by about the root of their number.
    private double Cut(int i, double logTotal)
    {
        Patch patch = patches[i];
        int first = Sorting.CountBelow(deaths, Math.BitIncrement(patch.Low)), inside = Sorting.CountBelow(deaths, patch.High) - first;
        double wander = 0.5 * Math.Sqrt(Math.Max(0, inside)), step = Math.Max(LogHeight(i - 1), LogHeight(i + 1)) - LogHeight(i);
        double highest = LogHeight(i) + Math.Max(patch.Rise, inside > 0 ? step : Math.Min(step, 3)) + wander;
        double unevenness = Math.Min(3.5, Math.Max(patch.Range, wander)), width = patch.High - patch.Low, share = width * Math.Exp(highest - logTotal);

        // The peak also drifts across a patch, which its ends need not show.
        bool coarse = share * (unevenness * unevenness / 12 + 0.03) > Tolerance && width > 1e-9 * patch.High;
        return !coarse ? double.NaN : inside > 0 ? deaths[first + inside / 2] : patch.Low + width / 2;
    }
}
