namespace Ripen.Analyses.Reading;

/// <summary>
/// The setting that an error is about, and the remedy without its place.
/// It travels with the error, for callers that can point at the setting themselves.
/// </summary>
internal sealed record Fault(Setting Setting, string Remedy)
{
    public static Fault? In(Exception error) => error.Data[nameof(Fault)] as Fault;

    public InputException With(InputException error)
    {
        error.Data[nameof(Fault)] = this;
        return error;
    }
}
