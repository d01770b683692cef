using System.Globalization;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>
/// One place in an analysis file: a value, a list, a set of keys, or a key that is absent. It knows where it stands, so every error can say so.
/// Indexing never fails: an absent key gives a setting that does not <see cref="Exists"/>, to which <see cref="Or"/> gives a default.
/// </summary>
internal sealed class Setting
{
    private readonly Setting? parent;
    private readonly List<Setting> children = [];
    private readonly List<Note> defaults;
    private string? content;
    private bool read;

    /// <summary>The top of a file.</summary>
    public Setting(string source) => (Source, Key, defaults) = (source, "", []);

    private Setting(Setting parent, string key) => (this.parent, Source, Key, defaults) = (parent, parent.Source, key, parent.defaults);

    /// <summary>The file, or the flag, that gave it.</summary>
    public string Source { get; set; }

    /// <summary>Its line in the file, or 0.</summary>
    public int Line { get; set; }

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
        set => (content, read) = (value, false);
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

    /// <summary>The items of a list. A lone value counts as a list of one, and an absent key as an empty list.</summary>
    public IReadOnlyList<Setting> Items => IsList ? children : Exists ? [this] : [];

    /// <summary>Its keys from the top, as in <c>models[2].family</c>.</summary>
    public string Path => parent is null ? ""
        : parent.IsList ? $"{parent.Path}[{parent.children.IndexOf(this) + 1}]"
        : parent.parent is null ? Key : $"{parent.Path}.{Key}";

    public Setting this[string key] => IsList || content is not null
        ? throw Error($"It must be a set of keys, such as {{{key}: …}}.")
        : children.Find(child => child.Key == key) ?? Add(key);

    /// <summary>Adds a key, or with an empty key an item.</summary>
    public Setting Add(string key = "")
    {
        children.Add(new(this, key));
        return children[^1];
    }

    /// <summary>Replaces what stands here with a value, or with a list of several.</summary>
    public Setting Set(params IReadOnlyList<string> values)
    {
        children.Clear();
        (Value, IsList, Line) = (values.Count == 1 ? values[0] : null, values.Count != 1, 0);
        foreach (string value in IsList ? values : [])
            Add().Value = value;
        return this;
    }

    /// <summary>Replaces a list with the names given. An item that it already holds under one of those names keeps its keys.</summary>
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

    /// <summary>Fills in a default where the key is absent. The default is reported, and shows in the filled-in analysis.</summary>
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
    public InputException Error(string remedy) => new($"{Place}: {(Path.Length == 0 ? "the analysis" : Path)} is {Shown}. {remedy}");

    /// <summary>Runs library code, and adds this place to any complaint that it makes.</summary>
    public T Locate<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (InputException error) when (!error.Message.StartsWith(Source, StringComparison.Ordinal))
        {
            throw new InputException($"{Place}, {Path}: {error.Message}", error);
        }
    }

    public string Text() => Value ?? throw Error(Exists ? "It must be a single value." : "This analysis needs it; add that key.");

    public double Number() => ParseNumber(Text()) ?? throw Error("It must be a number, with a point for decimals and no thousands marks.");

    public double Number(double least, double most = double.PositiveInfinity) => Number() is var value && value >= least && value <= most ? value
        : throw Error(double.IsInfinity(most) ? $"It must be {Words.Number(least)} or more." : $"It must be between {Words.Number(least)} and {Words.Number(most)}.");

    public int Integer(int least, int most = int.MaxValue) => double.IsInteger(Number()) ? (int)Number(least, most) : throw Error("It must be a whole number.");

    /// <summary>A time of zero or more in the given unit. It may carry a unit of its own, as in <c>20 years</c>.</summary>
    public double Time(TimeUnit unit)
    {
        string text = Text().Trim();
        int end = text.Length;
        while (end > 0 && char.IsLetter(text[end - 1]))
            end--;
        TimeUnit? own = end == text.Length ? unit : Spelling.Unit(text[end..]);
        return own is not null && ParseNumber(text[..end]) is >= 0 and double time
            ? own.Value.Convert(time, unit)
            : throw Error("It must be a time of zero or more, such as 24, or 2 years; the units are days, weeks, months and years.");
    }

    /// <summary>A unit of time, in the singular or plural or abbreviated.</summary>
    public TimeUnit Unit() => Spelling.Unit(Text()) ?? Choice<TimeUnit>();

    /// <summary>A number or a distribution.</summary>
    public Distribution Quantity()
    {
        if (!IsMap)
            return Number();
        const string Forms = "A distribution is one of {normal: [mean, sd]}, {lognormal: [meanlog, sdlog]}, {beta: [a, b]}, {gamma: [shape, rate]}, "
            + "{inverse-gamma: [shape, scale]}, {uniform: [low, high]} and {t: [location, scale, df]}.";
        return Entries.ToList() is [var only] ? only.Distribution() ?? throw only.Error(Forms) : throw Error(Forms);
    }

    /// <summary>The distribution that this key names, as in <c>beta: [40, 60]</c>, or null if it names none with that many numbers.</summary>
    public Distribution? Distribution() => Locate(() => (Key, IsList ? Items.Select(item => item.Number()).ToArray() : []) switch
    {
        ("normal", [var a, var b]) => Numerics.Distribution.Normal(a, b),
        ("lognormal", [var a, var b]) => Numerics.Distribution.LogNormal(a, b),
        ("beta", [var a, var b]) => Numerics.Distribution.Beta(a, b),
        ("gamma", [var a, var b]) => Numerics.Distribution.Gamma(a, b),
        ("inverse-gamma", [var a, var b]) => Numerics.Distribution.InverseGamma(a, b),
        ("uniform", [var a, var b]) => Numerics.Distribution.Uniform(a, b),
        ("t", [var a, var b, var c]) => Numerics.Distribution.StudentT(a, b, c),
        _ => (Distribution?)null,
    });

    /// <summary>One of an enumeration's values, spelt as <see cref="Words.Key(Enum)"/> spells it.</summary>
    public T Choice<T>() where T : struct, Enum
    {
        string[] names = Enum.GetNames<T>();
        return Enum.Parse<T>(names[Choice([.. names.Select(name => Words.Key(name))])]);
    }

    /// <summary>The place of the value among the choices.</summary>
    public int Choice(params string[] choices) =>
        Array.FindIndex(choices, choice => choice.Equals(Text(), StringComparison.OrdinalIgnoreCase)) is >= 0 and int index
            ? index
            : throw Error($"It must be {Words.List(choices, "or")}.{Spelling.Suggest(Text(), choices)}");

    /// <summary>Its file and line.</summary>
    public string Place => Line > 0 ? $"{Source}, line {Line}" : parent is { } above && above.Source == Source ? above.Place : Source;

    private string Shown => Value is not null ? Spelling.Quote(Value) : IsList ? $"a list of {children.Count}" : Exists ? "a set of keys" : "missing";

    private static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
}
