using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

/// <summary>Any family, with a fraction of patients who never die of the disease. Effects act on the others.</summary>
internal sealed class Cured(Family uncured, Cure kind)
    : Family(uncured.Name, uncured.Label, [.. uncured.Parameters, new("cure", Link.Logit, UnidentifiedAboveSe: 1)])
{
    public Family Uncured => uncured;

    public Cure Kind => kind;

    public override string Definition
    {
        get
        {
            string whole = kind == Cure.Mixture ? "S(t) = cure + (1 − cure)·S0(t)" : "S(t) = cure^(1 − S0(t))";
            return $"{whole}, with S0{uncured.Definition[1..]}";
        }
    }

    public override Parameter Effect => uncured.Effect with { Name = uncured.Effect.Name + "Uncured" };

    // From the fit with no cure, a search starts with 12% cured, and another with half.
    public override IEnumerable<Nesting> Nested =>
        [new(uncured, plain => [.. plain, -2]), new(uncured, plain => [.. plain, 0])];

    protected override int Location => 0;

    public override Hazard At(Expr time, Expr[] working)
    {
        Hazard inner = uncured.At(time, working[..^1]);
        Expr logitCure = working[^1];
        Expr minusLogCure = Expr.LogAddExp(-logitCure, 0);
        if (kind == Cure.Mixture)
        {
            Hazard none = new(double.NegativeInfinity, 0);
            Expr logUncured = -minusLogCure - logitCure;
            return Mixture.Of([inner, none], [logUncured, -minusLogCure]);
        }

        // H = −log(cure)·(1 − S0), so h = −log(cure)·h0·S0.
        Expr logHazard = Expr.Log(minusLogCure) + inner.Log - inner.Cumulative;
        return new(logHazard, -minusLogCure * Expr.ExpM1(-inner.Cumulative));
    }

    // With 38% cured, the others need a higher rate to give about the same early hazard.
    public override double[] Start(double logRate) => [.. uncured.Start(logRate + 1), -0.5];

    public override Expr[] Shifted(Expr[] working, Expr effect) =>
        [.. uncured.Shifted(working[..^1], effect), working[^1]];

    public override Expr[] Stretched(Expr[] working, double logFactor) =>
        [.. uncured.Stretched(working[..^1], logFactor), working[^1]];

    public override Expr? Validity(Expr[] working, double horizon) => uncured.Validity(working[..^1], horizon);
}
