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
    /// <summary>Where the note reports a default, what was taken, as in "draws is 10000"; otherwise null.</summary>
    internal string? DefaultTaken { get; private init; }

    internal static Note OfDefault(string taken) => Assumption($"Default used: {taken}.") with { DefaultTaken = taken };

    internal static Note Assumption(string text) => new(NoteLevel.Assumption, text);

    internal static Note Repair(string text) => new(NoteLevel.Repair, text);

    internal static Note Warning(string text) => new(NoteLevel.Warning, text);
}
