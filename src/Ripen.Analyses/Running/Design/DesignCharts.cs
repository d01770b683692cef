using Ripen.Analyses.Reports;
using Ripen.Design;
using Ripen.Numerics;
using Ripen.Value;
using static Ripen.Analyses.Running.DesignMethods;

namespace Ripen.Analyses.Running;

/// <summary>The charts of <c>design</c>.</summary>
internal static class DesignCharts
{
    private const string SizeLabel = "Patients in both arms";

    /// <summary>The surface of power or assurance, cut each way in which it has more than one point.</summary>
    public static IEnumerable<Chart> Power(TrialDesign design, DesignAssessment result, Display show)
    {
        bool severalThresholds = result.Sizes.Count > 1;
        bool severalSizes = result.Power.Count > result.Sizes.Count;
        if (severalSizes || !severalThresholds)
            yield return BySize(design, result, show);
        if (severalThresholds)
            yield return ByThreshold(design, result);
    }

    public static Chart Evsi(DesignValue value, double[] wtp, Display show)
    {
        List<SizePoint> points = [];
        for (int w = 0; w < wtp.Length; w++)
        {
            foreach (SizeValue size in value.Sizes)
            {
                InformationValue evsi = size.Evsi[w];
                points.Add(new(show.Of(Price, wtp[w]), size.Patients, evsi.Value, evsi.StandardError));
            }
        }
        List<Series> lines = SizePoint.Lines(points);
        string perfect = $"Perfect information at {show.Of(Price, wtp[0])}";
        return new("evsi-by-size", "Value of the trial's information", SizeLabel, "EVSI per patient", lines)
        {
            Caption = "What a later patient can expect to gain from the better decision, under the design prior. "
                + "The limits are 95% limits for simulation error.",
            YMeasure = Measure.Money,
            Markers = [new(null, Y: 0), new(perfect, Y: value.Evpi[0].Value)],
        };
    }

    private static Chart BySize(TrialDesign design, DesignAssessment result, Display show)
    {
        List<Series> series = [];
        List<Marker> markers = Target(design);
        foreach (RequiredSize required in result.Sizes.DistinctBy(size => size.Wtp))
        {
            PowerEstimate[] cells = [.. result.Power.Where(cell => cell.Wtp == required.Wtp)];
            Series line = Line(show.Of(Price, required.Wtp), cells, cell => cell.Patients, series.Count / 2);
            Series points = Points(line, cells);
            if (required.Patients is { } found && design.Target is { } target)
            {
                line = Through(line, found, target);
                markers.Add(new(Words.Number(found), found, target));
            }
            series.AddRange(line, points);
        }
        return new("power-by-size", $"{Success(design)} by size of trial", SizeLabel, Success(design), series)
        {
            Caption = Caption(design),
            YMeasure = Measure.Share,
            YRange = (0, 1),
            Markers = markers,
        };
    }

    private static Chart ByThreshold(TrialDesign design, DesignAssessment result)
    {
        List<Series> series = [];
        foreach (var ofOneSize in result.Power.OrderBy(cell => cell.Wtp).GroupBy(cell => cell.Patients))
        {
            PowerEstimate[] cells = [.. ofOneSize];
            Series line = Line(Words.Count(ofOneSize.Key, "patient"), cells, cell => cell.Wtp, series.Count / 2);
            series.AddRange(line, Points(line, cells));
        }
        if (!design.IsFixed)
        {
            RequiredSize[] rising = [.. result.Sizes.OrderBy(size => size.Wtp)];
            double[] thresholds = [.. rising.Select(size => size.Wtp)];
            double[] ceilings = [.. rising.Select(size => size.Ceiling)];
            var ceiling = new Series("Ceiling", SeriesKind.Line, thresholds, ceilings);
            series.Add(ceiling with { Colour = Series.Neutral, Dashed = true });
        }
        string title = $"{Success(design)} by threshold";
        return new("power-by-threshold", title, "Threshold", Success(design), series)
        {
            Caption = Caption(design),
            XMeasure = Price,
            YMeasure = Measure.Share,
            YRange = (0, 1),
            Markers = Target(design),
        };
    }

    private static string Success(TrialDesign design) => design.IsFixed ? "Power" : "Assurance";

    private static List<Marker> Target(TrialDesign design) =>
        design.Target is { } level ? [new("Target", Y: level)] : [];

    private static string Caption(TrialDesign design) =>
        $"The chance that the trial ends with a posterior probability of at least {Words.Exact(design.Threshold)} "
        + "that the treatment is cost-effective, with 95% limits of simulation error.";

    private static Series Line(string label, PowerEstimate[] cells, Func<PowerEstimate, double> x, int colour) =>
        new(label, SeriesKind.Line, [.. cells.Select(x)], [.. cells.Select(cell => cell.Probability)])
        {
            Colour = colour,
        };

    private static Series Points(Series line, PowerEstimate[] cells) => line with
    {
        Label = null,
        Kind = SeriesKind.Points,
        Lower = [.. cells.Select(cell => Math.Max(0, cell.Probability - Special.Z95 * cell.StandardError))],
        Upper = [.. cells.Select(cell => Math.Min(1, cell.Probability + Special.Z95 * cell.StandardError))],
    };

    // The size that was searched for lies on its curve too.
    private static Series Through(Series line, int patients, double probability)
    {
        if (line.X.Contains(patients))
            return line;
        int index = line.X.Count(size => size < patients);
        return line with
        {
            X = [.. line.X[..index], patients, .. line.X[index..]],
            Y = [.. line.Y[..index], probability, .. line.Y[index..]],
        };
    }
}
