using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Tests.Economics;

/// <summary>Known exponential curves in two arms, whose costs and QALYs have closed forms. Times are in months.</summary>
internal static class Exponentials
{
    public const double Horizon = 120;
    public const double CostDiscount = 0.06;
    public const double EffectDiscount = 0.015;

    // The new arm's monthly rates; the control's are twice these.
    public const double Death = 0.01;
    public const double Progression = 0.03;
    public const double Stopping = 0.08;

    public static readonly double CostRate = Math.Log(1 + CostDiscount) / 12;
    public static readonly double EffectRate = Math.Log(1 + EffectDiscount) / 12;

    public static Trial TwoArms { get; } = Trial.Of([new(24, true, "control"), new(30, false, "new")], TimeUnit.Months);

    public static EconomicModel ModelOf(params EconomicItem[] items) =>
        new(Horizon) { UtilityAlive = 0.8, DiscountCosts = CostDiscount, DiscountEffects = EffectDiscount, Items = items };

    public static CurveDraws Falling(double rate, int draws = 100)
    {
        double[][] Rows(double at) => [.. Enumerable.Repeat(new[] { Math.Exp(-Horizon * at) }, draws)];
        var survival = new Dictionary<string, double[][]> { ["control"] = Rows(2 * rate), ["new"] = Rows(rate) };
        return CurveDraws.Of(TwoArms, [Horizon], survival);
    }

    public static EconomicResults Run(EconomicModel model, int draws = 100) =>
        EconomicResults.OfDraws(model, Falling(Death, draws), Falling(Progression, draws), Falling(Stopping, draws));

    /// <summary>∫ e^(−rate·t) dt.</summary>
    public static double Area(double rate, double from = 0, double until = Horizon) =>
        (Math.Exp(-rate * from) - Math.Exp(-rate * until)) / rate;

    /// <summary>Σ e^(−rate·t) over so many doses.</summary>
    public static double Doses(double rate, double from, double every, int count) =>
        Math.Exp(-rate * from) * (1 - Math.Exp(-rate * every * count)) / (1 - Math.Exp(-rate * every));
}
