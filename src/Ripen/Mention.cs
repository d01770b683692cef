using Ripen.Trials;

namespace Ripen;

internal enum MentionKind
{
    Name,
    Model,
    Input,
    Time,
    Benefit,
}

/// <summary>Something in a <see cref="Phrase"/> that a report may give a fuller name, or another unit.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="AsGiven">How the analysis itself puts it.</param>
/// <param name="Value">A time's or a benefit's size.</param>
/// <param name="Unit">A time's unit.</param>
internal sealed record Mention(MentionKind Kind, string AsGiven, double Value = 0, TimeUnit Unit = default)
{
    /// <summary>An arm, an item or a source of evidence.</summary>
    public static Mention Name(string name) => new(MentionKind.Name, name);

    public static Mention Model(string name) => new(MentionKind.Model, name);

    /// <summary>An uncertain input, by its name in results, such as <c>waning.from</c>.</summary>
    public static Mention Input(string name) => new(MentionKind.Input, name);

    public static Mention Time(double time, TimeUnit unit) => new(MentionKind.Time, unit.Describe(time), time, unit);

    /// <summary>A net benefit or a value of information, whose unit only a report knows.</summary>
    public static Mention Benefit(double value, int significant = 3) =>
        new(MentionKind.Benefit, Words.Number(value, significant), Words.Rounded(value, significant));

    /// <summary>"weibull in Obs"; or the model alone, where it covers every arm or the only one has no name.</summary>
    public static Phrase Fit(string model, string? arm) =>
        arm is null or Patient.UnnamedArm ? Phrase.Of($"{Model(model)}") : Phrase.Of($"{Model(model)} in {Name(arm)}");

    public override string ToString() => AsGiven;
}
