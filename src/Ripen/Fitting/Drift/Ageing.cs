using Ripen.Curves;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// Stands in for a life table, so that nobody lives for ever. Up to the end of the checked range, the trials' hazards
/// already hold all causes of death. From then on, the rise in a general population's hazard is added, by Gompertz's
/// law:
///   added hazard = rate·(exp(growth·(t − from)) − 1).
/// </summary>
/// <param name="Age">The patients' age in years at time 0.</param>
/// <param name="From">The time from which it is added.</param>
/// <param name="Rate">The population's hazard at that time.</param>
/// <param name="Growth">The growth of its log for each unit of time.</param>
internal sealed record Ageing(double Age, double From, double Rate, double Growth)
{
    /// <summary>The age that is assumed when none is known.</summary>
    public const double UsualAge = 60;

    // Round figures for rich countries: 0.8% a year at 60, and twice as much every 7.5 years.
    private const double YearlyHazardAtUsualAge = 0.008;
    private const double YearsToDouble = 7.5;

    // Keeps the hazard finite at any time; nobody is alive long before.
    private const double MostGrowth = 200;

    public static Ageing Of(double age, double from, TimeUnit unit)
    {
        double perYear = unit.PerYear();
        double yearlyGrowth = Math.Log(2) / YearsToDouble;
        double yearsOlder = age + from / perYear - UsualAge;
        double yearlyHazard = YearlyHazardAtUsualAge * Math.Exp(Math.Min(yearlyGrowth * yearsOlder, MostGrowth));
        return new(age, from, yearlyHazard / perYear, yearlyGrowth / perYear);
    }

    public Curve AddTo(Curve model) => new Aged(model, this);

    private sealed class Aged(Curve model, Ageing ageing) : Curve
    {
        public override Hazard At(double[] times)
        {
            var logHazards = new double[times.Length];
            var cumulatives = new double[times.Length];
            for (int i = 0; i < times.Length; i++)
            {
                double since = Math.Max(0, times[i] - ageing.From);
                double growth = Math.Min(ageing.Growth * since, MostGrowth);
                double rise = Numerics.Special.ExpM1(growth);
                logHazards[i] = Math.Max(Math.Log(ageing.Rate * rise), -Hazard.Ceiling);
                cumulatives[i] = ageing.Rate * (rise - growth) / ageing.Growth;
            }
            Hazard own = model.At(times);
            return new(Expr.LogAddExp(own.Log, logHazards), own.Cumulative + cumulatives);
        }
    }
}
