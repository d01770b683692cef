using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Curves;

/// <summary>
/// An option from outside the trial. It is one more arm, with no patients, whose hazard is a ratio times that of
/// another arm's model, before waning and background mortality.
/// </summary>
public sealed class Comparator
{
    // By endpoint; null where no ratio was given.
    private readonly CurveInput?[] ratios;

    /// <summary>A comparator with one hazard ratio, which has one draw for all the endpoints.</summary>
    /// <param name="name">The name of its arm.</param>
    /// <param name="versus">The arm, or other comparator, whose hazard is multiplied.</param>
    /// <param name="hazardRatio">Its hazard over that arm's.</param>
    public Comparator(string name, string versus, Distribution hazardRatio)
    {
        Name = name;
        Versus = versus;
        CurveInput? shared = Ratio(null, hazardRatio);
        ratios = [shared, shared, shared];
    }

    /// <summary>A comparator with a hazard ratio for each endpoint that is needed, each drawn on its own.</summary>
    /// <param name="name">The name of its arm.</param>
    /// <param name="versus">The arm, or other comparator, whose hazard is multiplied.</param>
    /// <param name="overall">Its hazard of death over that arm's.</param>
    /// <param name="progression">The same for progression-free survival.</param>
    /// <param name="treatment">The same for time on treatment.</param>
    public Comparator(
        string name, string versus, Distribution overall, Distribution? progression, Distribution? treatment)
    {
        Name = name;
        Versus = versus;
        ratios =
        [
            Ratio(Endpoint.Overall, overall),
            Ratio(Endpoint.Progression, progression),
            Ratio(Endpoint.Treatment, treatment),
        ];
    }

    /// <summary>The name of its arm.</summary>
    public string Name { get; }

    /// <summary>The arm whose hazard is multiplied.</summary>
    public string Versus { get; }

    /// <summary>Whether it becomes the control, as for a single-arm trial.</summary>
    public bool IsControl { get; init; }

    internal CurveInput RatioFor(Endpoint endpoint) => ratios[(int)endpoint] ?? throw new InputException(
        $"The comparator \"{Name}\" has no hazard ratio for {endpoint.Describe()}, which this analysis needs. "
        + $"Add `{endpoint.Key()}` to its `hazard-ratio`, or give one ratio for all the endpoints.");

    // With no endpoint, the ratio is for all of them.
    private CurveInput? Ratio(Endpoint? endpoint, Distribution? ratio)
    {
        if (ratio is null)
            return null;
        CurveInput.RequireRatio(ratio, $"The hazard ratio of \"{Name}\"");
        Phrase meaning = $"hazard ratio of {Mention.Name(Name)}";
        return endpoint is { } own
            ? new($"{Name}.hazard-ratio.{own.Key()}", ratio, $"{meaning} for {own.Describe()}")
            : new($"{Name}.hazard-ratio", ratio, meaning);
    }
}
