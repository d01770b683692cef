using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>A piece of a document. HTML, Word and PDF are written from the same list of these.</summary>
internal abstract record Block;

/// <summary>Level 0 is the document's title.</summary>
internal sealed record Heading(int Level, string Text) : Block;

internal enum Tone
{
    Plain,

    /// <summary>Set in a box, to be read first.</summary>
    Answer,

    Warning,

    /// <summary>An item of a list.</summary>
    Item,

    /// <summary>A remark in small type.</summary>
    Small,
}

internal sealed record Paragraph(string Text, Tone Tone = Tone.Plain) : Block;

/// <summary>The paragraph of an answer that says what to do, set in the answer's box and in bold.</summary>
internal sealed record Verdict(string Text) : Block;

/// <summary>Lines whose spaces matter.</summary>
internal sealed record Listing(IReadOnlyList<string> Lines) : Block;

/// <summary>A table beneath its numbered title.</summary>
internal sealed record Grid(ShownTable Table) : Block;

/// <summary>A chart beneath its numbered title.</summary>
internal sealed record Figure(string Title, Chart Chart) : Block;
