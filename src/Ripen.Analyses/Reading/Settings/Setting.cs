using System.Globalization;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>
/// One place in an analysis file: a value, a list, a set of keys, or a key that is absent. It knows where it stands,
/// so every error can say so. Indexing never fails: an absent key gives a setting that does not <see cref="Exists"/>,
/// to which <see cref="Or"/> gives a default.
/// </summary>
internal sealed class Setting
{
    private readonly Setting? parent;
    private readonly List<Setting> children = [];
    private readonly List<Note> defaults;
    private string? content;
    private bool read;

    /// <summary>The top of a file.</summary>
    public Setting(string source)
    {
        Source = source;
        Key = "";
        defaults = [];
    }

    private Setting(Setting parent, string key)
    {
        this.parent = parent;
        Source = parent.Source;
        Key = key;
        defaults = parent.defaults;
    }

    /// <summary>The file, or the flag, that gave it.</summary>
    public string Source { get; set; }

    /// <summary>Its line in the file, or 0.</summary>
    public int Line { get; set; }

    /// <summary>The list or set of keys that holds it; null at the top.</summary>
    public Setting? Parent => parent;

    /// <summary>Its own key; empty for an item of a list.</summary>
    public string Key { get; }

    /// <summary>The text of a single value.</summary>
    public string? Value
    {
        get
        {
            read = true;
            return content;
        }
        set
        {
            content = value;
            read = false;
        }
    }

    /// <summary>Whether its value, or any within it, has been asked for since it was set.</summary>
    public bool WasRead => read || children.Exists(child => child.WasRead);

    public bool IsList { get; set; }

    public bool IsMap => !IsList && children.Exists(child => child.Exists);

    public bool Exists => content is not null || IsList || children.Exists(child => child.Exists);

    /// <summary>A note for each default that has been used anywhere in the file.</summary>
    public IReadOnlyList<Note> Defaults => defaults;

    /// <summary>Every key or item, with those that were left empty or only asked for.</summary>
    public IReadOnlyList<Setting> Children => children;

    /// <summary>The keys of a map.</summary>
    public IEnumerable<Setting> Entries => IsList || content is not null
        ? throw Error("It must be a set of keys, such as {key: value}.")
        : children.Where(child => child.Exists).ToList();

    /// <summary>
    /// The items of a list. A lone value counts as a list of one, and an absent key as an empty list.
    /// </summary>
    public IReadOnlyList<Setting> Items
    {
        get
        {
            if (IsList)
                return children;
            return Exists ? [this] : [];
        }
    }

    /// <summary>Its keys from the top, as in <c>models[2].family</c>.</summary>
    public string Path => parent switch
    {
        null => "",
        { IsList: true } => $"{parent.Path}[{parent.children.IndexOf(this) + 1}]",
        { parent: null } => Key,
        _ => $"{parent.Path}.{Key}",
    };

    public Setting this[string key] => IsList || content is not null
        ? throw Error($"It must be a set of keys, such as {{{key}: …}}.")
        : children.Find(child => child.Key == key) ?? Add(key);

    /// <summary>Adds a key, or with an empty key an item.</summary>
    public Setting Add(string key = "")
    {
        children.Add(new(this, key));
        return children[^1];
    }

    /// <summary>Takes it out of what holds it, and says whether it was there.</summary>
    public bool Remove() => parent is not null && parent.children.Remove(this);

    /// <summary>Replaces what stands here with a value, or with a list of several.</summary>
    public Setting Set(params IReadOnlyList<string> values)
    {
        children.Clear();
        IsList = values.Count != 1;
        Value = IsList ? null : values[0];
        Line = 0;
        foreach (string value in IsList ? values : [])
            Add().Value = value;
        return this;
    }

    /// <summary>
    /// Replaces a list with the names given. An item that it already holds under one of those names keeps its keys.
    /// </summary>
    public void Choose(IReadOnlyList<string> names)
    {
        List<Setting> known = IsList ? children.FindAll(item => item.IsMap) : [];
        Set([]);
        foreach (string name in names)
        {
            if (known.Find(item => (item["name"].content ?? item["family"].content) == name) is { } item)
                children.Add(item);
            else
                Add().Value = name;
        }
    }

    /// <summary>
    /// Fills in a default where the key is absent. The default is reported, and shows in the filled-in analysis.
    /// </summary>
    public Setting Or(params IReadOnlyList<string> values)
    {
        if (Exists)
            return this;
        defaults.Add(Note.OfDefault($"{Path} is {string.Join(", ", values)}"));
        return Set(values);
    }

    /// <summary>Notes that the key was written with no value, and so counts as absent.</summary>
    public void NoteEmpty() => defaults.Add(Note.Assumption($"{Place}: {Path} has no value, so it is ignored."));

