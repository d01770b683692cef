using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>A treatment effect that fades: between two times, the log hazard ratio against the control falls linearly to 0.</summary>
public sealed class Waning
{
    private const int Cells = 48;

    /// <summary>Waning between these times since randomisation; if they are equal, the effect stops at once.</summary>
    public Waning(double from, double to)
    {
        From = Require.NotNegative(from, "The start of waning");
        To = Require.Positive(to, "The end of waning") >= from ? to
            : throw new InputException($"Waning ends at {Words.Exact(to)}, before it starts at {Words.Exact(from)}. Swap the two times.");
    }

    /// <summary>The last time with the full effect.</summary>
    public double From { get; }

    /// <summary>The time from which every arm has the control's hazard.</summary>
    public double To { get; }

    internal Curve Apply(Curve treated, Curve control) =>
        new Waned(this, treated, control, Numerics.Sorting.Distinct([0, To, .. Enumerable.Range(0, Cells).Select(i => From + (To - From) * i / Cells)]));

    private sealed class Waned(Waning waning, Curve treated, Curve control, double[] edges) : BlendedCurve(treated, control, edges)
    {
        public override IEnumerable<double> Breaks => [.. base.Breaks, waning.From, waning.To];

        protected override Expr Blend(Expr logFirst, Expr logSecond, Expr times)
        {
            Expr lost = Expr.Min(Expr.Max((times - waning.From) / (waning.To - waning.From), 0), 1);
            return Expr.WherePositive(1 - lost, (1 - lost) * logFirst) + Expr.WherePositive(lost, lost * logSecond);
        }
    }
}
