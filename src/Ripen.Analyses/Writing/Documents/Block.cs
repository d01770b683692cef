namespace Ripen.Analyses.Writing.Documents;

/// <summary>A piece of a document. HTML, Word and PDF are written from the same list of these.</summary>
internal abstract record Block
{
    /// <summary>Its prose and headings, for finding the abbreviations that need explaining.</summary>
    public virtual string Words => "";
}

/// <summary>Level 0 is the document's title, and level 1 starts a section.</summary>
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

internal sealed record Paragraph(string Text, Tone Tone = Tone.Plain) : Block
{
    public override string Words => Text;
}

/// <summary>The paragraph of an answer that says what to do, set in the answer's box and in bold.</summary>
internal sealed record Verdict(string Text) : Block
{
    public override string Words => Text;
}

/// <summary>Lines whose spaces matter.</summary>
internal sealed record Listing(IReadOnlyList<string> Lines) : Block;

/// <summary>On paper, what follows starts a new page.</summary>
internal sealed record PageBreak : Block;

/// <summary>A table beneath its numbered title.</summary>
internal sealed record Grid(ShownTable Table) : Block
{
    public override string Words =>
        string.Join(' ', Table.Columns.Select(column => $"{column.Name} {column.Cells[0]}"));
}

/// <summary>A chart beneath its numbered title.</summary>
internal sealed record Figure(string Title, ShownChart Shown) : Block
{
    public string? Caption => Shown.Chart.Caption;

    /// <summary>The height in points that it may take on the first page; null elsewhere.</summary>
    public double? MostHeight { get; init; }

    public override string Words => $"{Title} {Caption}";
}
