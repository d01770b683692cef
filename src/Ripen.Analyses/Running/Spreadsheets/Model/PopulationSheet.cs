using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>The life table, and the survival that it gives a general population like the patients.</summary>
internal sealed class PopulationSheet
{
    // More kinds of patient than this would make a spreadsheet crawl, so their survival is given as numbers.
    private const int MostGroups = 2000;

    // Keeps the log of a certain death defined.
    private const double Tiny = 1e-300;

    private readonly CalcSheet sheet;
    private readonly ModelSheet model;
    private readonly CalcColumn ages;
    private readonly SexColumns males;
    private readonly SexColumns females;
    private readonly List<Cohort> cohorts = [];

    /// <param name="name">The sheet's name.</param>
    /// <param name="population">The patients' match, whose age and sex are on the front sheet.</param>
    /// <param name="model">The front sheet.</param>
    public PopulationSheet(string name, MatchedPopulation population, ModelSheet model)
    {
        sheet = new(name);
        this.model = model;
        sheet.Draft.Add(new HeadingCell("The general population"));
        sheet.Draft.Add("The death rate is constant within each year of age, and the last holds for ever. Within a "
            + "year, the cumulative hazard is the intercept plus the rate times the exact age.");

        LifeTable table = population.Table;
        int count = table.LastAge - table.FirstAge + 1;
        double[] years = [.. Enumerable.Range(table.FirstAge, count).Select(age => (double)age)];
        var grid = new TimeGrid(sheet.Draft, "The life table", "Row", years, timeName: "Age");
        ages = sheet.Existing(grid.FirstRow, TimeGrid.TimeColumn, years);
        males = AddSex(grid, "Males", age => table.Rate(Sex.Male, age));
        females = AddSex(grid, "Females", age => table.Rate(Sex.Female, age));
        cohorts.Add(AddCohort(population, model.Age, model.Male));
    }

    /// <summary>Adds to a grid of any sheet the population's cumulative hazard, with its working.</summary>
    /// <param name="population">The population, which may be that of an endpoint's own file.</param>
    /// <param name="target">The sheet.</param>
    /// <param name="grid">Its grid.</param>
    /// <param name="years">The years since the start, in each row.</param>
    public CalcColumn AddCumulative(
        MatchedPopulation population, CalcSheet target, TimeGrid grid, Func<int, Calc> years)
    {
        const string Heading = "General population: cumulative hazard";
        Cohort cohort = CohortOf(population);
        if (population.Mix == BackgroundMix.Individual)
        {
            double[] times = [.. grid.Times.Select((_, row) => years(row).Value * model.PerYear.Value)];
            double[] values = population.CumulativeAt(times).Values!;
            if (cohort.OfGroups is null)
                return target.Column(grid, Heading, row => values[row]);
            return target.Column(grid, Heading, row => new(cohort.OfGroups(years(row)), values[row], Calc.Binding.Sum));
        }

        CalcColumn attained = target.Column(grid, "General population: age", row => cohort.Age! + years(row));
        CalcColumn Since(SexColumns sex) => target.Column(grid, $"{sex.Name}: cumulative hazard", row =>
            UpTo(sex, attained[row]) - UpTo(sex, cohort.Age!));
        CalcColumn ofMales = Since(males);
        CalcColumn ofFemales = Since(females);
        Calc male = cohort.Male!;
        return target.Column(grid, Heading, row => population.Mix == BackgroundMix.Static
            ? male * ofMales[row] + (1 - male) * ofFemales[row]
            : -Calc.Log(male * Calc.Exp(-ofMales[row]) + (1 - male) * Calc.Exp(-ofFemales[row]) + Tiny));
    }

    public Sheet Finish() => sheet.Finish("The life table, from which background mortality and severity follow");

