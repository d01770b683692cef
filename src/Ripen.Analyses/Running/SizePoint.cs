using Ripen.Analyses.Reports;
using Ripen.Numerics;

namespace Ripen.Analyses.Running;

/// <summary>A simulated figure on a chart over sample sizes.</summary>
/// <param name="Line">The label of its line; null where there is only one.</param>
/// <param name="Patients">The size; null, and so not drawn, where it is not known.</param>
/// <param name="Value">The figure.</param>
/// <param name="StandardError">Its simulation error.</param>
internal sealed record SizePoint(string? Line, int? Patients, double Value, double StandardError)
{
    private const double WideRatio = 20;

    /// <summary>One line for each label, with 95% limits. Each line's sizes must rise.</summary>
    public static List<Series> Lines(IEnumerable<SizePoint> points)
    {
        List<Series> lines = [];
        foreach (var line in points.Where(point => point.Patients is not null).GroupBy(point => point.Line))
        {
            double[] sizes = [.. line.Select(point => (double)point.Patients!)];
            SeriesKind kind = sizes.Length > 1 ? SeriesKind.Line : SeriesKind.Points;
            lines.Add(new(line.Key, kind, sizes, [.. line.Select(point => point.Value)])
            {
                Lower = [.. line.Select(point => point.Value - Special.Z95 * point.StandardError)],
                Upper = [.. line.Select(point => point.Value + Special.Z95 * point.StandardError)],
            });
        }
        return lines;
    }

    /// <summary>Whether the sizes span so much that they need a logarithmic axis.</summary>
    public static bool AreWide(List<Series> lines) =>
        lines.Max(line => line.X[^1]) > WideRatio * lines.Min(line => line.X[0]);
}
