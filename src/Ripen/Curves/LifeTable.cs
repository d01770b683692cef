using Ripen.Trials;

namespace Ripen.Curves;

/// <summary>The general population's mortality by sex and year of age. The last age's rate holds ever after.</summary>
public sealed class LifeTable
{
    private readonly double[] male;
    private readonly double[] female;

    private LifeTable(int firstAge, double[] male, double[] female)
    {
        if (male.Length == 0 || male.Length != female.Length)
            throw new InputException($"A life table needs the same ages for both sexes, but it has {male.Length} for males and {female.Length} for females.");
        (FirstAge, this.male, this.female) = ((int)Require.NotNegative(firstAge, "The first age"), male, female);
    }

    internal int FirstAge { get; }

    internal int LastAge => FirstAge + male.Length - 1;

    /// <summary>A table of annual probabilities of death (qx), for consecutive ages.</summary>
    public static LifeTable FromProbabilities(int firstAge, IEnumerable<double> male, IEnumerable<double> female) =>
        new(firstAge, [.. male.Select(RateOf)], [.. female.Select(RateOf)]);

    /// <summary>A table of annual death rates (mx), for consecutive ages.</summary>
    public static LifeTable FromRates(int firstAge, IEnumerable<double> male, IEnumerable<double> female) =>
        new(firstAge, [.. male.Select(Checked)], [.. female.Select(Checked)]);

    /// <summary>The death rate a year at this age.</summary>
    internal double Rate(Sex sex, double age) => (sex == Sex.Male ? male : female)[(int)Math.Clamp(age - FirstAge, 0, male.Length - 1)];

    private static double Checked(double rate) => Require.NotNegative(rate, "A death rate");

    // Tables close with a probability of 1, an infinite rate; 20 a year leaves two in a billion alive.
    private static double RateOf(double probability) => Math.Min(20, -Math.Log(1 - Require.Between(probability, 0, 1, "A probability of death")));
}
