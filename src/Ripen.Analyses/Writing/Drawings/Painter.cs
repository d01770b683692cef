using System.Buffers;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace Ripen.Analyses.Writing.Drawings;

/// <summary>Drawings as PNG and PDF, through Skia.</summary>
internal static class Painter
{
    // A chart then prints at 300 dots an inch across a page.
    private const float PixelsPerUnit = 3;

    // In every channel of a pixel.
    private const byte White = 0xFF;

    public static byte[] Png(Drawing drawing)
    {
        int width = (int)Math.Ceiling(drawing.Width * PixelsPerUnit);
        int height = (int)Math.Ceiling(drawing.Height * PixelsPerUnit);
        var layout = new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Premul);

        // Fresh memory for ten megabytes of pixels costs more than painting them, so it is used again.
        byte[] pixels = ArrayPool<byte>.Shared.Rent(layout.BytesSize);
        var pinned = GCHandle.Alloc(pixels, GCHandleType.Pinned);
        try
        {
            using (var surface = SKSurface.Create(layout, pinned.AddrOfPinnedObject(), layout.RowBytes))
            {
                pixels.AsSpan(0, layout.BytesSize).Fill(White);
                surface.Canvas.Scale(PixelsPerUnit);
                Paint(surface.Canvas, drawing.Shapes);
            }
            return PngFormat.Write(pixels.AsSpan(0, layout.BytesSize), width);
        }
        finally
        {
            pinned.Free();
            ArrayPool<byte>.Shared.Return(pixels);
        }
    }

    /// <summary>A page a drawing, measured in points. It holds no date, so the same results give the same bytes.</summary>
    public static byte[] Pdf(IEnumerable<Drawing> pages, string title)
    {
        using var stream = new SKDynamicMemoryWStream();
        var metadata = new SKDocumentPdfMetadata(SKDocument.DefaultRasterDpi)
        {
            Title = ShownText.Printable(title),
            Creator = "Ripen",
        };
        using (var document = SKDocument.CreatePdf(stream, metadata))
        {
            foreach (Drawing page in pages)
            {
                Paint(document.BeginPage((float)page.Width, (float)page.Height), page.Shapes);
                document.EndPage();
            }
            document.Close();
        }
        using SKData pdf = stream.DetachAsData();
        return pdf.ToArray();
    }

    private static void Paint(SKCanvas canvas, IEnumerable<Shape> shapes)
    {
        foreach (Shape shape in shapes)
        {
            SKColor colour = new SKColor((uint)shape.Ink.Rgb).WithAlpha((byte)Math.Round(255 * shape.Ink.Opacity));
            using var paint = new SKPaint { IsAntialias = true, Color = colour };
            canvas.Save();
            Paint(canvas, shape, paint);
            canvas.Restore();
        }
    }

    private static void Paint(SKCanvas canvas, Shape shape, SKPaint paint)
    {
        switch (shape)
        {
            case Stroke line:
                using (SKPathEffect? dashes = line.Dashes is null ? null : SKPathEffect.CreateDash(line.Dashes, 0))
                {
                    paint.IsStroke = true;
                    paint.StrokeWidth = (float)line.Width;
                    paint.StrokeJoin = SKStrokeJoin.Round;
                    paint.PathEffect = dashes;
                    Trace(canvas, line.Points, paint);
                }
                break;
            case Area area:
                Trace(canvas, area.Points, paint);
                break;
            case Dots dots:
                foreach (Point centre in dots.Centres)
                    canvas.DrawCircle(Skia(centre), (float)dots.Radius, paint);
                break;
            case Label label:
                Write(canvas, label, paint);
                break;
            case Clipped { Box: var box } clipped:
                canvas.ClipRect(new((float)box.Left, (float)box.Top, (float)box.Right, (float)box.Bottom));
                Paint(canvas, clipped.Shapes);
                break;
            case Inset inset:
                canvas.Translate(Skia(inset.At));
                canvas.Scale((float)inset.Scale);
                Paint(canvas, inset.Drawing.Shapes);
                break;
        }
    }

    private static void Trace(SKCanvas canvas, IReadOnlyList<Point> points, SKPaint paint)
    {
        using var path = new SKPath();
        path.AddPoly([.. points.Select(Skia)], close: !paint.IsStroke);
        canvas.DrawPath(path, paint);
    }

    private static void Write(SKCanvas canvas, Label label, SKPaint paint)
    {
        canvas.Translate(Skia(label.At));
        if (label.Upright)
            canvas.RotateDegrees(-90);
        double x = label.Anchor switch
        {
            Anchor.Middle => -label.Font.Width(label.Text) / 2,
            Anchor.End => -label.Font.Width(label.Text),
            _ => 0,
        };
        foreach ((string text, SKTypeface face) in label.Font.Runs(label.Text))
        {
            using SKFont font = Typeface.Skia(face, (float)label.Font.Size);
            canvas.DrawText(text, (float)x, 0, SKTextAlign.Left, font, paint);
            x += label.Font.Width(text);
        }
    }

    private static SKPoint Skia(Point point) => new((float)point.X, (float)point.Y);
}
