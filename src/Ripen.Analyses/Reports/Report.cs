using Ripen.Trials;

namespace Ripen.Analyses.Reports;

/// <summary>A file that an analysis read.</summary>
/// <param name="Name">As the analysis names it.</param>
/// <param name="Path">Where it, or the project that holds it, is on disk; null for an upload.</param>
/// <param name="Content">Its bytes, for the checksum.</param>
internal sealed record InputFile(string Name, string? Path, byte[] Content)
{
    /// <summary>Its name within the project that holds it; null for a file of its own.</summary>
    public string? Entry { get; init; }
}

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
    public Display Show => new(Style, Unit, Unit is { } unit && SpansYears(unit))
    {
        Benefit = Benefit,
        Inputs = InputMeanings,
    };

    /// <summary>What each input of the curves and the economic model is, by its name in results.</summary>
    public Dictionary<string, InputMeaning> InputMeanings { get; } = [];

    /// <summary>What the tables' effects count.</summary>
    public Measure Effect { get; set; } = Measure.Time;

    /// <summary>What the tables' net benefits and values of information count: money, or with no costs the effect.</summary>
    public Measure Benefit { get; set; } = Measure.Time;

    /// <summary>Where the trial was cut, as in "cut at 24 months"; null if it was not.</summary>
    public Phrase? Cut { get; set; }

    /// <summary>Finds the number of the last day in the trial's file, if that has dates.</summary>
    public Func<int?>? LastDay { get; set; }

    /// <summary>The answer in plain words, a paragraph an item. Documents and the terminal open with it.</summary>
    public List<string> Answer { get; } = [];

    /// <summary>The paragraph of <see cref="Answer"/> that says what to do; null where the command gives no advice.</summary>
    public string? Verdict { get; set; }

    /// <summary>What the verdict rests on: a few short items for the first page, each a sentence.</summary>
    public List<string> Basis { get; } = [];

    /// <summary>What the analyst might do next. These sentences name keys, so documents keep them for an appendix.</summary>
    public List<string> Advice { get; } = [];

    public MethodsText Methods { get; } = new();

    /// <summary>The result tables, apart from <c>notes</c>, which writers make from <see cref="Notes"/>.</summary>
    public List<Table> Tables { get; } = [];

    /// <summary>Charts, made only when a format needs them.</summary>
    public List<Func<IEnumerable<Chart>>> Charts { get; } = [];

    /// <summary>Diagnostic tables that only the documents hold; made only when needed.</summary>
    public List<Func<IEnumerable<Table>>> Appendices { get; } = [];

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
            string noun = taken.Count > 1 ? "Defaults" : "Default";
            return taken.Count == 0 ? null : $"{noun} used: {string.Join("; ", taken)}.";
        }
    }

    /// <summary>The answer's paragraphs, with the verdict first.</summary>
    public List<string> AnswerFromVerdict() => [.. Answer.OrderBy(paragraph => paragraph != Verdict)];

    /// <summary>One level's notes, without the defaults; with a scope, only those that bear on it.</summary>
    public List<Note> NotesAt(NoteLevel level, NoteScope? scope = null) =>
        notes.FindAll(note => note.Level == level && note.DefaultTaken is null && note.Scope == (scope ?? note.Scope));

    /// <summary>The warnings and then the repairs that bear on one thing.</summary>
    public List<Note> Cautions(NoteScope scope) =>
        [.. NotesAt(NoteLevel.Warning, scope), .. NotesAt(NoteLevel.Repair, scope)];

    /// <summary>The tables as the terminal and the documents lay them out, without any that is empty.</summary>
    public List<Table> TablesForReaders() =>
        [.. Tables.SelectMany(table => table.ForReaders?.Invoke(table) ?? [table]).Where(each => each.Rows.Count > 0)];

    /// <summary>The <c>notes</c> table and then the result tables.</summary>
    public List<Table> AllTables() => [NotesTable(note => note.Text), .. Tables];

    /// <summary>The <c>notes</c> table, with each note as the function words it.</summary>
    public Table NotesTable(Func<Note, string> say)
    {
        var table = new Table("notes", "Warnings, repairs and assumptions", "level", "text");
        foreach (Note note in notes)
            table.AddRow(Code(note.Level), say(note));
        return table;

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
