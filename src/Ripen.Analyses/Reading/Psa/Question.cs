namespace Ripen.Analyses.Reading;

/// <summary>A way to answer a <see cref="Question"/>: give the key at this path this value.</summary>
internal sealed record Reply(string Label, string Key, string Value);

/// <summary>
/// An ambiguity that one of a few values would settle. It travels with the error, for callers that can ask the user.
/// </summary>
internal sealed record Question(string Text, IReadOnlyList<Reply> Replies)
{
    /// <summary>A question whose replies are values of one key.</summary>
    public Question(string text, Setting key, IEnumerable<string> values)
        : this(text, [.. values.Select(value => new Reply(value, key.Path, value))])
    {
    }

    public static Question? In(Exception? error) =>
        error is null ? null : error.Data[nameof(Question)] as Question ?? In(error.InnerException);

    public InputException With(InputException error)
    {
        error.Data[nameof(Question)] = this;
        return error;
    }
}
