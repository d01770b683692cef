using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>
/// The left-truncated log likelihood of one endpoint's new data, as a dot product of a node's features with a data
/// set's statistics. With d events in a cell, e expected at the usual hazard, and η the log of the node's hazard over
/// the usual, the cell gives (d − e)·η + e·(1 + η − exp η), but for a constant.
/// </summary>
/// <remarks>
/// Where patients stand together, each follow-up changes only a few cells, so the features are kept as they are.
/// Elsewhere they are projected on the few directions that span them. The second statistic is then e less its usual
/// value, and what that usual value gives is one more, exact, feature for each follow-up.
/// </remarks>
internal sealed class CellLikelihood
{
    // The error that projecting may bring to a node's log likelihood, and the most directions that it may use.
    private const double Tolerance = 0.1;
    private const int MostDirections = 48;
    private const int SampledNodes = 400;

    // A node so many standard deviations of the data from the usual matters only for data as far off, and may err more.
    private const float Far = 12;

    // The events expected in a cell vary between futures by about this share of their number.
    private const float ExposureVariation = 0.3f;
    private const float LeastEvents = 0.01f;

    private readonly CellRange range;
    private readonly float[] usualRates;
    private readonly float[][] usualEvents;

    // Each direction divided by the statistics' noise, to apply to them; and multiplied by it, to apply to features.
    private readonly float[][]? forStatistics;
    private readonly float[][]? forFeatures;

    /// <param name="rates">Each node's hazards in the cells.</param>
    /// <param name="pilot">The study's usual hazards and events.</param>
    /// <param name="range">The cells.</param>
    /// <param name="looks">The follow-ups whose data will weigh the nodes.</param>
    /// <param name="standTogether">Whether the patients of each arm stand at one time.</param>
    public CellLikelihood(float[][] rates, Pilot pilot, CellRange range, int[] looks, bool standTogether)
    {
        this.range = range;
        usualRates = range.In(pilot.Rates).ToArray();
        usualEvents = Array.ConvertAll(looks, look => range.In(pilot.ExpectedEvents[look]).ToArray());
        Length = WholeLength;
        if (standTogether)
            return;

        var noise = new float[WholeLength];
        for (int cell = 0; cell < range.Length; cell++)
        {
            float events = usualEvents[^1][cell] + LeastEvents;
            noise[cell] = MathF.Sqrt(events) + ExposureVariation * events;
            noise[range.Length + cell] = ExposureVariation * events;
        }
        int step = 1 + rates.Length / SampledNodes;
        float[][] sample = [.. rates.Where((_, node) => node % step == 0).Select(node => Scaled(node, noise))];
        Directions directions = Directions.Spanning(sample, Tolerance, MostDirections);
        forFeatures = Array.ConvertAll(directions.Vectors, vector => Times(vector, noise, power: 1));
        forStatistics = Array.ConvertAll(directions.Vectors, vector => Times(vector, noise, power: -1));
        Length = directions.Vectors.Length + looks.Length;
        IsExact = directions.Sizes[^1] < 3 * Tolerance;
    }

    /// <summary>The number of features, and of statistics.</summary>
    public int Length { get; }

    /// <summary>False where the nodes' hazards vary in more ways than the directions can hold.</summary>
    public bool IsExact { get; } = true;

    /// <summary>The length of the scratch space that its methods need.</summary>
    public int WholeLength => 2 * range.Length;

    public void Features(float[] rates, float[] scratch, Span<float> features)
    {
        WholeFeatures(rates, scratch);
        if (forFeatures is null)
        {
            scratch.CopyTo(features);
            return;
        }
        for (int d = 0; d < forFeatures.Length; d++)
            features[d] = SingleMath.Dot(scratch, forFeatures[d]);
        for (int i = 0; i < usualEvents.Length; i++)
            features[forFeatures.Length + i] = SingleMath.Dot(usualEvents[i], scratch.AsSpan(range.Length));
    }

    /// <param name="data">A data set.</param>
    /// <param name="turn">Its follow-up's place among those that weigh the nodes.</param>
    /// <param name="scratch">Working space.</param>
    /// <param name="statistics">The result.</param>
    public void Statistics(CellData data, int turn, float[] scratch, float[] statistics)
    {
        Span<Floats> events = SingleMath.AsLanes(range.In(data.Events));
        Span<Floats> exposure = SingleMath.AsLanes(range.In(data.Exposure));
        Span<Floats> rates = Singles.AsLanes(usualRates);
        Span<Floats> whole = Singles.AsLanes(forStatistics is null ? statistics : scratch);
        for (int i = 0; i < events.Length; i++)
        {
            Floats expected = rates[i] * exposure[i];
            whole[i] = events[i] - expected;
            whole[events.Length + i] = expected;
        }
        if (forStatistics is null)
            return;

        SingleMath.AddScaled(scratch.AsSpan(range.Length), -1, usualEvents[turn]);
        for (int d = 0; d < forStatistics.Length; d++)
            statistics[d] = SingleMath.Dot(scratch, forStatistics[d]);
        statistics.AsSpan(forStatistics.Length).Clear();
        statistics[forStatistics.Length + turn] = 1;
    }

    private void WholeFeatures(float[] rates, float[] features)
    {
        // A hazard this many times the usual already rules a node out of any future with exposure in that cell.
        const float GreatestRatio = 1e4f;
        Span<Floats> own = Singles.AsLanes(rates);
        Span<Floats> usual = Singles.AsLanes(usualRates);
        Span<Floats> whole = Singles.AsLanes(features);
        for (int i = 0; i < own.Length; i++)
        {
            Floats ratio = Singles.Min(own[i] / usual[i], Vector256.Create(GreatestRatio));
            Floats logRatio = Singles.Log(ratio);
            whole[i] = logRatio;
            whole[own.Length + i] = Vector256.Create(1f) + logRatio - ratio;
        }
    }

    private float[] Scaled(float[] rates, float[] noise)
    {
        var features = new float[WholeLength];
        WholeFeatures(rates, features);
        float[] scaled = Times(features, noise, power: 1);
        SingleMath.Scale(scaled, Far / Math.Max(Far, MathF.Sqrt(SingleMath.Dot(scaled, scaled))));
        return scaled;
    }

    private static float[] Times(float[] values, float[] noise, int power)
    {
        var products = new float[values.Length];
        for (int i = 0; i < products.Length; i++)
            products[i] = power > 0 ? values[i] * noise[i] : values[i] / noise[i];
        return products;
    }
}
