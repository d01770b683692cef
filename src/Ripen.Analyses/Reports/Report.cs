using Ripen.Trials;

namespace Ripen.Analyses.Reports;

/// <summary>A file that an analysis read.</summary>
/// <param name="Name">As the analysis names it.</param>
/// <param name="Path">Where it is on disk; null for an upload.</param>
/// <param name="Content">Its bytes, for the checksum.</param>
internal sealed record InputFile(string Name, string? Path, byte[] Content);

/// <summary>Everything that a command found. Every format is written from this alone.</summary>
internal sealed class Report(string command, string title)
{
    private readonly List<Note> notes = [];

    public string Command { get; } = command;

    public string Title => Style.Title ?? Question;

    /// <summary>What the command answers.</summary>
    public string Question { get; } = title;

    /// <summary>The unit of every time in the tables.</summary>
    public TimeUnit? Unit { get; set; }

    public ReportStyle Style { get; init; } = new();

    /// <summary>Whether the analysis looks years ahead, given the unit of its times.</summary>
    public Func<TimeUnit, bool> SpansYears { get; init; } = _ => false;

    /// <summary>Figures and names as people read them. Ask for it once <see cref="Unit"/> is known.</summary>
    public Display Show => new(Style, Unit, Unit is { } unit && SpansYears(unit));

    /// <summary>What the tables' effects count.</summary>
    public Measure Effect { get; set; } = Measure.Time;

    /// <summary>What the tables' net benefits and values of information count: money, or with no costs the effect.</summary>
    public Measure Benefit { get; set; } = Measure.Time;

    /// <summary>Where the trial was cut, as in "cut at 24 months"; null if it was not.</summary>
    public string? Cut { get; set; }

    /// <summary>Finds the number of the last day in the trial's file, if that has dates.</summary>
    public Func<int?>? LastDay { get; set; }

    /// <summary>The answer in plain words, a paragraph an item. Documents and the terminal open with it.</summary>
    public List<string> Answer { get; } = [];

    /// <summary>The paragraph of <see cref="Answer"/> that says what to do; null where the command gives no advice.</summary>
    public string? Verdict { get; set; }

    /// <summary>What the verdict rests on: a few short items for the first page, each a sentence.</summary>
    public List<string> Basis { get; } = [];

    /// <summary>Sentences that describe the methods of this very analysis.</summary>
    public List<string> Methods { get; } = [];

    /// <summary>The result tables, apart from <c>notes</c>, which writers make from <see cref="Notes"/>.</summary>
    public List<Table> Tables { get; } = [];

    /// <summary>Charts, made only when a format needs them.</summary>
    public List<Func<IEnumerable<Chart>>> Charts { get; } = [];

    /// <summary>Bulky tables, such as draws, that only the CSV files and the workbook hold; made only when needed.</summary>
    public List<Func<IEnumerable<Table>>> Exports { get; } = [];

    /// <summary>Sheets with live formulas, which only the workbook holds; made only when needed.</summary>
    public List<Func<IEnumerable<Sheet>>> Sheets { get; } = [];

    public IReadOnlyList<Note> Notes => notes;

    /// <summary>The analysis file with its flags and defaults filled in, for saving in a folder; with none, files keep the names that they were given.</summary>
    public Func<string?, string> Analysis { get; set; } = _ => "";

    public IReadOnlyList<InputFile> Inputs { get; set; } = [];

    /// <summary>Null where nothing was simulated.</summary>
    public long? Seed { get; set; }

    /// <summary>All the defaults in one sentence; null if none was used.</summary>
    public string? DefaultsTaken
    {
        get
        {
            List<string> taken = [.. notes.Select(note => note.DefaultTaken).OfType<string>()];
            return taken.Count == 0 ? null : $"Default{(taken.Count > 1 ? "s" : "")} used: {string.Join("; ", taken)}.";
        }
    }

    /// <summary>The answer's paragraphs, with the verdict first.</summary>
    public List<string> AnswerFromVerdict() => [.. Answer.OrderBy(paragraph => paragraph != Verdict)];

    /// <summary>The texts of one level's notes as people read them, with all the defaults in one sentence at the end.</summary>
    public List<string> Texts(NoteLevel level)
    {
        List<string> texts = [.. notes.Where(note => note.Level == level && note.DefaultTaken is null).Select(note => note.Text)];
        if (level == NoteLevel.Assumption && DefaultsTaken is { } defaults)
            texts.Add(defaults);
        return texts;
    }

    /// <summary>The <c>notes</c> table and then the result tables.</summary>
    public List<Table> AllTables()
    {
        var table = new Table("notes", "Warnings, repairs and assumptions", "level", "text");
        foreach (Note note in notes)
            table.AddRow(Code(note.Level), note.Text);
        return [table, .. Tables];

        static string Code(NoteLevel level) => level switch
        {
            NoteLevel.Warning => "warning",
            NoteLevel.Repair => "repair",
            _ => "assumption",
        };
    }

    /// <summary>Adds notes, each text once.</summary>
    public void Add(params IEnumerable<Note> more)
    {
        foreach (Note note in more)
        {
            if (!notes.Contains(note))
                notes.Add(note);
        }
    }
}
