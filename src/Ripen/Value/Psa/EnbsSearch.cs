namespace Ripen.Value;

/// <summary>
/// Searches between the listed sizes of a study for the greatest expected net benefit of sampling (ENBS). Each size
/// costs a simulation, and near its peak the ENBS is flatter than the simulation's noise. So the search only narrows
/// the gaps that could hide a better size, and then takes one step to the top of a parabola.
/// </summary>
internal sealed class EnbsSearch
{
    // The greatest ratio of neighbouring sizes across which a parabola describes the ENBS well.
    private const double WidestRatio = 2.5;

    // A size within this share of one already tried differs from it by less than the noise.
    private const double Resolution = 0.05;
    private const int MostSplits = 8;

    private readonly Func<int, ResearchWorth> worthOf;
    private readonly List<int> sizes = [];
    private readonly List<ResearchWorth> worths = [];
    private readonly int step;

    // Added to sizes before their ratio is taken, so that a list may start at zero.
    private readonly double offset;

    private EnbsSearch(IReadOnlyList<int> listed, Func<int, ResearchWorth> worthOf, int step)
    {
        this.worthOf = worthOf;
        this.step = step;
        offset = listed.Count > 1 && listed[0] == 0 ? listed[1] / 4.0 : 0;
        for (int k = 0; k < listed.Count; k++)
            Try(listed[k]);
    }

    /// <summary>The best size found, from the smallest listed to the largest.</summary>
    /// <param name="listed">One size or more, rising. The first may be zero.</param>
    /// <param name="worthOf">Called once for each listed size, and then for at most nine others.</param>
    /// <param name="step">Every further size is a multiple of this, such as the number of arms.</param>
    public static int BestSize(IReadOnlyList<int> listed, Func<int, ResearchWorth> worthOf, int step = 1)
    {
        var search = new EnbsSearch(listed, worthOf, step);
        for (int split = 0; split < MostSplits; split++)
        {
            if (search.MiddleOfMostPromisingGap() is not { } middle)
                break;
            search.Try(middle);
        }
        if (search.TopOfParabola() is { } top)
            search.Try(top);
        return search.sizes[search.Best()];
    }

    private void Try(int size)
    {
        int index = 0;
        while (index < sizes.Count && sizes[index] < size)
            index++;
        sizes.Insert(index, size);
        worths.Insert(index, worthOf(size));
    }

    private int Best()
    {
        int best = 0;
        for (int k = 1; k < sizes.Count; k++)
        {
            if (worths[k].Enbs > worths[best].Enbs)
                best = k;
        }
        return best;
    }

    // Where benefit and cost are monotone across a gap, no size in it can beat
    //   bound = the greater benefit of its two ends − the lesser cost.
    // This finds a peak that is not beside the best size so far, as when small studies are worth next to nothing.
    private int? MiddleOfMostPromisingGap()
    {
        int? chosen = null;
        double highestBound = worths[Best()].Enbs;
        for (int k = 1; k < sizes.Count; k++)
        {
            double low = sizes[k - 1] + offset;
            double high = sizes[k] + offset;
            bool needsMiddle = high > WidestRatio * low || sizes.Count == 2;
            int middle = Rounded(Math.Sqrt(low * high) - offset);
            double benefit = Math.Max(worths[k - 1].Benefit, worths[k].Benefit);
            double bound = benefit - Math.Min(worths[k - 1].Cost, worths[k].Cost);
            if (needsMiddle && IsNew(middle) && bound >= highestBound)
            {
                chosen = middle;
                highestBound = bound;
            }
        }
        return chosen;
    }

    // Through the best size and its neighbours, in x = √size, where a cost per patient is exactly quadratic.
    // With divided differences f[x₀, x₁] and f[x₀, x₁, x₂], the top is at (x₀ + x₁ − f[x₀, x₁] / f[x₀, x₁, x₂]) / 2.
    private int? TopOfParabola()
    {
        if (sizes.Count < 3)
            return null;
        int middle = Math.Clamp(Best(), 1, sizes.Count - 2);
        double x0 = Math.Sqrt(sizes[middle - 1]);
        double x1 = Math.Sqrt(sizes[middle]);
        double x2 = Math.Sqrt(sizes[middle + 1]);
        double slopeBelow = (worths[middle].Enbs - worths[middle - 1].Enbs) / (x1 - x0);
        double slopeAbove = (worths[middle + 1].Enbs - worths[middle].Enbs) / (x2 - x1);
        double curvature = (slopeAbove - slopeBelow) / (x2 - x0);
        double top = (x0 + x1 - slopeBelow / curvature) / 2;
        if (!(curvature < 0 && top > x0 && top < x2))
            return null;
        int size = Rounded(top * top);
        return IsNew(size) ? size : null;
    }

    private bool IsNew(int size) =>
        size > sizes[0] && size < sizes[^1] && !sizes.Exists(tried => Math.Abs(size - tried) <= Resolution * tried);

    // Two significant digits, since more would claim a precision that the search lacks.
    private int Rounded(double size)
    {
        double unit = size < 100 ? 1 : Math.Pow(10, Math.Floor(Math.Log10(size)) - 1);
        double round = unit * Math.Round(size / unit);
        return step * (int)Math.Round(round / step);
    }
}
