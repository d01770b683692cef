using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// The cells of time on which the drift model's hazard is constant. They are fixed in u = log(time / the end of the
/// data), so that one prior serves trials of any length.
/// </summary>
internal sealed class DriftCells
{
    /// <summary>The u up to which later data have checked the prior: 3.3 times the end of the data.</summary>
    public const double Checked = 1.2;

    // The data end when this share of the patients have left observation; a few long times do not stretch them.
    private const double EndQuantile = 0.9;

    private const double WideCell = 0.4;

    // The u at which each cell but the last ends.
    private static readonly double[] LogEnds =
    [
        -4, -3.6, -3.2, -2.8, -2.4, -2, -1.8, -1.6, -1.4, -1.2, -1, -0.8, -0.6, -0.4, -0.2, 0,
        0.2, 0.4, 0.6, 0.8, 1, Checked, 1.6, 2, 2.4, 2.8, 3.2,
    ];

    public DriftCells(double end)
    {
        End = end;
        Edges = [0, .. Array.ConvertAll(LogEnds, u => end * Math.Exp(u))];
    }

    public static int Count => LogEnds.Length + 1;

    /// <summary>The u at the middle of each cell.</summary>
    public static double[] Middles { get; } = MiddlesOf(LogEnds);

    /// <summary>The end of the data.</summary>
    public double End { get; }

    /// <summary>
    /// The time at which each cell starts. A cell holds its end but not its start, and the last has no end.
    /// </summary>
    public double[] Edges { get; }

    /// <summary>The time up to which later data have checked the prior.</summary>
    public double CheckedUntil => End * Math.Exp(Checked);

    public static DriftCells Of(Trial trial)
    {
        double[] times = Sorting.Sorted([.. trial.Patients.Select(patient => patient.Time).Where(time => time > 0)]);
        return new(times[(int)(EndQuantile * (times.Length - 1) + 0.5)]);
    }

    /// <summary>The cell that holds a time. Rounding never moves the end of the data into the next cell.</summary>
    public int CellOf(double time) => Math.Max(0, Sorting.CountBelow(Edges, time * (1 - 1e-12)) - 1);

    /// <summary>The arm's events and time at risk in each cell, each patient counted by their weight.</summary>
    public CellCounts Tally(Arm arm)
    {
        var events = new double[Count];
        var exposure = new double[Count];

        // The weight of the patients who are at risk at the start of a cell, less that of those at the next one's.
        var leaving = new double[Count];
        for (int i = 0; i < arm.Patients.Count; i++)
        {
            Patient patient = arm.Patients[i];
            double weight = arm.Weights[i];
            if (patient.Event)
                events[CellOf(patient.Time)] += weight;
            AddTimeFromZero(patient.Time, weight);
            AddTimeFromZero(patient.Entry, -weight);
        }

        double passing = 0;
        for (int cell = Count - 2; cell >= 0; cell--)
        {
            passing += leaving[cell + 1];
            exposure[cell] = Math.Max(0, exposure[cell] + passing * (Edges[cell + 1] - Edges[cell]));
        }
        return new(events, exposure);

        void AddTimeFromZero(double time, double weight)
        {
            int cell = CellOf(time);
            exposure[cell] += weight * (time - Edges[cell]);
            leaving[cell] += weight;
        }
    }

    private static double[] MiddlesOf(double[] ends)
    {
        double[] edges = [ends[0] - 2 * WideCell, .. ends, ends[^1] + WideCell];
        var middles = new double[ends.Length + 1];
        for (int cell = 0; cell < middles.Length; cell++)
            middles[cell] = (edges[cell] + edges[cell + 1]) / 2;
        return middles;
    }
}
