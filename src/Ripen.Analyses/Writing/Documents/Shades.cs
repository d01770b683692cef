using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>The colours of every document.</summary>
internal static class Shades
{
    public static Ink Accent => new(0x14507A);

    public static Ink Answer => new(0xEAF3FA);

    public static Ink Caution => new(0xB45309);

    public static Ink Warning => new(0xFDF4E5);

    public static Ink Plain => new(0xF3F5F7);
}
