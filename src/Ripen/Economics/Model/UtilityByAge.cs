using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>The general population's utility by age and sex.</summary>
public sealed class UtilityByAge
{
    // Ara and Brazier 2010, from the Health Survey for England: U = constant + a·male + b·age + c·age².
    internal const double Constant = 0.9508566;
    internal const double ForMale = 0.0212126;
    internal const double ForAge = -0.0002587;
    internal const double ForAgeSquared = -0.0000332;

    // An age reached by adding times may fall a rounding error short of a birthday.
    internal const double AgeRounding = 1e-9;

    private UtilityByAge(double[] ages, double[] male, double[] female)
    {
        Ages = ages;
        Male = male;
        Female = female;
    }

    /// <summary>Ara and Brazier's (2010) formula for England, at the exact age.</summary>
    public static UtilityByAge AraBrazier { get; } = new([], [], []);

    /// <summary>The ages at which a table's rows start; none for the formula.</summary>
    internal double[] Ages { get; }

    internal double[] Male { get; }

    internal double[] Female { get; }

    internal bool IsTable => Ages.Length > 0;

    /// <summary>A table. Each row holds from its age until the next row's, and the last for ever.</summary>
    /// <param name="ages">Rising ages, in years.</param>
    /// <param name="male">The males' utility from each age.</param>
    /// <param name="female">The females' utility from each age.</param>
    public static UtilityByAge FromTable(IEnumerable<double> ages, IEnumerable<double> male, IEnumerable<double> female)
    {
        var table = new UtilityByAge([.. ages], [.. male], [.. female]);
        if (!table.IsTable || table.Male.Length != table.Ages.Length || table.Female.Length != table.Ages.Length)
            throw new InputException("A table of utilities needs some ages, and each sex's utility at every one.");
        for (int row = 0; row < table.Ages.Length; row++)
        {
            double age = Require.NotNegative(table.Ages[row], "An age");
            if (row > 0 && age <= table.Ages[row - 1])
            {
                string order = $"{Words.Exact(age)} follows {Words.Exact(table.Ages[row - 1])}";
                throw new InputException($"The ages in a table of utilities must rise, but {order}.");
            }
            Require.Between(table.Male[row], 0, 1, $"The males' utility at age {Words.Exact(age)}");
            Require.Between(table.Female[row], 0, 1, $"The females' utility at age {Words.Exact(age)}");
        }
        return table;
    }

    /// <summary>The utility at an exact age, in a population with this share of males.</summary>
    internal double At(double age, double male)
    {
        if (!IsTable)
            return Math.Max(0, Constant + ForMale * male + ForAge * age + ForAgeSquared * age * age);
        int row = Sorting.CountBelow(Ages, age + AgeRounding) - 1;
        if (row < 0)
        {
            throw new InputException($"The table of utilities starts at age {Words.Exact(Ages[0])}, but the patients' "
                + $"age is {Words.Number(age)}. Give a table that covers it.");
        }
        return double.Lerp(Female[row], Male[row], male);
    }
}

/// <summary>How the utilities of one cohort fall as it ages.</summary>
/// <param name="Utilities">The general population's utilities.</param>
/// <param name="Age">The cohort's age at time 0, in years.</param>
/// <param name="Male">Its share of males at time 0.</param>
/// <param name="PerYear">The units of time in a year.</param>
internal sealed record AgeAdjustment(UtilityByAge Utilities, double Age, double Male, double PerYear)
{
    /// <summary>The times at which the utility steps; some may be negative.</summary>
    public double[] Steps => Array.ConvertAll(Utilities.Ages, age => (age - Age) * PerYear);

    /// <summary>U(age + t).</summary>
    public double Utility(double time) => Utilities.At(Age + time / PerYear, Male);

    /// <summary>U(age + t)/U(age).</summary>
    public double Multiplier(double time) => Utility(time) / Utility(0);
}
