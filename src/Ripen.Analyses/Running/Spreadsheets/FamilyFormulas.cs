using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Curves.Families;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// Each family's cumulative hazard as a modeller would type it, in flexsurv's parameters. They are written apart from the library's formulas,
/// which are arranged for speed and far tails, so recalculating a workbook checks the one against the other.
/// </summary>
internal static class FamilyFormulas
{
    /// <summary>The formula of a family, given the time and, if there is one, the effect of treatment and covariates. It may add rows, such as knots, to the sheet.</summary>
    public static Func<string, string?, string> Of(Family family, Func<string, string> cell, SheetDraft sheet, string label) => family switch
    {
        Cured cured => WithCure(cured.Kind, cell("cure"), Of(cured.Uncured, cell, sheet, label)),
        Spline spline => OfSpline(spline, cell, sheet, label),
        _ => (time, effect) => effect is null ? Plain(family, cell, time, isRange: false)
            : family.Effect.Name == "hazardRatio" ? $"{effect}*{Plain(family, cell, time, isRange: false)}"
            : Plain(family, cell, $"{time}/{effect}", isRange: effect.Contains(':')),
    };

    /// <summary>The cumulative hazard of a survival probability, which a spreadsheet may round to 0.</summary>
    public static string MinusLog(string survival) => $"-LN({survival}+1E-300)";

    private static string Plain(Family family, Func<string, string> cell, string t, bool isRange)
    {
        string[] p = [.. family.Parameters.Select(parameter => cell(parameter.Name))];
        string Standardised() => $"(LN({t})-{p[0]})/{p[1]}";
        // EXP overflows long after everyone has died. MIN would turn a range into one number.
        string Exp(string x) => isRange ? $"EXP(IF({x}<100,{x},100))" : $"EXP(MIN({x},100))";
        string Delta() => $"SQRT({p[2]}^2+2*{p[3]})";
        string Shape(char sign) => $"2/({Delta()}*({Delta()}{sign}{p[2]}))";
        return family switch
        {
            Exponential => $"{p[0]}*{t}",
            Weibull => $"({t}/{p[1]})^{p[0]}",
            Gompertz => $"IF({p[0]}=0,{p[1]}*{t},{p[1]}/{p[0]}*({Exp($"{p[0]}*{t}")}-1))",
            Gamma => MinusLog($"1-GAMMADIST({t},{p[0]},1/{p[1]},TRUE)"),
            LogNormal => MinusLog($"NORMSDIST(-{Standardised()})"),
            LogLogistic => $"LN(1+({t}/{p[1]})^{p[0]})",
            GeneralizedGamma => MinusLog(
                $"IF(ABS({p[2]})<0.001,NORMSDIST(-{Standardised()}),"
                + $"IF({p[2]}>0,1,0)-SIGN({p[2]})*GAMMADIST({Exp($"{p[2]}*{Standardised()}")}/{p[2]}^2,1/{p[2]}^2,1,TRUE))"),
            GeneralizedF => OfGeneralizedF(Shape('+'), Shape('-'), $"{Delta()}*{Standardised()}+LN(({Delta()}-{p[2]})/({Delta()}+{p[2]}))"),
            _ => throw new ArgumentOutOfRangeException(nameof(family), $"The family {family.Name} has no spreadsheet formula."),
        };
    }

    // The incomplete beta function is taken from its nearer end, where its argument keeps its digits.
    private static string OfGeneralizedF(string first, string second, string logOdds) =>
        MinusLog($"IF({logOdds}>0,BETADIST(EXP(-({logOdds}))/(1+EXP(-({logOdds}))),{second},{first}),1-BETADIST(EXP({logOdds})/(1+EXP({logOdds})),{first},{second}))");

    private static Func<string, string?, string> WithCure(Cure kind, string cure, Func<string, string?, string> uncured) => (time, effect) => kind == Cure.Mixture
        ? $"-LN({cure}+(1-{cure})*EXP(-({uncured(time, effect)})))"
        : $"-LN({cure})*(1-EXP(-({uncured(time, effect)})))";

    private static Func<string, string?, string> OfSpline(Spline spline, Func<string, string> cell, SheetDraft sheet, string label)
    {
        sheet.Add();
        sheet.Add(SheetDraft.Headings("Knot", "Arm", "Log time"));
        string[] knots = [.. spline.LogKnots.Select((knot, i) => Sheet.FixedAddress(sheet.Add(i, label, new InputCell(knot)), 2))];
        return (time, effect) =>
        {
            string Beyond(Index knot) => $"MAX(LN({time})-{knots[knot]},0)^3";
            string Bend(int j) =>
                $"+{cell($"gamma{j + 1}")}*({Beyond(j)}-(({knots[^1]}-{knots[j]})*{Beyond(0)}+({knots[j]}-{knots[0]})*{Beyond(^1)})/({knots[^1]}-{knots[0]}))";
            string level = $"{cell("gamma0")}+{cell("gamma1")}*LN({time}){string.Concat(Enumerable.Range(1, knots.Length - 2).Select(Bend))}"
                + (effect is null ? "" : spline.Effect.Link == Link.Log ? $"+LN({effect})" : $"+{effect}");
            return spline.Scale switch
            {
                SplineScale.Hazard => $"EXP({level})",
                SplineScale.Odds => $"LN(1+EXP({level}))",
                _ => MinusLog($"NORMSDIST(-({level}))"),
            };
        };
    }
}
