using Ripen.Trials;

namespace Ripen.Curves;

/// <summary>The general population's mortality by sex and year of age. The last age's rate holds ever after.</summary>
public sealed class LifeTable
{
    // Tables close with a probability of 1, an infinite rate; this one leaves two in a billion alive after a year.
    internal const double HighestRate = 20;

    private readonly double[] male;
    private readonly double[] female;
    private readonly double[] maleTotals;
    private readonly double[] femaleTotals;

    private LifeTable(int firstAge, double[] male, double[] female)
    {
        if (male.Length == 0 || male.Length != female.Length)
        {
            throw new InputException("A life table needs the same ages for both sexes, "
                + $"but it has {male.Length} for males and {female.Length} for females.");
        }
        FirstAge = (int)Require.NotNegative(firstAge, "The first age");
        this.male = male;
        this.female = female;
        maleTotals = Totals(male);
        femaleTotals = Totals(female);
    }

    internal int FirstAge { get; }

    internal int LastAge => FirstAge + male.Length - 1;

    /// <summary>A table of annual probabilities of death (qx), for consecutive ages.</summary>
    public static LifeTable FromProbabilities(int firstAge, IEnumerable<double> male, IEnumerable<double> female) =>
        new(firstAge, [.. male.Select(RateOf)], [.. female.Select(RateOf)]);

    /// <summary>A table of annual death rates (mx), for consecutive ages.</summary>
    public static LifeTable FromRates(int firstAge, IEnumerable<double> male, IEnumerable<double> female) =>
        new(firstAge, [.. male.Select(Checked)], [.. female.Select(Checked)]);

    /// <summary>The yearly death rate at this age.</summary>
    internal double Rate(Sex sex, double age) => (sex == Sex.Male ? male : female)[RowOf(age)];

    /// <summary>The cumulative hazard over the years that follow an age.</summary>
    internal double Cumulative(Sex sex, double age, double years) => UpTo(sex, age + years) - UpTo(sex, age);

    private int RowOf(double age) => (int)Math.Clamp(age - FirstAge, 0, male.Length - 1);

    // The cumulative hazard from the first age: the whole years, and then part of one.
    private double UpTo(Sex sex, double age)
    {
        int year = RowOf(age);
        return (sex == Sex.Male ? maleTotals : femaleTotals)[year] + (age - FirstAge - year) * Rate(sex, age);
    }

    private static double[] Totals(double[] rates)
    {
        var totals = new double[rates.Length];
        for (int i = 1; i < rates.Length; i++)
            totals[i] = totals[i - 1] + rates[i - 1];
        return totals;
    }

    private static double Checked(double rate) => Require.NotNegative(rate, "A death rate");

    // rate = −log(1 − q).
    private static double RateOf(double probability) =>
        Math.Min(HighestRate, -Math.Log(1 - Require.Between(probability, 0, 1, "A probability of death")));
}
