using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>Which values of a column are events. A misread here reverses a decision, so any doubt is refused.</summary>
internal sealed class EventCoding
{
    private const int MostValues = 100;
    private const string Yes = "1 true t yes y";
    private const string No = "0 false f no n";
    private const string EventWords = "dead died death deaths deceased expired event events failed failure progressed "
        + "progression relapse relapsed recurred uncensored notcensored notalive";
    private const string CensoredWords = "alive living censored censor censoring cens survived ongoing noevent "
        + "eventfree progressionfree notdead nodeath noprogression notprogressed";
    private const string LostWords = "lost losttofollowup ltfu withdrawn withdrew";

    private readonly Dictionary<string, Value> values = [];
    private readonly InputTable table;
    private readonly Setting keys;
    private readonly Setting codes;

    /// <summary>Settles the meaning of every value in the column.</summary>
    /// <param name="table">The column's table.</param>
    /// <param name="column">The column.</param>
    /// <param name="keys">The keys <c>event</c> and <c>censored</c>, one of which may have named the column.</param>
    /// <param name="codes">The key that may list the values that are events.</param>
    public EventCoding(InputTable table, Column column, Setting keys, Setting codes)
    {
        this.table = table;
        this.keys = keys;
        this.codes = codes;
        Column = column;
        for (int row = 0; row < table.Rows; row++)
        {
            if (column.IsMissing(row) || Cells.IsError(column.Cell(row)))
                throw Unmarked(row);
            string text = column.Text(row);
            if (!values.ContainsKey(text))
                values[text] = new(row, text, WordAt(column, row));
            if (values.Count > MostValues)
                throw column.Error(row, "An event indicator has few values. "
                    + $"Name the right column in {keys["event"].Path}.");
        }
        if (codes.Exists)
            ReadListed();
        else
            Infer();
    }

    public Column Column { get; }

    /// <summary>The coding in words, for the echo.</summary>
    public string Description => $"in \"{Column.Name}\", {Listed(events: true)} an event and "
        + $"{Listed(events: false)} censoring";

    private bool IsNamed => keys["event"].Exists || keys["censored"].Exists;

    private bool IsAdam => Column.Stem.EndsWith("cnsr", StringComparison.Ordinal);

    private bool MarksCensoring => IsNamed ? keys["censored"].Exists : IsAdam || Column.Stem == "alive";

    /// <summary>Whether a word is yes or no; null if it is neither.</summary>
    public static bool? Flag(string word) => Among(word, Yes, No);

    /// <summary>Whether a word means an event or censoring; null if it means neither.</summary>
    public static bool? Meaning(string word) => Among(word, EventWords, $"{CensoredWords} {LostWords}");

    public bool IsEvent(int row) => values[Column.Text(row)].IsEvent;

    public bool IsLost(int row) => values[Column.Text(row)].IsLost;

    private static bool? Among(string word, string trueWords, string falseWords)
    {
        if (Spelling.IsAmong(word, trueWords))
            return true;
        return Spelling.IsAmong(word, falseWords) ? false : null;
    }

    private static string WordAt(Column column, int row) =>
        column.IsNumber(row) ? Words.Exact(column.Number(row)) : Spelling.Bare(column.Text(row));

    // ADaM's DTHFL, and many a spreadsheet, mark only the dead. Removing the other rows would remove the living.
    private InputException Unmarked(int row)
    {
        bool marksOneKind = Column.Distinct().Count <= 2;
        return Column.Error(row, marksOneKind
            ? "Every patient needs an event or censoring. If an empty cell means censoring, fill such cells with 0."
            : "Every patient needs an event or censoring; correct or remove the row.", Column.IsMissing);
    }

    /// <summary>The column's words in every row of the file, as a subgroup may lack some of them.</summary>
    private HashSet<string> WordsInFile()
    {
        InputTable whole = table.Whole();
        if (whole.Rows == table.Rows)
            return [.. values.Values.Select(value => value.Word)];
        Column column = whole.Same(Column);
        return [.. whole.AllRows.Where(row => !column.IsMissing(row)).Select(row => WordAt(column, row))];
    }

    private string Listed(bool events)
    {
        IEnumerable<string> texts = values.Values.Where(value => value.IsEvent == events).Select(value => value.Text);
        string[] sorted = [.. texts.Order(StringComparer.Ordinal)];
        if (sorted.Length == 0)
            return "nothing is";
        return $"{Spelling.QuoteAll(sorted)} {(sorted.Length == 1 ? "is" : "are")}";
    }