    /// <summary>The error to throw: where this stands and what it holds, then the problem and its remedy.</summary>
    public InputException Error(string remedy)
    {
        string subject = Path.Length == 0 ? "the analysis" : Path;
        return new Fault(this, remedy).With(new($"{Place}: {subject} is {Shown}. {remedy}"));
    }

    /// <summary>Runs library code, and adds this place to any complaint that it makes.</summary>
    public T Locate<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (InputException error) when (!error.Message.StartsWith(Source, StringComparison.Ordinal))
        {
            throw new Fault(this, error.Message).With(new($"{Place}, {Path}: {error.Message}", error));
        }
    }

    public string Text() =>
        Value ?? throw Error(Exists ? "It must be a single value." : "This analysis needs it; add that key.");

    public double Number() =>
        ParseNumber(Text()) ?? throw Error("It must be a number, with a point for decimals and no thousands marks.");

    public double Number(double least, double most = double.PositiveInfinity)
    {
        double value = Number();
        if (value >= least && value <= most)
            return value;
        if (double.IsInfinity(most))
            throw Error($"It must be {Words.Number(least)} or more.");
        throw Error($"It must be between {Words.Number(least)} and {Words.Number(most)}.");
    }

    public int Integer(int least, int most = int.MaxValue)
    {
        if (!double.IsInteger(Number()))
            throw Error("It must be a whole number.");
        return (int)Number(least, most);
    }

    /// <summary>
    /// A time of zero or more in the given unit. It may carry a unit of its own, as in <c>20 years</c>.
    /// </summary>
    public double Time(TimeUnit unit) => ParseTime(Text(), unit) ?? throw Error(
        "It must be a time of zero or more, such as 24, or 2 years; the units are days, weeks, months and years.");

    /// <summary>A unit of time, in the singular or plural or abbreviated.</summary>
    public TimeUnit Unit() => Spelling.Unit(Text()) ?? Choice<TimeUnit>();

    /// <summary>A number or a distribution.</summary>
    public Distribution Quantity() => Quantities.Read(this);

    /// <summary>
    /// A quantity for each unit of time, in the given unit. It may carry its own, as in <c>1200/year</c> or <c>per:
    /// year</c>.
    /// </summary>
    public Distribution Rate(TimeUnit unit) => Quantities.ReadRate(this, unit);

    /// <summary>
    /// An uncertain time in the given unit. Any of its numbers may carry a unit, as in <c>2 years</c>.
    /// </summary>
    public Distribution UncertainTime(TimeUnit unit) => Quantities.ReadTime(this, unit);

    /// <summary>The distribution that this key names, as in <c>beta: [40, 60]</c>, or null if it names none.</summary>
    public Distribution? Distribution() => Quantities.Named(this, unit: null);

    /// <summary>One of an enumeration's values, spelt as <see cref="Words.Key(Enum)"/> spells it.</summary>
    public T Choice<T>() where T : struct, Enum
    {
        string[] names = Enum.GetNames<T>();
        return Enum.Parse<T>(names[Choice([.. names.Select(name => Words.Key(name))])]);
    }

    /// <summary>The place of the value among the choices.</summary>
    public int Choice(params string[] choices)
    {
        int index = Array.FindIndex(choices, choice => choice.Equals(Text(), StringComparison.OrdinalIgnoreCase));
        if (index < 0)
            throw Error($"It must be {Words.List(choices, "or")}.{Spelling.Suggest(Text(), choices)}");
        return index;
    }

    /// <summary>Its file and line.</summary>
    public string Place
    {
        get
        {
            if (Line > 0)
                return $"{Source}, line {Line}";
            return parent?.Source == Source ? parent.Place : Source;
        }
    }

    private string Shown => this switch
    {
        { Value: { } value } => Spelling.Quote(value),
        { IsList: true } => $"a list of {children.Count}",
        { Exists: true } => "a set of keys",
        _ => "missing",
    };

    /// <summary>A finite number as an analysis file writes it, or null.</summary>
    public static double? ParseNumber(string text)
    {
        bool parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return parsed && double.IsFinite(value) ? value : null;
    }

    /// <summary>A time of zero or more, perhaps with a unit of its own, in the given unit; or null.</summary>
    public static double? ParseTime(string text, TimeUnit unit)
    {
        text = text.Trim();
        int end = text.Length;
        while (end > 0 && char.IsLetter(text[end - 1]))
            end--;
        TimeUnit? own = end == text.Length ? unit : Spelling.Unit(text[end..]);
        double? time = ParseNumber(text[..end]);
        return time >= 0 ? own?.Convert(time.Value, unit) : null;
    }
}
