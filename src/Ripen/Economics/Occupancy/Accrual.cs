using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>What an accrual adds up, for a curve S and the discount factor v(t) = e^(−rate·t).</summary>
internal enum Timing
{
    /// <summary>Time in the state: ∫ v(t)·S(t) dt.</summary>
    Running,

    /// <summary>Doses: Σ v(t)·S(t) over t = from, from + every, …, strictly before the end.</summary>
    Doses,

    /// <summary>Exits from the state: −∫ v(t) dS(t).</summary>
    Exits,
}

/// <summary>
/// The discounted time, doses or exits per patient that an amount is paid on. Each is linear in one curve, so it is a
/// weighted sum of that curve's values, with the same weights in every draw.
/// </summary>
/// <param name="Curve">The endpoint whose curve it reads.</param>
/// <param name="From">The start of its window.</param>
/// <param name="Until">The end of its window.</param>
internal sealed record Accrual(Endpoint Curve, double From, double Until)
{
    // A dose that rounding has put this share of an interval short of the end is at the end, and so is not given.
    internal const double DoseRounding = 1e-9;

    public Timing Timing { get; init; }

    /// <summary>The continuous rate of discount, for each unit of time.</summary>
    public double Rate { get; init; }

    /// <summary>The time between doses.</summary>
    public double Every { get; init; }

    /// <summary>If above zero, only those this near death count: S(t) − S(t + last) takes the place of S(t).</summary>
    public double Last { get; init; }

    /// <summary>Weights running time by U(age + t)/U(age).</summary>
    public AgeAdjustment? Ageing { get; init; }

    /// <summary>Whether it reads the endpoint's own curve, and not the lesser of that and overall survival.</summary>
    public bool Uncapped { get; init; }

    /// <summary>(1 + annual)^(−years) = e^(−rate·t).</summary>
    public static double ContinuousRate(double annual, TimeUnit unit) => Special.Log1P(annual) / unit.PerYear();

    public Accrual BeforeCap() => Curve == Endpoint.Overall ? this : this with { Uncapped = true };

    public double Discount(double time) => Math.Exp(-Rate * time);

    public double[] DoseTimes()
    {
        if (Until <= From)
            return [];
        var times = new double[(int)Math.Max(1, Math.Ceiling((Until - From) / Every - DoseRounding))];
        for (int dose = 0; dose < times.Length; dose++)
            times[dose] = From + dose * Every;
        return times;
    }
}
