namespace Ripen.Trials;

/// <summary>What a curve measures the time to.</summary>
public enum Endpoint
{
    /// <summary>Overall survival: the time to death.</summary>
    Overall,

    /// <summary>Progression-free survival: the time to progression or death, whichever comes first.</summary>
    Progression,

    /// <summary>Time on treatment: the time until treatment stops, for any reason.</summary>
    Treatment,
}

internal static class Endpoints
{
    public static readonly Endpoint[] All = [Endpoint.Overall, Endpoint.Progression, Endpoint.Treatment];

    /// <summary>The endpoints that a trial may have beside overall survival.</summary>
    public static readonly Endpoint[] Secondary = [Endpoint.Progression, Endpoint.Treatment];

    /// <summary>"overall survival", "progression-free survival" or "time on treatment".</summary>
    public static string Describe(this Endpoint endpoint) => endpoint switch
    {
        Endpoint.Overall => "overall survival",
        Endpoint.Progression => "progression-free survival",
        _ => "time on treatment",
    };

    /// <summary>As analysis files spell it: "overall", "progression" or "treatment".</summary>
    public static string Key(this Endpoint endpoint) => endpoint switch
    {
        Endpoint.Overall => "overall",
        Endpoint.Progression => "progression",
        _ => "treatment",
    };
}
