using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Curves.Families;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// Each family's cumulative hazard on a sheet. The well-known ones are written as a modeller would type them, in
/// flexsurv's parameters, so recalculating a workbook checks the library's formulas. Any other comes from
/// <see cref="FormulaText"/>.
/// </summary>
internal static class FamilyFormulas
{
    /// <summary>
    /// The formula of a family, given the time and, if there is one, the effect of treatment and covariates.
    /// It may add rows, such as knots, to the sheet.
    /// </summary>
    public static Func<string, string?, string> Of(
        Family family, Func<string, string> cell, SheetDraft sheet, string label) =>
        family switch
        {
            Cured cured => WithCure(cured.Kind, cell("cure"), Of(cured.Uncured, cell, sheet, label)),
            Spline spline => OfSpline(spline, cell, sheet, label),
            _ => (time, effect) => Familiar(family, cell, time, effect) ?? FormulaText.Of(family, cell, time, effect),
        };

    /// <summary>The cumulative hazard of a survival probability.</summary>
    public static string MinusLog(string survival) => "-" + FormulaText.Log(survival);

    private static string? Familiar(Family family, Func<string, string> cell, string time, string? effect)
    {
        if (effect is null)
            return Plain(family, cell, time, isRange: false);
        if (!family.HasProportionalHazards)
            return Plain(family, cell, $"{time}/{effect}", isRange: effect.Contains(':'));
        return Plain(family, cell, time, isRange: false) is { } baseline ? $"{effect}*{baseline}" : null;
    }

    private static string? Plain(Family family, Func<string, string> cell, string t, bool isRange)
    {
        string Standardised(string location, string scale) => $"(LN({t})-{cell(location)})/{cell(scale)}";
        return family switch
        {
            Exponential => $"{cell("rate")}*{t}",
            Weibull => $"({t}/{cell("scale")})^{cell("shape")}",
            Gompertz => OfGompertz(cell("shape"), cell("rate"), t),
            Gamma => MinusLog($"1-GAMMADIST({t},{cell("shape")},1/{cell("rate")},TRUE)"),
            LogNormal => MinusLog($"NORMSDIST(-{Standardised("meanlog", "sdlog")})"),
            LogLogistic => $"LN(1+({t}/{cell("scale")})^{cell("shape")})",
            GeneralizedGamma => OfGeneralizedGamma(Standardised("mu", "sigma"), cell("Q"), isRange),
            GeneralizedF => OfGeneralizedF(Standardised("mu", "sigma"), cell("Q"), cell("P")),
            _ => null,
        };
    }

    private static string OfGompertz(string shape, string rate, string t)
    {
        string growth = FormulaText.CappedExp($"{shape}*{t}", isRange: false);
        return $"IF({shape}=0,{rate}*{t},{rate}/{shape}*({growth}-1))";
    }

    private static string OfGeneralizedGamma(string w, string q, bool isRange) =>
        MinusLog(FormulaText.LogGammaTail(w, q, FormulaText.CappedExp($"{q}*{w}", isRange)));

    private static string OfGeneralizedF(string w, string q, string p)
    {
        string delta = $"SQRT({q}^2+2*{p})";
        string s1 = $"2/({delta}*({delta}+{q}))";
        string s2 = $"2/({delta}*({delta}-{q}))";
        string logit = $"LN(({delta}+{q})/({delta}-{q}))-{delta}*{w}";
        return MinusLog(FormulaText.BetaCdf(logit, s2, s1));
    }

    private static Func<string, string?, string> WithCure(
        Cure kind, string cure, Func<string, string?, string> uncured) =>
        (time, effect) =>
        {
            string survival = $"EXP(-({uncured(time, effect)}))";
            return kind == Cure.Mixture ? $"-LN({cure}+(1-{cure})*{survival})" : $"-LN({cure})*(1-{survival})";
        };

    private static Func<string, string?, string> OfSpline(
        Spline spline, Func<string, string> cell, SheetDraft sheet, string label)
    {
        const int KnotColumn = 2;
        sheet.Add();
        sheet.Add(SheetDraft.Headings("Knot", "Arm", "Log time"));
        string AddKnot(double knot, int i) => Sheet.FixedAddress(sheet.Add(i, label, new InputCell(knot)), KnotColumn);
        string[] knots = [.. spline.LogKnots.Select(AddKnot)];
        return (time, effect) =>
        {
            string level = SplineLevel(knots, cell, time);
            if (effect is not null)
                level += spline.Effect.Link == Link.Log ? $"+LN({effect})" : $"+{effect}";
            return spline.Scale switch
            {
                SplineScale.Hazard => $"EXP({level})",
                SplineScale.Odds => $"LN(1+EXP({level}))",
                _ => MinusLog($"NORMSDIST(-({level}))"),
            };
        };
    }

    private static string SplineLevel(string[] knots, Func<string, string> cell, string time)
    {
        string Beyond(string knot) => $"MAX(LN({time})-{knot},0)^3";
        string first = knots[0];
        string last = knots[^1];
        string level = $"{cell("gamma0")}+{cell("gamma1")}*LN({time})";
        for (int j = 1; j < knots.Length - 1; j++)
        {
            string knot = knots[j];
            string ends = $"(({last}-{knot})*{Beyond(first)}+({knot}-{first})*{Beyond(last)})/({last}-{first})";
            level += $"+{cell($"gamma{j + 1}")}*({Beyond(knot)}-{ends})";
        }
        return level;
    }
}
