using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>A model's hazard, plus the population's after some time.</summary>
internal sealed class AddedCurve(Curve model, Curve population, double from) : Curve
{
    public override IEnumerable<double> Breaks => [.. model.Breaks, from];

    // H(t) = H_model(t) + max(H_population(t) − H_population(from), 0).
    public override Hazard At(double[] times)
    {
        Hazard own = model.At(times);
        Hazard general = population.At(times);
        Expr logAdded = Expr.WherePositive((Expr)times - from, general.Log, -Hazard.Ceiling);
        Expr added = Expr.Max(general.Cumulative - population.CumulativeAt([from]), 0);
        return new(Expr.LogAddExp(own.Log, logAdded), own.Cumulative + added);
    }
}

/// <summary>The greater of a model's hazard and the population's.</summary>
internal sealed class FlooredCurve(Curve model, Curve population, double[] edges)
    : BlendedCurve(model, population, edges)
{
    protected override Expr LogHazard(Expr logModel, Expr logPopulation, Expr times) =>
        Expr.Max(logModel, logPopulation);

    protected override Expr Gain(Expr ofModel, Expr ofPopulation, Expr starts, Expr ends) =>
        Expr.Max(ofModel, ofPopulation);
}
