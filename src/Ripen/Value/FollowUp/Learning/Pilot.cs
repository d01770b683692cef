using Ripen.Fitting;
using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>What a study's hazards and data are typically like, from the first few draws and their futures.</summary>
internal sealed class Pilot
{
    private const int MostDraws = 256;

    // A hazard more than e⁴ times the usual ends a cell's exposure so soon that data cannot say how much more.
    private const float GreatestLogRatio = 4;

    private readonly float[][] departures;

    public Pilot(StudyPlan plan)
    {
        int draws = Math.Min(MostDraws, plan.Draws);
        departures = [.. Enumerable.Range(0, draws).Select(_ => new float[plan.Cells])];
        foreach (Cohort cohort in plan.Cohorts)
        {
            CurveReader reader = cohort.Readers();
            for (int draw = 0; draw < draws; draw++)
            {
                reader.Read(draw);
                cohort.WriteRates(reader.Cumulative(0), cohort.Range.In(departures[draw]));
            }
        }
        Rates = Medians(departures);
        foreach (float[] rates in departures)
            ToDepartures(rates, Rates, rates);

        ExpectedEvents = Array.ConvertAll(plan.FollowUps, _ => new float[plan.Cells]);
        var future = new StudyFuture(plan);
        for (int draw = 0; draw < draws; draw++)
        {
            future.Simulate(draw);
            CellData[] byLook = future.CountCells();
            for (int look = 0; look < byLook.Length; look++)
                SingleMath.AddScaled(ExpectedEvents[look], 1f / draws, byLook[look].Exposure);
        }
        foreach (float[] events in ExpectedEvents)
        {
            for (int cell = 0; cell < events.Length; cell++)
                events[cell] = Math.Max(0, events[cell]) * Rates[cell];
        }
    }

    /// <summary>The usual hazard in each cell: the median over the draws.</summary>
    public float[] Rates { get; }

    /// <summary>By follow-up, the events expected in each cell: the usual hazard times the mean exposure.</summary>
    public float[][] ExpectedEvents { get; }

    /// <summary>
    /// How far some hazards are from the usual, on a scale on which one expected event gives unit noise: with x their
    /// ratio, 2(√x − 1) below 1, where events grow scarce, and log x above, where exposure does.
    /// </summary>
    public static void ToDepartures(Span<float> rates, Span<float> usual, Span<float> departures)
    {
        Span<Floats> own = SingleMath.AsLanes(rates);
        Span<Floats> typical = SingleMath.AsLanes(usual);
        Span<Floats> result = SingleMath.AsLanes(departures);
        Floats one = Vector256.Create(1f);
        for (int i = 0; i < own.Length; i++)
        {
            Floats ratio = own[i] / typical[i];
            Floats above = Singles.Min(Singles.Log(ratio), Vector256.Create(GreatestLogRatio));
            result[i] = Singles.Where(Vector256.LessThan(ratio, one), (Vector256.Sqrt(ratio) - one) * 2, above);
        }
    }

    /// <summary>The directions in which the draws' hazards differ most, once each cell's departure is scaled.</summary>
    /// <param name="range">The cells.</param>
    /// <param name="scales">One for each of those cells.</param>
    /// <param name="most">The most directions wanted.</param>
    public Directions Components(CellRange range, float[] scales, int most = Singles.Width)
    {
        float[][] rows = Array.ConvertAll(departures, row =>
        {
            float[] scaled = range.In(row).ToArray();
            for (int cell = 0; cell < scaled.Length; cell++)
                scaled[cell] *= scales[cell];
            return scaled;
        });
        return Directions.Principal(rows, most);
    }

    /// <summary>The mean square of the draws' departures in each of some cells.</summary>
    public float[] Spread(CellRange range)
    {
        var squares = new float[range.Length];
        foreach (float[] row in departures)
        {
            for (int cell = 0; cell < squares.Length; cell++)
                squares[cell] += row[range.Start + cell] * row[range.Start + cell] / departures.Length;
        }
        return squares;
    }

    private static float[] Medians(float[][] rows)
    {
        var medians = new float[rows[0].Length];
        var column = new double[rows.Length];
        for (int cell = 0; cell < medians.Length; cell++)
        {
            for (int row = 0; row < rows.Length; row++)
                column[row] = rows[row][cell];
            medians[cell] = (float)Sorting.Select(column, rows.Length / 2);
        }
        return medians;
    }
}
