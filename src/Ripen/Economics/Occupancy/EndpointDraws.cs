using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// Draws of the curves of each endpoint that is valued. Row i of all of them is one state of the world.
/// </summary>
/// <param name="Overall">Overall survival.</param>
/// <param name="Progression">Progression-free survival; null where nothing depends on it.</param>
/// <param name="Treatment">Time on treatment; null where nothing depends on it.</param>
internal sealed record EndpointDraws(CurveDraws Overall, CurveDraws? Progression = null, CurveDraws? Treatment = null)
{
    /// <summary>The draws that it has, overall survival first.</summary>
    public CurveDraws[] All => [.. new[] { Overall, Progression, Treatment }.OfType<CurveDraws>()];

    /// <summary>The uncertain ratios and times of waning, each once.</summary>
    public List<CurveInput> Inputs => [.. All.SelectMany(draws => draws.Inputs).DistinctBy(input => input.Name)];

    /// <summary>An input's value at each draw, which is the same in every endpoint that has it.</summary>
    public double[] InputValues(string name) => All.First(draws => draws.IndexOfInput(name) >= 0).InputValues(name);

    /// <summary>The draws of one arm.</summary>
    public ArmCurves Of(int arm) => new(Overall.Of(arm), Progression?.Of(arm), Treatment?.Of(arm));

    public CurveDraws? Of(Endpoint endpoint) => endpoint switch
    {
        Endpoint.Overall => Overall,
        Endpoint.Progression => Progression,
        _ => Treatment,
    };

    /// <summary>Other draws of each endpoint that it has.</summary>
    public EndpointDraws Select(Func<CurveDraws, CurveDraws> change)
    {
        CurveDraws? Changed(CurveDraws? draws) => draws is null ? null : change(draws);
        return new(change(Overall), Changed(Progression), Changed(Treatment));
    }
}

/// <summary>One arm's draws of each endpoint, row by row. Each block holds that arm alone.</summary>
/// <param name="Overall">Overall survival.</param>
/// <param name="Progression">Progression-free survival, not yet capped at overall survival.</param>
/// <param name="Treatment">Time on treatment, not yet capped at overall survival.</param>
internal sealed record ArmCurves(DrawBlock Overall, DrawBlock? Progression = null, DrawBlock? Treatment = null)
{
    /// <summary>The arm's place in the trial.</summary>
    public int Arm => Overall.Arms[0];

    public int Count => Overall.Count;

    /// <summary>The blocks that it has, overall survival first.</summary>
    public DrawBlock[] All => [.. new[] { Overall, Progression, Treatment }.OfType<DrawBlock>()];

    public DrawBlock? Of(Endpoint endpoint) => endpoint switch
    {
        Endpoint.Overall => Overall,
        Endpoint.Progression => Progression,
        _ => Treatment,
    };
}
