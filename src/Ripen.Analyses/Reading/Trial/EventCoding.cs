using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>Which values of a column are events. A misread here reverses a decision, so anything in doubt is refused.</summary>
internal sealed class EventCoding
{
    private const string Yes = "true t yes y", No = "false f no n";
    private const string EventWords = "dead died death deceased expired event failed failure progressed progression relapse relapsed recurred";
    private const string CensoredWords = "alive living censored censor censoring cens survived ongoing noevent eventfree progressionfree notdead";
    private const string LostWords = "lost losttofollowup ltfu withdrawn withdrew";

    private readonly Dictionary<string, Value> values = [];
    private readonly Column column;
    private readonly Setting codes;

    /// <summary>Settles the meaning of every value in the column.</summary>
    /// <param name="table">The column's table.</param>
    /// <param name="column">The column.</param>
    /// <param name="keys">The keys <c>event</c> and <c>censored</c>, one of which may have named the column.</param>
    /// <param name="codes">The key that may list the values that are events.</param>
    public EventCoding(InputTable table, Column column, Setting keys, Setting codes)
    {
        (this.column, this.codes) = (column, codes);
        for (int row = 0; row < table.Rows; row++)
        {
            if (column.IsMissing(row))
                throw column.Error(row, "Every patient needs an event or censoring; correct or remove the row.", column.IsMissing);
            string text = column.Text(row);
            if (!values.ContainsKey(text))
                values[text] = new(row, text, column.IsNumber(row) ? Words.Exact(column.Number(row)) : Spelling.Bare(text));
            if (values.Count > 100)
                throw column.Error(row, $"The column has too many values to be an event indicator. Name the right one in {keys["event"].Path}.");
        }
        if (codes.Exists)
            ReadListed();
        else
            Infer(table, keys);
    }

    /// <summary>The coding in words, for the echo.</summary>
    public string Description => $"in \"{column.Name}\", {Listed(true)} an event and {Listed(false)} censoring";

    /// <summary>Whether a word is yes or no; null if it is neither.</summary>
    public static bool? Flag(string word) => word == "1" || Spelling.IsAmong(word, Yes) ? true : word == "0" || Spelling.IsAmong(word, No) ? false : null;

    public bool IsEvent(int row) => values[column.Text(row)].IsEvent;

    public bool IsLost(int row) => values[column.Text(row)].IsLost;

    private string Listed(bool events) =>
        values.Values.Where(value => value.IsEvent == events).Select(value => value.Text).Order(StringComparer.Ordinal).ToArray() switch
        {
            [] => "nothing is",
            [var only] => $"{Spelling.Quote(only)} is",
            var several => $"{Spelling.QuoteAll(several)} are",
        };

    private void ReadListed()
    {
        foreach (Setting code in codes.Items)
        {
            Value[] matches =
                [.. values.Values.Where(value => value.Text == code.Text() || value.Word == (column.IsNumber(value.Row) ? code.Text() : Spelling.Bare(code.Text())))];
            if (matches.Length == 0)
                throw code.Error($"The column \"{column.Name}\" holds only {Spelling.QuoteAll(values.Keys)}.");
            Array.ForEach(matches, value => value.IsEvent = true);
        }
    }

