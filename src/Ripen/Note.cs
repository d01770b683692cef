namespace Ripen;

/// <summary>How much attention a <see cref="Note"/> needs.</summary>
public enum NoteLevel
{
    /// <summary>What was understood or assumed, defaults included.</summary>
    Assumption,

    /// <summary>A change made to the input so that it could be analysed.</summary>
    Repair,

    /// <summary>A reason to doubt a result.</summary>
    Warning,
}

/// <summary>A warning, repair or assumption that belongs with a result.</summary>
/// <param name="Level">How much attention it needs.</param>
/// <param name="Text">One or two plain sentences.</param>
public sealed record Note(NoteLevel Level, string Text)
{
    private Phrase? finding;

    /// <summary>Where the note reports a default, what was taken, as in "draws is 10000"; otherwise null.</summary>
    internal string? DefaultTaken { get; private init; }

    /// <summary>What was found, without the <see cref="Advice"/>.</summary>
    internal Phrase Finding => finding ?? $"{Text}";

    /// <summary>The end of the text, where that tells the analyst which key to set; otherwise null.</summary>
    internal string? Advice { get; private init; }

    internal NoteScope Scope { get; init; }

    /// <summary>Whether the other note has the same level and text.</summary>
    public bool Equals(Note? other) => other is not null && Level == other.Level && Text == other.Text;

    /// <inheritdoc/>
    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(Text);

    internal static Note OfDefault(string taken) => Assumption($"Default used: {taken}.") with { DefaultTaken = taken };

    internal static Note Of(NoteLevel level, Phrase finding) => new(level, finding.ToString()) { finding = finding };

    internal static Note Assumption(string text) => new(NoteLevel.Assumption, text);

    internal static Note Assumption(Phrase finding) => Of(NoteLevel.Assumption, finding);

    internal static Note Repair(string text) => new(NoteLevel.Repair, text);

    internal static Note Repair(Phrase finding) => Of(NoteLevel.Repair, finding);

    internal static Note Warning(string text) => new(NoteLevel.Warning, text);

    internal static Note Warning(Phrase finding) => Of(NoteLevel.Warning, finding);

    /// <summary>The same, with a last sentence for the analyst that a committee need not see.</summary>
    internal Note Advising(string advice) =>
        this with { Text = $"{Text} {advice}", finding = Finding, Advice = advice };

    /// <summary>The same, after words that say where it applies.</summary>
    internal Note After(Phrase opening) => this with { Text = $"{opening}{Text}", finding = $"{opening}{Finding}" };
}

/// <summary>What a note bears on, which decides where a report puts it.</summary>
internal enum NoteScope
{
    Answer,

    /// <summary>A model that is shown for comparison, and has no weight in the answer.</summary>
    UnweightedModel,

    Scenario,
}
