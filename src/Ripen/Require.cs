namespace Ripen;

/// <summary>Checks on input that give the name, the value and the range.</summary>
internal static class Require
{
    public static double Finite(double value, string name) => That(double.IsFinite(value), value, name, "a finite number");

    public static double Positive(double value, string name) => That(value > 0 && double.IsFinite(value), value, name, "above zero");

    public static double NotNegative(double value, string name) => That(value >= 0 && double.IsFinite(value), value, name, "zero or more");

    public static double Between(double value, double low, double high, string name) =>
        value >= low && value <= high ? value : That(false, value, name, $"between {Words.Number(low)} and {Words.Number(high)}");

    private static double That(bool holds, double value, string name, string range) =>
        holds ? value : throw new InputException($"{name} is {Words.Exact(value)}, but it must be {range}.");
}
