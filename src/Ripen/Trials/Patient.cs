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
public sealed record Patient(double Time, bool Event, string Arm = "all")
{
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

    /// <summary>Numeric covariates by name. <c>age</c> and <c>sex</c> need not be repeated here.</summary>
    public IReadOnlyDictionary<string, double>? Covariates { get; init; }

    /// <summary>Categorical covariates by name.</summary>
    public IReadOnlyDictionary<string, string>? Categories { get; init; }

    /// <summary>Whether further follow-up would observe this patient.</summary>
    internal bool Followed => !Event && !Lost;
}
