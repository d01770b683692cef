namespace Ripen;

/// <summary>Checks on input that give the name, the value and the range.</summary>
internal static class Require
{
    public static double Finite(double value, string name) =>
        That(double.IsFinite(value), value, name, "a finite number");

    public static double Positive(double value, string name) =>
        That(value > 0 && double.IsFinite(value), value, name, "above zero");

    public static double NotNegative(double value, string name) =>
        That(value >= 0 && double.IsFinite(value), value, name, "zero or more");

    public static double Between(double value, double low, double high, string name) =>
        value >= low && value <= high
            ? value
            : That(false, value, name, $"between {Words.Number(low)} and {Words.Number(high)}");

    /// <summary>A column of so many finite draws, and at least two.</summary>
    public static double[] Draws(double[] values, int count, string name)
    {
        if (values.Length != count || count < 2)
        {
            string wanted = count < 2 ? "at least 2" : Words.Number(count) + ", as in the other columns";
            string found = Words.Number(values.Length);
            throw new InputException($"There are {found} draws of {name}, but there must be {wanted}.");
        }
        for (int i = 0; i < count; i++)
        {
            if (!(Math.Abs(values[i]) < 1e100))
                That(false, values[i], $"Draw {Words.Number(i + 1)} of {name}", "a finite number below 1e100");
        }
        return values;
    }

    private static double That(bool holds, double value, string name, string range) =>
        holds ? value : throw new InputException($"{name} is {Words.Exact(value)}, but it must be {range}.");
}
