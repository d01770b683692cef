using Ripen.Curves;
using Ripen.Numerics.Formulas;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// Writes one of the library's own expressions as a spreadsheet formula, which also works on whole ranges.
/// </summary>
/// <param name="cells">The text that stands for each parameter of the expression.</param>
internal sealed class FormulaText(string[] cells)
{
    /// <summary>A family's cumulative hazard, from the formula that Ripen itself evaluates.</summary>
    /// <param name="family">The family.</param>
    /// <param name="cell">The cell that holds a parameter's natural value, by its name.</param>
    /// <param name="time">The time.</param>
    /// <param name="effect">The natural value of the effect of treatment and covariates, if there is one.</param>
    public static string Of(Family family, Func<string, string> cell, string time, string? effect)
    {
        int count = family.Parameters.Length;
        string[] own = Array.ConvertAll(family.Parameters, parameter => Working(parameter.Link, cell(parameter.Name)));
        var text = new FormulaText([.. own, $"({time})", Working(family.Effect.Link, effect ?? "")]);
        Expr[] symbols = Expr.Parameters(count + 2);
        Expr[] working = effect is null ? symbols[..count] : family.Shifted(symbols[..count], symbols[count + 1]);
        return text.Write(family.At(symbols[count], working).Cumulative);
    }

    /// <summary>
    /// The incomplete beta function at a logit, taken from its nearer end, where its argument keeps its digits.
    /// </summary>
    public static string BetaCdf(string logit, string a, string b)
    {
        string lower = $"BETADIST(EXP({logit})/(1+EXP({logit})),{a},{b})";
        string upper = $"BETADIST(EXP(-({logit}))/(1+EXP(-({logit}))),{b},{a})";
        return $"IF({logit}<0,{lower},1-{upper})";
    }

    /// <summary>The upper tail of the generalized gamma's standardised log time w, given exp(Q·w).</summary>
    public static string LogGammaTail(string w, string q, string expOfProduct)
    {
        string gamma = $"GAMMADIST({expOfProduct}/{q}^2,1/{q}^2,1,TRUE)";
        return $"IF(ABS({q})<0.001,NORMSDIST(-{w}),IF({q}>0,1,0)-SIGN({q})*{gamma})";
    }

    /// <summary>EXP overflows long after everyone has died. MIN would turn a range into one number.</summary>
    public static string CappedExp(string x, bool isRange) =>
        isRange ? $"EXP(IF({x}<100,{x},100))" : $"EXP(MIN({x},100))";

    /// <summary>The log of a probability, which a spreadsheet may round to 0.</summary>
    public static string Log(string probability) => $"LN({probability}+1E-300)";

    private static string Working(Link link, string natural) => link switch
    {
        Link.Log => $"LN({natural})",
        Link.Logit => $"LN({natural}/(1-{natural}))",
        _ => $"({natural})",
    };

    // Each result is a function call or stands in brackets, so that it can be an operand as it is.
    private string Write(Expr expression)
    {
        if (expression.Values is [double constant])
            return constant < 0 ? $"({Words.Exact(constant)})" : Words.Exact(constant);
        if (expression.Parameter >= 0)
            return cells[expression.Parameter];

        string[] inputs = Array.ConvertAll(expression.Inputs, Write);
        string a = inputs[0];
        string b = inputs.Length > 1 ? inputs[1] : "";
        return expression.Operation switch
        {
            Elementwise<Arithmetic.Add> => $"({a}+{b})",
            Elementwise<Arithmetic.Subtract> => $"({a}-{b})",
            Elementwise<Arithmetic.Multiply> => $"({a}*{b})",
            Elementwise<Arithmetic.Reciprocal> => $"(1/{a})",
            Elementwise<Arithmetic.Exp> => $"EXP({a})",
            Elementwise<Arithmetic.Log> => $"LN({a})",
            Elementwise<Arithmetic.ExpM1> => $"(EXP({a})-1)",
            Elementwise<Arithmetic.ExpM1OverX> => $"IF({a}=0,1,({CappedExp(a, isRange: true)}-1)/{a})",
            Elementwise<Arithmetic.LogAddExp> => $"LN(EXP({a})+EXP({b}))",
            Elementwise<Arithmetic.Min> => $"IF({a}<{b},{a},{b})",
            Elementwise<Arithmetic.Max> => $"IF({a}>{b},{a},{b})",
            Elementwise<Arithmetic.WherePositive> => $"IF({a}>0,{b},0)",
            Elementwise<Arithmetic.LogNormalTail> => Log($"NORMSDIST(-{a})"),
            Laws.GammaTail => Log(LogGammaTail(a, b, CappedExp($"{b}*{a}", isRange: true))),
            Laws.BetaCdf => Log(BetaCdf(a, b, inputs[2])),
            _ => throw new NotSupportedException($"No spreadsheet function matches {expression.Operation}."),
        };
    }
}
