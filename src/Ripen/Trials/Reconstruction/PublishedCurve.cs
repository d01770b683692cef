namespace Ripen.Trials;

/// <summary>
/// One arm's Kaplan-Meier curve as digitised from a publication, with the counts that were printed beside it.
/// </summary>
/// <param name="arm">The arm's name.</param>
/// <param name="times">The points' times, in any order.</param>
/// <param name="survival">Their survival, as proportions or as percentages.</param>
public sealed class PublishedCurve(string arm, IEnumerable<double> times, IEnumerable<double> survival)
{
    /// <summary>The arm's name.</summary>
    public string Arm { get; } = arm;

    /// <summary>The points' times, as given.</summary>
    public IReadOnlyList<double> Times { get; } = [.. times];

    /// <summary>The points' survival, as given.</summary>
    public IReadOnlyList<double> Survival { get; } = [.. survival];

    /// <summary>The rising times at which numbers at risk were printed.</summary>
    public IReadOnlyList<double> RiskTimes { get; init; } = [];

    /// <summary>The number at risk at each of <see cref="RiskTimes"/>.</summary>
    public IReadOnlyList<int> AtRisk { get; init; } = [];

    /// <summary>The number of patients; needed unless there is a number at risk at time 0.</summary>
    public int? Patients { get; init; }

    /// <summary>The total number of events, if it was reported.</summary>
    public int? Events { get; init; }
}
