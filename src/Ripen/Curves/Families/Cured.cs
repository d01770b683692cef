using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

/// <summary>Any family, with a fraction of patients who never die of the disease. Effects act on the others.</summary>
internal sealed class Cured(Family uncured, Cure kind) : Family(uncured.Name, [.. uncured.Parameters, new("cure", Link.Logit, Loose: 1)])
{
    public Family Uncured => uncured;

    public Cure Kind => kind;

    public override string Definition =>
        (kind == Cure.Mixture ? "S(t) = cure + (1 − cure)·S0(t)" : "S(t) = cure^(1 − S0(t))") + ", with S0" + uncured.Definition[1..];

    public override Parameter Effect => uncured.Effect with { Name = uncured.Effect.Name + "Uncured" };

    public override IEnumerable<Nesting> Nested => [new(uncured, x => [.. x, -2]), new(uncured, x => [.. x, 0])];

    protected override int Location => 0;

    public override Hazard At(Expr time, Expr[] working)
    {
        Hazard inner = uncured.At(time, working[..^1]);
        Expr minusLogCure = Expr.LogAddExp(-working[^1], 0);
        return kind == Cure.Mixture
            ? Mixture.Of([inner, new(double.NegativeInfinity, 0)], [-minusLogCure - working[^1], -minusLogCure])
            : new(Expr.Log(minusLogCure) + inner.Log - inner.Cumulative, -minusLogCure * Expr.ExpM1(-inner.Cumulative));
    }

    public override double[] Start(double logRate) => [.. uncured.Start(logRate + 1), -0.5];

    public override Expr[] Shifted(Expr[] working, Expr effect) => [.. uncured.Shifted(working[..^1], effect), working[^1]];

    public override Expr[] Stretched(Expr[] working, double logFactor) => [.. uncured.Stretched(working[..^1], logFactor), working[^1]];

    public override Expr? Validity(Expr[] working, double horizon) => uncured.Validity(working[..^1], horizon);
}
