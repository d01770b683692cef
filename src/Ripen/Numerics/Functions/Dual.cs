namespace Ripen.Numerics;

/// <summary>
/// A number with its derivatives in two directions, for special functions whose shape derivatives have no closed form.
/// </summary>
internal readonly record struct Dual(double Value, double First, double Second)
{
    public static implicit operator Dual(double value) => new(value, 0, 0);

    public static Dual operator -(Dual a) => new(-a.Value, -a.First, -a.Second);

    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.First + b.First, a.Second + b.Second);

    public static Dual operator -(Dual a, Dual b) => new(a.Value - b.Value, a.First - b.First, a.Second - b.Second);

    public static Dual operator *(Dual a, Dual b) =>
        new(a.Value * b.Value, a.First * b.Value + a.Value * b.First, a.Second * b.Value + a.Value * b.Second);

    public static Dual operator /(Dual a, Dual b)
    {
        double inverse = 1 / b.Value;
        double ratio = a.Value * inverse;
        return new(ratio, (a.First - ratio * b.First) * inverse, (a.Second - ratio * b.Second) * inverse);
    }

    /// <summary>A function of this number, given the function's value and slope there.</summary>
    public Dual Through(double value, double slope) => new(value, slope * First, slope * Second);

    public Dual Log() => Through(Math.Log(Value), 1 / Value);

    public Dual LogGamma() => Through(Special.LogGamma(Value), Special.Digamma(Value));
}