    // rate = −log(1 − q), and H(age) = intercept + rate·age, which is continuous at each birthday.
    private SexColumns AddSex(TimeGrid grid, string name, Func<double, double> rateAt)
    {
        // Rounding gives back the digits of a table that was of probabilities.
        const int Decimals = 14;
        double[] given = Array.ConvertAll(grid.Times, age => Math.Round(1 - Math.Exp(-rateAt(age)), Decimals));
        int column = grid.Add($"{name}: probability of dying within the year", row => new InputCell(given[row]));
        CalcColumn chances = sheet.Existing(grid.FirstRow, column, given);
        CalcColumn rates = sheet.Column(grid, $"{name}: death rate", row =>
            Calc.Min(-Calc.Log(Calc.Max(1 - chances[row], Tiny)), LifeTable.HighestRate));
        CalcColumn intercepts = sheet.Column(grid, $"{name}: intercept", (row, above) =>
            above is null ? 0 - rates[0] * ages[0] : above + (rates[row - 1] - rates[row]) * ages[row]);
        return new(name, rates, intercepts);
    }

    private Calc UpTo(SexColumns sex, Calc age) => ages.Lookup(age, sex.Intercepts) + ages.Lookup(age, sex.Rates) * age;

    private Cohort CohortOf(MatchedPopulation population)
    {
        if (cohorts.Find(cohort => cohort.Population.Groups.SequenceEqual(population.Groups)) is { } known)
            return known;

        sheet.Draft.Add();
        sheet.Draft.Add(new HeadingCell("The patients of an endpoint's own file"));
        bool isByPatient = population.Mix == BackgroundMix.Individual;
        Calc? age = isByPatient ? null : sheet.Input("Age at the start", population.Age);
        Calc? male = isByPatient ? null : sheet.Input("Share who are male", population.Male);
        cohorts.Add(AddCohort(population, age, male));
        return cohorts[^1];
    }

    private Cohort AddCohort(MatchedPopulation population, Calc? age, Calc? male)
    {
        if (population.Mix != BackgroundMix.Individual)
            return new(population, age, male, OfGroups: null);
        if (population.Groups.Count <= MostGroups)
            return new(population, age, male, AddGroups(population.Groups));
        sheet.Draft.Add();
        sheet.Draft.Add("The patients have too many different ages to list, so their matched survival is given as "
            + "numbers, which do not follow this table. Round the ages to whole years to make it live.");
        return new(population, age, male, OfGroups: null);
    }

    // H(t) = −log Σ share·exp(−(H(age + t) − H(age))), over the kinds of patient.
    private Func<Calc, string> AddGroups(IReadOnlyList<MatchedPopulation.AgeGroup> given)
    {
        MatchedPopulation.AgeGroup[] groups = [.. given.OrderBy(group => group.Age).ThenBy(group => group.Male)];
        const string Title = "The patients' own ages and sexes, which take the place of the front sheet's.";
        var grid = new TimeGrid(sheet.Draft, Title, "Group", Array.ConvertAll(groups, group => group.Age), "Age");
        CalcColumn Inputs(string heading, double[] values) =>
            sheet.Existing(grid.FirstRow, grid.Add(heading, row => new InputCell(values[row])), values);
        CalcColumn starts = sheet.Existing(grid.FirstRow, TimeGrid.TimeColumn, grid.Times);
        CalcColumn male = Inputs("Male", Array.ConvertAll(groups, group => group.Male));
        CalcColumn shares = Inputs("Share of the patients", Array.ConvertAll(groups, group => group.Share));
        CalcColumn atStart = sheet.Column(grid, "Cumulative hazard at that age", row =>
            male[row] * UpTo(males, starts[row]) + (1 - male[row]) * UpTo(females, starts[row]));
        return years =>
        {
            string age = $"({starts.Range}+{years.Text})";
            string Read(CalcColumn column) => $"LOOKUP({age},{ages.Range},{column.Range})";
            string Of(SexColumns sex) => $"({Read(sex.Intercepts)}+{Read(sex.Rates)}*{age})";
            string gained = $"{male.Range}*{Of(males)}+(1-{male.Range})*{Of(females)}-{atStart.Range}";
            return $"-LN(SUMPRODUCT({shares.Range},EXP(-({gained})))/SUM({shares.Range})+{Words.Exact(Tiny)})";
        };
    }

    private sealed record SexColumns(string Name, CalcColumn Rates, CalcColumn Intercepts);

    /// <summary>A population's cells: one age and share of males, or a formula over its patients' own.</summary>
    private sealed record Cohort(MatchedPopulation Population, Calc? Age, Calc? Male, Func<Calc, string>? OfGroups);
}
