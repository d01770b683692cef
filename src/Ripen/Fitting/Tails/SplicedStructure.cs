using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// Kaplan-Meier curves followed by a tail that has been fitted. A point is the tail's, then each arm's head's.
/// </summary>
/// <param name="tail">The structure of the tail, on the restarted clock.</param>
/// <param name="heads">The Kaplan-Meier curves, by the arms' places in the trial.</param>
internal sealed class SplicedStructure(Structure tail, KaplanMeierHead?[] heads) : Structure(tail.Arms)
{
    public Structure Tail => tail;

    /// <summary>The heads of its own arms, in order.</summary>
    public KaplanMeierHead[] Heads { get; } = Array.ConvertAll(tail.Arms, arm => heads[arm]!);

    public override int Dimension => tail.Dimension + Heads.Sum(head => head.Chances.Length);

    public override string Definition => tail.Definition;

    public override IReadOnlyList<ReportedParameter> Parameters(Expr[] point) => tail.Parameters(TailPoint(point));

    public override Curve CurveOf(Expr[] point, int arm) => Spliced(point, arm, tail.CurveOf(TailPoint(point), arm));

    public override Curve CurveOf(Expr[] point, int arm, Patient patient) =>
        Spliced(point, arm, tail.CurveOf(TailPoint(point), arm, patient));

    /// <summary>The likelihood of those who outlived the Kaplan-Meier curve, which says nothing of the heads.</summary>
    public override TrialLikelihood Likelihood(Expr[] point, MatchedPopulation? excessOver) =>
        tail.Likelihood(TailPoint(point), excessOver);

    public override Expr? Validity(Expr[] point, double horizon) => tail.Validity(TailPoint(point), horizon);

    private Expr[] TailPoint(Expr[] point) => point[..tail.Dimension];

    private Curve Spliced(Expr[] point, int arm, Curve curve)
    {
        int place = Array.IndexOf(Arms, arm);
        int start = tail.Dimension + Heads[..place].Sum(head => head.Chances.Length);
        return Heads[place].Then(curve, point[start..(start + Heads[place].Chances.Length)]);
    }
}