    private void Infer(InputTable table, Setting keys)
    {
        bool cdisc = column.Stem.EndsWith("cnsr", StringComparison.Ordinal), named = keys["event"].Exists || keys["censored"].Exists;
        bool reversed = named ? keys["censored"].Exists : cdisc || column.Stem == "alive";
        if (cdisc && keys["event"].Exists)
            throw keys["event"].Error($"In ADaM, CNSR is 0 for an event. Name it in {keys["censored"].Path} instead, or list the events' values in {codes.Path}.");
        Dictionary<string, string> legend = Legend(column.Header);
        bool oneTwo = !reversed && values.Values.Any(value => value.Word == "2") && values.Values.Any(value => value.Word == "1")
            && values.Values.All(value => value.Word is "1" or "2");
        foreach (Value value in values.Values)
        {
            // cBioPortal writes 1:DECEASED.
            string word = legend.GetValueOrDefault(value.Word) ?? (column.IsNumber(value.Row) ? value.Word : value.Word.TrimStart('0', '1'));
            value.IsLost = Spelling.IsAmong(word, LostWords);
            if (Meaning(word) is { } meaning)
            {
                value.IsEvent = meaning;
                continue;
            }
            // Where a legend explains one of two values, the other is its opposite.
            if (values.Count == 2 && legend.Count == 1 && values.Values.Any(other => legend.ContainsKey(other.Word)) && Meaning(legend.Values.First()) is { } explained)
            {
                value.IsEvent = !explained;
                continue;
            }
            if (!named && column.Stem.Contains("cens"))
            {
                Reply[] replies =
                    [new("The patient was censored", keys["censored"].Path, column.Name), new("The patient had the event", keys["event"].Path, column.Name)];
                throw new Question($"Tools differ on what a column named \"{column.Name}\" holds. What does 1 or yes mean in this one?", replies).With(
                    new($"{table.Name}: a column named \"{column.Name}\" marks censoring in some tools and the event in others. "
                    + $"If 1 or yes means censored, add \"censored: {column.Name}\" to {keys.Path} in the analysis file; "
                    + $"if it means the event, add \"event: {column.Name}\"."));
            }
            // ADaM gives each reason for censoring its own code.
            bool reason = reversed && (cdisc || named) && column.IsNumber(value.Row) && column.Number(value.Row) is > 0 and var code && double.IsInteger(code);
            bool? flag = reason ? true : Flag(word);
            value.IsEvent = oneTwo && legend.Count == 0 ? word == "2" : flag is { } set ? set != reversed : throw Unclear(value);
        }
        if (!cdisc && reversed && legend.Count == 0 && values.Count > 1 && values.Values.All(value => !value.IsEvent && column.IsNumber(value.Row)))
            throw column.Error(0, $"The column holds {Spelling.QuoteAll(values.Keys)} and no 0, so none would be an event. List the events' values in {codes.Path}.");
        if (oneTwo && legend.Count == 0)
            table.Report.Add(Note.Warning($"{table.Name}: \"{column.Name}\" holds 1 and 2, read as R reads them: 2 is the event. If 1 is, set {codes.Path} to 1."));
    }

    private InputException Unclear(Value value)
    {
        InputException error = column.Error(value.Row,
            $"The column holds {Spelling.QuoteAll(values.Keys)}, and it is not plain which are events. Correct the value, or list those that are in {codes.Path}.");
        return values.Count == 2 ? new Question($"Which value of \"{column.Name}\" marks an event?", codes, values.Keys).With(error) : error;
    }

    private static bool? Meaning(string word) => Spelling.IsAmong(word, EventWords) ? true : Spelling.IsAmong(word, $"{CensoredWords} {LostWords}") ? false : null;

    /// <summary>The codes that a header such as "Status (0 = dead, 1 = alive)" or "Status (dead = 0)" explains.</summary>
    private static Dictionary<string, string> Legend(string header)
    {
        Dictionary<string, string> legend = [];
        List<string> words = Spelling.WordsOf(header);
        int first = words.FindIndex(word => word.Length == 1 && char.IsAsciiDigit(word[0]));
        int step = words.Count > 0 && char.IsAsciiDigit(words[^1][0]) ? -1 : 1;
        for (int i = first; first > 0 && i < words.Count; i++)
        {
            string? label = words.ElementAtOrDefault(i + step);
            if (step == 1 && label is "no" or "not" && words.ElementAtOrDefault(i + 2) is "event" or "dead")
                label += words[i + 2];
            if (char.IsAsciiDigit(words[i][0]) && label is not null && (Meaning(label) ?? Flag(label)) is not null)
                legend[words[i]] = label;
        }
        return legend;
    }

    private sealed record Value(int Row, string Text, string Word)
    {
        public bool IsEvent { get; set; }

        public bool IsLost { get; set; }
    }
}