    private void ReadListed()
    {
        foreach (Setting code in codes.Items)
        {
            double? number = Setting.ParseNumber(code.Text());
            string word = number is null ? Spelling.Bare(code.Text()) : Words.Exact(number.Value);
            Value[] matches = [.. values.Values.Where(value => value.Text == code.Text() || value.Word == word)];
            if (matches.Length == 0 && !WordsInFile().Contains(word))
                throw code.Error($"The column \"{Column.Name}\" holds only {Spelling.QuoteAll(values.Keys)}.");
            foreach (Value value in matches)
                value.IsEvent = true;
        }
    }

    private void Infer()
    {
        if (IsAdam && keys["event"].Exists)
        {
            throw keys["event"].Error($"In ADaM, CNSR is 0 for an event. Name it in {keys["censored"].Path} instead, "
                + $"or list the events' values in {codes.Path}.");
        }
        Dictionary<string, string> legend = Legend.Of(table, Column);
        bool oneTwo = !MarksCensoring && legend.Count == 0 && WordsInFile().SetEquals(["1", "2"]);
        foreach (Value value in values.Values)
        {
            // cBioPortal writes 1:DECEASED.
            string own = Column.IsNumber(value.Row) ? value.Word : value.Word.TrimStart('0', '1');
            string word = legend.GetValueOrDefault(value.Word) ?? own;
            value.IsLost = Spelling.IsAmong(word, LostWords);
            value.IsEvent = Meaning(word) ?? Opposite(legend) ?? FromFlag(value, word, oneTwo);
        }

        bool allCodes = values.Values.All(value => !value.IsEvent && Column.IsNumber(value.Row));
        if (!IsAdam && MarksCensoring && legend.Count == 0 && values.Count > 1 && allCodes)
        {
            throw Column.Error(0, $"The column holds {Spelling.QuoteAll(values.Keys)} and no 0, so none would be an "
                + $"event. List the events' values in {codes.Path}.");
        }
        if (oneTwo)
        {
            table.Report.Add(Note.Warning($"{table.Name}: \"{Column.Name}\" holds 1 and 2, read as R reads them: 2 is "
                + $"the event.")
                .Advising($"If 1 is, set {codes.Path} to 1."));
        }
    }

    // Where a legend explains one of two values, the other is its opposite.
    private bool? Opposite(Dictionary<string, string> legend)
    {
        if (legend.Count != 1)
            return null;
        HashSet<string> words = WordsInFile();
        return words.Count == 2 && words.Contains(legend.Keys.First()) ? !Meaning(legend.Values.First()) : null;
    }

    private bool FromFlag(Value value, string word, bool oneTwo)
    {
        if (!IsNamed && Column.Stem.Contains("cens", StringComparison.Ordinal))
            throw AmbiguousName();
        if (oneTwo)
            return word == "2";
        // ADaM gives each reason for censoring its own code.
        double code = Column.IsNumber(value.Row) ? Column.Number(value.Row) : 0;
        bool isCode = code > 0 && double.IsInteger(code) && word == value.Word;
        bool isReason = MarksCensoring && (IsAdam || IsNamed) && isCode;
        bool flag = isReason || (Flag(word) ?? throw Unclear(value));
        return flag != MarksCensoring;
    }

    private InputException AmbiguousName()
    {
        string name = Column.Name;
        Reply[] replies =
        [
            new("The patient was censored", keys["censored"].Path, name),
            new("The patient had the event", keys["event"].Path, name),
        ];
        var error = new InputException($"{table.Name}: a column named \"{name}\" marks censoring in some tools and the "
            + $"event in others. If 1 or yes means censored, add \"censored: {name}\" to {keys.Path} in the analysis "
            + $"file; if it means the event, add \"event: {name}\".");
        string asked = $"Tools differ on what a column named \"{name}\" holds. What does 1 or yes mean in this one?";
        return new Question(asked, replies).With(error);
    }

    private InputException Unclear(Value value)
    {
        InputException error = Column.Error(value.Row, $"The column holds {Spelling.QuoteAll(values.Keys)}, and it is "
            + $"not plain which are events. Correct the value, or list those that are in {codes.Path}.");
        var question = new Question($"Which value of \"{Column.Name}\" marks an event?", codes, values.Keys);
        return values.Count == 2 ? question.With(error) : error;
    }

    private sealed record Value(int Row, string Text, string Word)
    {
        public bool IsEvent { get; set; }

        public bool IsLost { get; set; }
    }
}
