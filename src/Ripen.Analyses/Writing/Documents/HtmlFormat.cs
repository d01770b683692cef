using System.Text;
using Ripen.Analyses.Writing.Drawings;
using static Ripen.Analyses.Writing.Markup;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>A document as one HTML file that runs no script and fetches nothing.</summary>
internal static class HtmlFormat
{
    public static string Style
    {
        get
        {
            using var reader = new StreamReader(typeof(HtmlFormat).Assembly.GetManifestResourceStream("report.css")!);
            return reader.ReadToEnd();
        }
    }

    public static string Write(IReadOnlyList<Block> document, string title) => $"""
        <!DOCTYPE html>
        <html lang="en-GB">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Escape(title)}</title>
        <style>
        {Style}</style>
        </head>
        <body>
        <main>
        {Body(document)}</main>
        </body>
        </html>

        """;

    /// <summary>The document's elements alone, to stand inside another page. Each section is an element of its own.</summary>
    public static string Body(IReadOnlyList<Block> document)
    {
        List<Heading> sections = [.. document.OfType<Heading>().Where(heading => heading.Level == 1)];
        var html = new StringBuilder();
        for (int i = 0; i < document.Count; i++)
        {
            if (document[i] is Heading { Level: 1 } heading)
                html.Append(heading == sections[0] ? Contents(sections) : "</section>\n").Append("<section>");
            if (IsItem(i) && !IsItem(i - 1))
                html.Append("<ul>");
            html.Append(Element(document[i]));
            if (IsItem(i) && !IsItem(i + 1))
                html.Append("</ul>");
            html.Append('\n');
        }
        return html.Append(sections.Count > 0 ? "</section>\n" : "").ToString();

        bool IsItem(int place) => document.ElementAtOrDefault(place) is Paragraph { Tone: Tone.Item };
    }

    private static string Contents(List<Heading> sections)
    {
        static string Link(Heading heading) => $"<a href=\"#{Anchor(heading)}\">{Escape(heading.Text)}</a>";
        IEnumerable<string> links = sections.Select(Link);
        return $"<nav>{string.Join(' ', links)}</nav>\n";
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
        PageBreak => "<div class=\"page-break\"></div>",
        Grid grid => string.Concat(Paper.Panels(grid.Table).Select(panel => Table(panel.Table))),
        Figure figure => Chart(figure),
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private static string Chart(Figure figure)
    {
        string svg = SvgFormat.Write(figure.Shown.Drawing, figure.Shown.Chart.Title);
        string caption = figure.Caption is null ? "" : Element(new Paragraph(figure.Caption, Tone.Small));
        return $"<figure class=\"chart\"><figcaption>{Escape(figure.Title)}</figcaption>{svg}{caption}</figure>";
    }

    private static string Table(ShownTable table)
    {
        string head = Row("th", column => column.Name);
        IEnumerable<int> rows = Enumerable.Range(0, table.RowCount);
        string body = string.Concat(rows.Select(row => Row("td", column => column.Cells[row])));
        return $"<figure><figcaption>{Escape(table.Title)}</figcaption><div class=\"scroll\" tabindex=\"0\">"
            + $"<table><thead>{head}</thead><tbody>{body}</tbody></table></div></figure>";

        string Row(string tag, Func<ShownColumn, string> text)
        {
            IEnumerable<string> cells = table.Columns.Select(column =>
                $"<{tag}{(column.IsNumeric ? " class=\"number\"" : "")}>{Escape(text(column))}</{tag}>");
            return $"\n<tr>{string.Concat(cells)}</tr>";
        }
    }

    private static string Anchor(Heading heading) =>
        string.Concat(heading.Text.Split(':')[0].ToLowerInvariant().Select(c => char.IsAsciiLetter(c) ? c : '-'));
}
