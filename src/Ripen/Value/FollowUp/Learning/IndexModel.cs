using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>Summaries of one series of cells, or one posterior mean: a column each, the most telling first.</summary>
/// <param name="Columns">Standardised, and padded to whole vectors.</param>
/// <param name="IsPosteriorMean">Whether it is already an estimate of the response, which needs no shrinking.</param>
internal sealed record SummarySet(float[][] Columns, bool IsPosteriorMean = false)
{
    public long Bytes => (long)sizeof(float) * Columns.Length * Columns[0].Length;
}

/// <summary>
/// The terms for a regression on many summaries. The best linear predictor of the response is an index, to which each
/// set of summaries adds a part. The model is linear in all the summaries, and bends along the index, along each part,
/// and in their products with the leading summaries. So its size grows with the number of sets, and not as a power.
/// </summary>
internal sealed class IndexModel
{
    // The sets of terms that share a penalty.
    private const int Leading = 0;
    private const int Trailing = 1;
    private const int PosteriorMean = 2;
    private const int Quadratic = 3;
    private const int Cubic = 4;
    private const int Local = 5;
    private const int Cross = 6;

    private const int LeadingSummaries = 3;
    private const int MostIndexRows = 32_768;

    // A part with a smaller share of the index's variance than this stays linear.
    private const double LeastShare = 0.01;

    // In products, a standardised variable is drawn in towards this limit, so that no few futures rule the fit.
    private const float Reach = 4;
    private const float BumpHalfWidth = 1.6f;
    private const int OutermostBump = 2;

    private readonly List<Term> terms = [];
    private readonly RegressionSpace space;

    /// <param name="sets">The summaries.</param>
    /// <param name="response">Departures from its mean, padded with zeros to whole vectors.</param>
    /// <param name="space">Working space for as many rows as there are futures, which it takes over.</param>
    public IndexModel(IReadOnlyList<SummarySet> sets, float[] response, RegressionSpace space)
    {
        this.space = space;
        space.Columns.Release();
        foreach (SummarySet set in sets)
            terms.AddRange(set.Columns.Select((column, rank) => new Term(LinearPenalty(set, rank), column)));
        List<Part> parts = PartsOfIndex(sets, response, out float[] index);
        foreach (Part part in parts)
            AddWithin(part);
        if (parts.Count > 1)
            AddBetween(parts, index);
    }

    public IReadOnlyList<Term> Terms => terms;

    /// <summary>Gives a column mean 0 and variance 1, in place, and returns the variance that it had.</summary>
    public static double Standardise(float[] column, int rows)
    {
        double mean = SingleMath.Sum(column.AsSpan(0, rows)) / rows;
        double variance = SingleMath.SumOfSquares(column.AsSpan(0, rows)) / rows - mean * mean;
        float scale = variance > 1e-12 * mean * mean ? (float)(1 / Math.Sqrt(variance)) : 0;
        foreach (ref Floats lanes in Singles.AsLanes(column))
            lanes = (lanes - Vector256.Create((float)mean)) * scale;
        return Math.Max(0, variance);
    }

    private static int LinearPenalty(SummarySet set, int rank)
    {
        if (set.IsPosteriorMean)
            return PosteriorMean;
        return rank < LeadingSummaries ? Leading : Trailing;
    }

    private List<Part> PartsOfIndex(IReadOnlyList<SummarySet> sets, float[] response, out float[] index)
    {
        int rows = space.Rows;
        var linear = new Ridge([.. terms], response, [response], Math.Min(rows, MostIndexRows), space.Blocks);
        Span<double> coefficients = linear.Coefficients.Row(0);
        index = space.Columns.Take();
        Array.Clear(index);
        List<Part> parts = [];
        foreach (SummarySet set in sets)
        {
            float[] values = space.Columns.Take();
            SingleMath.Combine(values, coefficients[..set.Columns.Length], set.Columns);
            coefficients = coefficients[set.Columns.Length..];
            SingleMath.AddScaled(index, 1, values);
            double variance = Standardise(values, rows);
            parts.Add(new(values, set.IsPosteriorMean ? [] : [.. set.Columns.Take(LeadingSummaries)], variance));
        }
        double whole = Standardise(index, rows);
        index = DrawnIn(index);
        return parts.FindAll(part => part.Variance > LeastShare * whole).ConvertAll(part =>
            part with { Values = DrawnIn(part.Values), Leading = Array.ConvertAll(part.Leading, DrawnIn) });
    }

    private void AddWithin(Part part)
    {
        AddCurve(part.Values);
        for (int k = 0; k < part.Leading.Length; k++)
        {
            float[] summary = part.Leading[k];
            terms.Add(new(Quadratic, part.Values, summary));
            terms.Add(new(Cubic, part.Values, part.Values, summary));
            for (int other = 0; other <= k && other + k < LeadingSummaries; other++)
            {
                terms.Add(new(Quadratic, summary, part.Leading[other]));
                if (k < 2)
                    terms.Add(new(Cubic, part.Values, summary, part.Leading[other]));
            }
        }
    }

    private void AddBetween(List<Part> parts, float[] index)
    {
        AddCurve(index);
        for (int p = 0; p < parts.Count; p++)
        {
            Part part = parts[p];
            terms.Add(new(Cubic, index, index, part.Values));
            foreach (float[] summary in part.Leading)
                terms.Add(new(Cross, index, summary));
            foreach (Part other in parts.Take(p))
                terms.Add(new(Cross, part.Values, other.Values));
        }
    }

    // A cubic, and bumps a standard deviation apart for what that misses.
    private void AddCurve(float[] variable)
    {
        terms.Add(new(Quadratic, variable, variable));
        terms.Add(new(Cubic, variable, variable, variable));
        for (int centre = -OutermostBump; centre <= OutermostBump; centre++)
            terms.Add(new(Local, Bump(variable, centre)));
    }

    // (1 − u²)² where |u| < 1, with u = (x − centre)/half-width.
    private float[] Bump(float[] variable, float centre)
    {
        float[] bump = CopyOf(variable);
        foreach (ref Floats x in Singles.AsLanes(bump))
        {
            Floats u = (x - Vector256.Create(centre)) * (1 / BumpHalfWidth);
            Floats height = Singles.Max(Vector256.Create(1f) - u * u, Floats.Zero);
            x = height * height;
        }
        return bump;
    }

    // x/√(1 + (x/reach)²).
    private float[] DrawnIn(float[] variable)
    {
        float[] drawnIn = CopyOf(variable);
        foreach (ref Floats x in Singles.AsLanes(drawnIn))
            x /= Vector256.Sqrt(Vector256.Create(1f) + x * x * (1 / (Reach * Reach)));
        return drawnIn;
    }

    private float[] CopyOf(float[] variable)
    {
        float[] copy = space.Columns.Take();
        variable.CopyTo(copy, 0);
        return copy;
    }

    private sealed record Part(float[] Values, float[][] Leading, double Variance);
}
