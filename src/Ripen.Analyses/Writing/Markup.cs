namespace Ripen.Analyses.Writing;

internal static class Markup
{
    /// <summary>Text that stays text in HTML, SVG and XML, between tags or in an attribute in double quotes.</summary>
    public static string Escape(string text) => ShownText.Printable(text)
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal)
        .Replace("\"", "&quot;", StringComparison.Ordinal);
}
