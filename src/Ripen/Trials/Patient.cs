namespace Ripen.Trials;

/// <summary>A patient's sex, as life tables record it.</summary>
public enum Sex
{
    /// <summary>Female.</summary>
    Female,

    /// <summary>Male.</summary>
    Male,
}

/// <summary>A time to an event, or to censoring.</summary>
/// <param name="Time">The time since randomisation.</param>
/// <param name="Event">Whether the event happened then.</param>
public sealed record Outcome(double Time, bool Event);

/// <summary>One patient of a trial.</summary>
/// <param name="Time">The time from randomisation to death or censoring.</param>
/// <param name="Event">Whether the patient died then.</param>
/// <param name="Arm">The name of the patient's arm.</param>
public sealed record Patient(double Time, bool Event, string Arm = Patient.UnnamedArm)
{
    internal const string UnnamedArm = "all";

    /// <summary>The time at which a late entrant came under observation.</summary>
    public double Entry { get; init; }

    /// <summary>Whether a censored patient has left follow-up for good.</summary>
    public bool Lost { get; init; }

    /// <summary>Age in years at time 0.</summary>
    public double? Age { get; init; }

    /// <summary>Sex, for life tables.</summary>
    public Sex? Sex { get; init; }

    /// <summary>The total cost up to <see cref="Time"/>.</summary>
    public double? Cost { get; init; }

    /// <summary>The time to progression or death, whichever came first.</summary>
    public Outcome? Progression { get; init; }

    /// <summary>The time until treatment stopped, for any reason.</summary>
    public Outcome? Treatment { get; init; }

    /// <summary>The case weight, as from a matching-adjusted comparison: zero or more, and 1 by default.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Numeric covariates by name. <c>age</c> and <c>sex</c> need not be repeated here.</summary>
    public IReadOnlyDictionary<string, double>? Covariates { get; init; }

    /// <summary>Categorical covariates by name.</summary>
    public IReadOnlyDictionary<string, string>? Categories { get; init; }

    /// <summary>Whether further follow-up would observe this patient.</summary>
    internal bool Followed => !Event && !Lost;

    /// <summary>The patient's own record of an endpoint, if there is one.</summary>
    internal Outcome? OutcomeOf(Endpoint endpoint) => endpoint switch
    {
        Endpoint.Overall => new(Time, Event),
        Endpoint.Progression => Progression,
        _ => Treatment,
    };

    /// <summary>The patient with this record of progression or of treatment.</summary>
    internal Patient With(Endpoint endpoint, Outcome? outcome) =>
        endpoint == Endpoint.Progression ? this with { Progression = outcome } : this with { Treatment = outcome };
}
