using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>Where a patient stands on an endpoint, at its data cut.</summary>
internal enum Standing
{
    AtRisk,

    /// <summary>They have progressed, or stopped treatment.</summary>
    Ended,

    /// <summary>No more will be learnt of it, as when their assessments have stopped.</summary>
    Unobserved,
}

/// <summary>Someone whom further research will observe.</summary>
/// <param name="Profile">The patient whose covariates they have.</param>
/// <param name="Start">Their time since randomisation now, or 0 for a recruit.</param>
/// <param name="Delay">How long from now a recruit enters.</param>
internal sealed record Participant(Patient Profile, double Start, double Delay)
{
    public Standing Overall { get; init; }

    public Standing Progression { get; init; }

    public Standing Treatment { get; init; }

    /// <summary>Someone who is at risk on one endpoint alone, as when they died after its data cut.</summary>
    public static Participant OnlyOn(Endpoint endpoint, Patient profile, double start)
    {
        var unobserved = new Participant(profile, start, 0)
        {
            Overall = Standing.Unobserved,
            Progression = Standing.Unobserved,
            Treatment = Standing.Unobserved,
        };
        return unobserved.With(endpoint, Standing.AtRisk);
    }

    public Standing StandingOn(Endpoint endpoint) => endpoint switch
    {
        Endpoint.Progression => Progression,
        Endpoint.Treatment => Treatment,
        _ => Overall,
    };

    public Participant With(Endpoint endpoint, Standing standing) =>
        endpoint == Endpoint.Progression ? this with { Progression = standing } : this with { Treatment = standing };
}
