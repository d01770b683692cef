using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// An arm's mean survival up to the horizon, or its gain over the control, by how well the data support it.
/// </summary>
/// <param name="Observed">The part within the trial's follow-up.</param>
/// <param name="Checked">The part after that, within the range in which past trials have checked drift.</param>
/// <param name="Unchecked">The part after that.</param>
internal sealed record TimeSplit(double Observed, double Checked, double Unchecked)
{
    private const int PanelsPerPart = 2;

    public double Total => Observed + Checked + Unchecked;

    /// <summary>The share beyond the data; NaN where the parts differ in sign, so that a share would mislead.</summary>
    public double ExtrapolatedShare => Observed * (Checked + Unchecked) >= 0 ? 1 - Observed / Total : double.NaN;

    /// <summary>The split of an arm's mean curve.</summary>
    public static TimeSplit Of(CurveDraws draws, int arm, double checkedUntil, double horizon)
    {
        double observedEnd = Math.Min(draws.Trial.LastTime, horizon);
        double checkedEnd = Math.Clamp(checkedUntil, observedEnd, horizon);
        double[] ends = [0, observedEnd, checkedEnd, horizon];

        // The first panel of each part is the shorter, since survival falls fastest there.
        double[] edges = [0, .. Enumerable.Range(0, 3).SelectMany(part =>
            (double[])[double.Lerp(ends[part], ends[part + 1], 0.25), ends[part + 1]])];
        (double[] times, double[] weights) = GaussRule.OnPanels(edges);

        var totals = new double[Simd.Padded(times.Length)];
        var survival = new double[totals.Length];
        CurveReader reader = draws.Of(arm).Readers(times)();
        for (int draw = 0; draw < draws.Count; draw++)
        {
            reader.Read(draw);
            reader.Survival(0, survival);
            Simd.AddScaled(totals, 1.0 / draws.Count, survival);
        }
        return new(Area(0), Area(1), Area(2));

        double Area(int part)
        {
            const int Nodes = PanelsPerPart * GaussRule.PanelNodes;
            return Simd.Dot(weights.AsSpan(part * Nodes, Nodes), totals.AsSpan(part * Nodes));
        }
    }

    public TimeSplit Minus(TimeSplit other) =>
        new(Observed - other.Observed, Checked - other.Checked, Unchecked - other.Unchecked);
}
