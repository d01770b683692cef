using Ripen.Fitting;

namespace Ripen.Economics;

/// <summary>Draws of the curves of each endpoint that is valued. Row i of all of them is one state of the world.</summary>
/// <param name="Overall">Overall survival.</param>
/// <param name="Progression">Progression-free survival; null where nothing depends on it.</param>
/// <param name="Treatment">Time on treatment; null where nothing depends on it.</param>
internal sealed record EndpointDraws(CurveDraws Overall, CurveDraws? Progression = null, CurveDraws? Treatment = null)
{
    /// <summary>The draws that it has, overall survival first.</summary>
    public CurveDraws[] All => [.. new[] { Overall, Progression, Treatment }.OfType<CurveDraws>()];

    /// <summary>The draws of one arm.</summary>
    public ArmCurves Of(int arm) => new(Overall.Of(arm), Progression?.Of(arm), Treatment?.Of(arm));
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
}
