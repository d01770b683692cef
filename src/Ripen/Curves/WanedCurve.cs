using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>
/// A treated arm's curve whose hazard goes over to the control's between two times. With w(t) = (t − from)/(to − from),
/// held between 0 and 1, the hazard is treated^(1 − w)·control^w, or on the hazard scale (1 − w)·treated + w·control.
/// </summary>
internal sealed class WanedCurve(Curve treated, Curve control, Expr from, Expr to, WaningScale scale, double[] edges)
    : BlendedCurve(treated, control, edges)
{
    public override IEnumerable<double> Breaks => [.. base.Breaks, .. from.Values ?? [], .. to.Values ?? []];

    protected override Expr LogHazard(Expr logTreated, Expr logControl, Expr times)
    {
        Expr lost = Lost(times);
        if (scale == WaningScale.LogRatio)
            return Share(1 - lost, logTreated) + Share(lost, logControl);
        return Expr.Log(Share(1 - lost, Expr.Exp(logTreated)) + Share(lost, Expr.Exp(logControl)));
    }

    // Uncertain times fall inside cells, so each cell is split into its shares before, during and after waning.
    protected override Expr Gain(Expr ofTreated, Expr ofControl, Expr starts, Expr ends)
    {
        if (from.Values is not null && to.Values is not null)
            return Blend(ofTreated, ofControl, (starts + ends) / 2);

        Expr widths = ends - starts;
        Expr opens = Expr.Min(Expr.Max(from, starts), ends);
        Expr closes = Expr.Min(Expr.Max(to, starts), ends);
        Expr before = (opens - starts) / widths;
        Expr during = (closes - opens) / widths;
        Expr after = (ends - closes) / widths;
        return before * ofTreated + during * Blend(ofTreated, ofControl, (opens + closes) / 2) + after * ofControl;
    }

    // share·value, which is 0 with no share even if the value is not finite.
    private static Expr Share(Expr share, Expr value) => Expr.WherePositive(share, share * value);

    private Expr Blend(Expr ofTreated, Expr ofControl, Expr middles)
    {
        if (scale == WaningScale.LogRatio)
            return Expr.Exp(LogHazard(Expr.Log(ofTreated), Expr.Log(ofControl), middles));
        Expr lost = Lost(middles);
        return (1 - lost) * ofTreated + lost * ofControl;
    }

    // Where waning is sudden this divides by 0, which gives 0 up to its time and 1 after it.
    private Expr Lost(Expr times) => Expr.Min(Expr.Max((times - from) / (to - from), 0), 1);
}
