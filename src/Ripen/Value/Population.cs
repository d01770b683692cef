using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>The patients whom a decision affects: some who are there now, and others who arrive at a steady rate.</summary>
public sealed class Population
{
    /// <summary>Describes a population.</summary>
    /// <param name="incidence">New patients a unit of time.</param>
    /// <param name="horizon">How long the decision will matter.</param>
    /// <param name="unit">The unit of time.</param>
    /// <param name="prevalence">Patients who are there at time 0.</param>
    /// <param name="discount">The annual discount rate.</param>
    public Population(double incidence, double horizon, TimeUnit unit, double prevalence = 0, double discount = 0)
    {
        Incidence = Require.NotNegative(incidence, "The incidence");
        Horizon = Require.Positive(horizon, "The population's horizon");
        Prevalence = Require.NotNegative(prevalence, "The prevalence");
        Unit = unit;
        Discount = Require.Between(discount, 0, 1, "The discount rate");
    }

    /// <summary>New patients a unit of time.</summary>
    public double Incidence { get; }

    /// <summary>How long the decision will matter.</summary>
    public double Horizon { get; }

    /// <summary>The unit of time.</summary>
    public TimeUnit Unit { get; }

    /// <summary>Patients who are there at time 0.</summary>
    public double Prevalence { get; }

    /// <summary>The annual discount rate.</summary>
    public double Discount { get; }

    /// <summary>
    /// The discounted number of patients who arrive from one time until just before another, and before the horizon.
    /// Prevalent ones arrive at 0.
    /// </summary>
    public double Arriving(double from = 0, double until = double.PositiveInfinity)
    {
        double start = Math.Max(from, 0);
        double length = Math.Min(until, Horizon) - start;
        if (length <= 0)
            return 0;

        // At the continuous rate r, ∫ exp(−r·t) dt = exp(−r·start)·(1 − exp(−r·length))/r.
        double rate = Special.Log1P(Discount) / Unit.PerYear();
        double discountedLength = rate == 0 ? length : -Math.Exp(-rate * start) * Special.ExpM1(-rate * length) / rate;
        double prevalent = start == 0 ? Prevalence : 0;
        return prevalent + Incidence * discountedLength;
    }
}
