using Ripen.Analyses.Writing.Charts;
using Ripen.Analyses.Writing.Drawings;
using static Ripen.Analyses.Writing.Markup;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>A document as one HTML file that runs no script and fetches nothing.</summary>
internal static class HtmlFormat
{
    public static readonly string Style = $$"""
        body { margin: 0 auto; max-width: 58rem; padding: 2rem 1.25rem 4rem; }
        body { font: 1rem/1.5 {{Font.Families}}; color: #{{Ink.Text.Hex}}; background: #fff; overflow-wrap: break-word; }
        h1, h2, h3 { color: #{{Shades.Accent.Hex}}; line-height: 1.25; break-after: avoid; }
        h1 { margin-bottom: .25rem; font-size: 1.9rem; }
        h2 { margin-top: 2.5rem; padding-bottom: .3rem; border-bottom: 1px solid #{{Ink.Rule.Hex}}; font-size: 1.35rem; }
        h3 { font-size: 1.05rem; }
        nav a { margin-right: 1rem; color: #{{Shades.Accent.Hex}}; font-size: .9rem; }
        .answer { margin: 0; padding: .6rem 1rem; border-left: 4px solid #{{Shades.Accent.Hex}}; background: #{{Shades.Answer.Hex}}; font-size: 1.05rem; }
        .warning { margin: .6rem 0; padding: .5rem 1rem; border-left: 4px solid #{{Shades.Caution.Hex}}; background: #{{Shades.Warning.Hex}}; }
        .small { margin: .35rem 0; color: #{{Ink.Quiet.Hex}}; font-size: .875rem; }
        figure { margin: 2rem 0 .5rem; }
        figcaption { margin-bottom: .4rem; font-weight: bold; break-after: avoid; }
        figure.chart { break-inside: avoid; }
        svg { display: block; width: 100%; max-width: 50rem; height: auto; }
        .scroll { max-height: 85vh; overflow: auto; }
        table { min-width: 55%; border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; }
        th, td { padding: .25rem .55rem; border-bottom: 1px solid #{{Ink.Rule.Hex}}; text-align: left; }
        th { position: sticky; top: 0; background: #{{Shades.Plain.Hex}}; vertical-align: bottom; }
        .number { text-align: right; }
        td.number { white-space: nowrap; }
        pre { padding: .75rem 1rem; background: #{{Shades.Plain.Hex}}; font-size: .825rem; white-space: pre-wrap; }
        @media print { body { padding: 0; font-size: 10pt; } nav { display: none; } .scroll { max-height: none; overflow: visible; } table { font-size: 8pt; } }
        """;

    public static string Write(IReadOnlyList<Block> document, string title) => $"""
        <!DOCTYPE html>
        <html lang="en-GB">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Escape(title)}</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        <main>
        {Body(document)}
        </main>
        </body>
        </html>

        """;

    /// <summary>The document's elements alone, to stand inside another page.</summary>
    public static string Body(IReadOnlyList<Block> document)
    {
        bool IsItem(int place) => document.ElementAtOrDefault(place) is Paragraph { Tone: Tone.Item };
        List<Heading> sections = [.. document.OfType<Heading>().Where(heading => heading.Level == 1)];
        string contents = $"<nav>{string.Join(' ', sections.Select(heading => $"<a href=\"#{Anchor(heading)}\">{Escape(heading.Text)}</a>"))}</nav>\n";
        return string.Join('\n', document.Select((block, i) => (block == sections.FirstOrDefault() ? contents : "")
            + (IsItem(i) && !IsItem(i - 1) ? "<ul>" : "") + Element(block) + (IsItem(i) && !IsItem(i + 1) ? "</ul>" : "")));
    }

    private static string Element(Block block) => block switch
    {
        Heading { Level: 0 } heading => $"<h1>{Escape(heading.Text)}</h1>",
        Heading { Level: 1 } heading => $"<h2 id=\"{Anchor(heading)}\">{Escape(heading.Text)}</h2>",
        Heading heading => $"<h3>{Escape(heading.Text)}</h3>",
        Verdict verdict => $"<p class=\"{Words.Key(Tone.Answer)}\"><strong>{Escape(verdict.Text)}</strong></p>",
        Paragraph { Tone: Tone.Item } item => $"<li>{Escape(item.Text)}</li>",
        Paragraph paragraph => $"<p class=\"{Words.Key(paragraph.Tone)}\">{Escape(paragraph.Text)}</p>",
        Listing listing => $"<pre>{string.Join('\n', listing.Lines.Select(Escape))}</pre>",
        Grid grid => string.Concat(Paper.Panels(grid.Table).Select(panel =>
            $"<figure><figcaption>{Escape(panel.Table.Title)}</figcaption><div class=\"scroll\" tabindex=\"0\"><table>{Rows(panel.Table)}</table></div></figure>")),
        Figure { Chart: var chart } figure => $"<figure class=\"chart\"><figcaption>{Escape(figure.Title)}</figcaption>"
            + SvgFormat.Write(ChartLayout.Draw(chart, titled: false), chart.Title)
            + (chart.Caption is null ? "" : Element(new Paragraph(chart.Caption, Tone.Small))) + "</figure>",
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private static string Rows(ShownTable table)
    {
        string Row(string tag, Func<ShownColumn, string> text) =>
            $"\n<tr>{string.Concat(table.Columns.Select(column => $"<{tag}{(column.IsNumeric ? " class=\"number\"" : "")}>{Escape(text(column))}</{tag}>"))}</tr>";
        IEnumerable<string> body = Enumerable.Range(0, table.RowCount).Select(row => Row("td", column => column.Cells[row]));
        return $"<thead>{Row("th", column => column.Name)}</thead><tbody>{string.Concat(body)}</tbody>";
    }

    private static string Anchor(Heading heading) => string.Concat(heading.Text.TakeWhile(char.IsAsciiLetter)).ToLowerInvariant();
}
