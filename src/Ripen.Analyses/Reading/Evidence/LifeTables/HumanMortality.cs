using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Asks whether death rates could be a human population's. The yardstick is a Gompertz curve near today's rates in rich
/// countries, m(x) = 0.02·exp(0.1·(x − 70)). A table's level is the geometric mean of its rates over the yardstick's.
/// </summary>
internal static class HumanMortality
{
    /// <summary>The rise in the log of the death rate with each year of adult age.</summary>
    public const double Growth = 0.1;

    /// <summary>The age from which populations differ least.</summary>
    public const int OldAge = 75;

    private const double RateAt70 = 0.02;
    private const int FirstAgeJudged = 50;
    private const int LastAgeJudged = 95;
    private const int FewestAges = 10;

    // Wide enough for the healthiest populations of today and the poorest of the past.
    private const double LowestLevel = 0.2;
    private const double HighestLevel = 10;

    /// <summary>
    /// Refuses figures that are plainly for a period shorter than a year, and warns of any other oddity.
    /// </summary>
    public static void Check(DeathRates men, DeathRates women, Setting background, Report report)
    {
        double? male = Check(men, background, report);
        double? female = Check(women, background, report);
        const double ClearExcess = 1.15;
        double ratio = female / male ?? 1;
        if (ratio > ClearExcess)
        {
            report.Add(Note.Warning($"{men.Source.Table.Name}: mortality is {Words.Percent(ratio - 1)} "
                + "higher for females than for males, and it is nearly always lower. "
                + "Check that they are not swapped."));
        }
    }

    /// <summary>
    /// Whether banded probabilities cover each whole band rather than a year; null if it is in doubt.
    /// </summary>
    /// <param name="bands">The bands.</param>
    /// <param name="hazards">−log(1 − q) for each.</param>
    /// <param name="labelSaysSo">Whether the header suggests whole bands.</param>
    public static bool? CoverWholeBands(List<AgeBand> bands, double[] hazards, bool labelSaysSo)
    {
        // Read as annual, five-year figures have five times their true level. True levels run from about 0.5 to 2 at
        // the oldest ages, which tells the two apart, and from 0.4 to 6 in middle age, which often does not.
        double? old = Level(Between(OldAge + 5));
        double? level = old ?? Level(Between(FirstAgeJudged));
        double lowestForBands = old is null ? 1.7 : 2.3;
        double highestForYears = old is null ? 6 : 3;
        const double TooLowForBands = 1.5;
        if (level is null)
            return labelSaysSo;
        if (labelSaysSo)
            return level < TooLowForBands ? null : true;

        bool closesWithOne = double.IsInfinity(hazards[^1]);
        if (level > highestForYears || (closesWithOne && level > lowestForBands))
            return true;
        return level < lowestForBands ? false : null;

        List<double> Between(int youngest)
        {
            List<double> ratios = [];
            for (int i = 0; i < bands.Count; i++)
            {
                if (bands[i].Start >= youngest && bands[i].Start <= LastAgeJudged)
                    ratios.Add(hazards[i] / Yardstick(bands[i].Start + (bands[i].Years - 1) / 2.0));
            }
            return ratios;
        }
    }

    private static double? Check(DeathRates rates, Setting background, Report report)
    {
        int first = Math.Max(rates.FirstAge, FirstAgeJudged);
        int last = Math.Min(rates.FirstAge + rates.ByAge.Count - 1, LastAgeJudged);
        if (last - first + 1 < FewestAges)
            return null;
        double At(int age) => rates.ByAge[age - rates.FirstAge];
        IEnumerable<int> ages = Enumerable.Range(first, last - first + 1);
        double level = Level([.. ages.Select(age => At(age) / Yardstick(age))]) ?? 0;
        if (level is >= LowestLevel and <= HighestLevel)
            return level;

        Setting per = background["per"];
        int middle = (first + last) / 2;
        string problem = $"{rates.Source.Table.Name}: read as {rates.Description}, \"{rates.Source.Column.Name}\" "
            + $"gives {Words.Number(1000 * At(middle))} deaths a year per 1,000 people at age {middle}, where about "
            + $"{Words.Number(1000 * Yardstick(middle), 1)} is usual. That is not plausible for any human population.";
        bool agesLikePeople = At(last) > At(first) * Math.Exp(Growth / 2 * (last - first));
        if (level < LowestLevel && agesLikePeople && !per.Exists)
        {
            string[] shorter = ["quarter", "month", "week", "day"];
            string likeliest = shorter.MinBy(name => Math.Abs(Math.Log(level / FigurePeriod.In(name)!.Years)))!;
            var error = new InputException($"{problem} The figures look like those for a {likeliest}. Give their "
                + $"period in {per.Path}, such as week or 3 months; or year, to take them as they stand.");
            throw new Question($"What period do the figures in {rates.Source.Table.Name} cover?", per,
                ["day", "week", "month", "year"]).With(error);
        }
        report.Add(Note.Warning($"{problem}")
            .Advising($"Check the column, {per.Path} and {background["scale"].Path}."));
        return null;
    }

    private static double Yardstick(double age) => RateAt70 * Math.Exp(Growth * (age - 70));

    private static double? Level(List<double> ratios)
    {
        ratios.RemoveAll(ratio => !(ratio > 0 && double.IsFinite(ratio)));
        return ratios.Count == 0 ? null : Math.Exp(ratios.Average(Math.Log));
    }
}
