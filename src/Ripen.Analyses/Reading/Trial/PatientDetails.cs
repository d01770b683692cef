using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Adds age, sex, cost and covariates to a trial's patients. A faulty column that the analysis did not ask for is only noted.</summary>
internal sealed class PatientDetails(InputTable table, TrialColumns columns, Setting settings, Patient[] patients)
{
    private const int MostLevels = 50;

    private readonly List<string> read = [];
    private readonly Setting[] covariates = CovariatesOf(settings["models"], columns.Keys.Endpoint);

    /// <summary>Whether a bare word means male or female; null if it means neither.</summary>
    public static bool? IsMale(string word) => word switch
    {
        "m" or "male" or "man" => true,
        "f" or "female" or "woman" or "w" => false,
        _ => null,
    };

    /// <summary>Fills in the patients, and says which columns were used.</summary>
    public List<string> Read()
    {
        bool aged = Optional("age", ReadAges, "age", "ageatbaseline baselineage ageatentry ageatrandomisation ageatrandomization");
        bool sexed = Optional("sex", ReadSexes, "sex gender", "male female");
        Optional("cost", ReadCosts, "cost costs totalcost totalcosts");
        Setting[] others = [.. covariates.Where(name => !(aged && name.Text() == "age") && !(sexed && name.Text() == "sex"))];
        if (others.Length > 0)
            ReadCovariates(others);
        return read;
    }

    /// <summary>Each row's name in a column of names. Those that differ only in case or spacing are one, with a note.</summary>
    public static string[] Levels(InputTable table, Column column, int most)
    {
        Dictionary<string, string> spellings = [], levels = new(StringComparer.OrdinalIgnoreCase);
        string[] names = new string[table.Rows];
        for (int row = 0; row < names.Length; row++)
        {
            string text = column.Text(row);
            if (!spellings.TryGetValue(text, out string? level))
            {
                if (column.IsMissing(row))
                    throw column.Error(row, "Every patient needs one; correct or remove the row.", column.IsMissing);
                string plain = string.Join(' ', text.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
                spellings[text] = level = levels.TryAdd(plain, plain) ? plain : levels[plain];
                if (level != plain)
                    table.Report.Add(Note.Repair($"{table.Place(row)}: {Spelling.Quote(text)} in \"{column.Name}\" is read as {Spelling.Quote(level)}, "
                        + "here and below."));
                if (levels.Count > most)
                    throw column.Error(row, $"The column has more than the limit of {most} different values. Check that it is the right one.");
            }
            names[row] = level;
        }
        return names;
    }

    // The trial's own file may hold every endpoint. An endpoint's file needs only the covariates of that endpoint's models.
    private static Setting[] CovariatesOf(Setting models, Endpoint endpoint)
    {
        bool IsThis(Setting name) => name.Text().Equals(endpoint.Key(), StringComparison.OrdinalIgnoreCase);
        bool Applies(Setting model) => endpoint == Endpoint.Overall || !model["endpoints"].Exists || model["endpoints"].Items.Any(IsThis);
        IEnumerable<Setting> used = models.Items.Where(model => model.IsMap && Applies(model));
        return [.. used.SelectMany(model => model["covariates"].Items).DistinctBy(name => name.Text())];
    }

    private bool Optional(string role, Func<Column, bool> fill, params string[] stems)
    {
        Setting key = columns.Keys[role];
        try
        {
            if (columns.Take(role, key, stems) is not { } column || !fill(column))
                return false;
            read.Add($"{role} is \"{column.Name}\"");
            return true;
        }
        catch (InputException error) when (!key.Exists && !IsCovariate(role) && !(role == "cost" && settings["design"].Exists))
        {
            table.Report.Add(new Note(settings["background"].Exists ? NoteLevel.Warning : NoteLevel.Assumption, $"The patients' {role} is not used. {error.Message}"));
            return false;
        }
    }

    private bool IsCovariate(string name) => covariates.Any(covariate => covariate.Text() == name);

    private bool ReadAges(Column column)
    {
        if (table.TryNamed("ageu") is { } units && Spelling.UnitIn(units.Text(0)) is not (null or TimeUnit.Years))
            throw units.Error(0, "Ages must be in years.");
        double[] ages = new double[patients.Length];
        for (int row = 0; row < ages.Length; row++)
        {
            ages[row] = column.Time(row, TimeUnit.Years);
            if (ages[row] is < 0 or > 130)
            {
                // A centred or scaled age still serves as a covariate.
                return IsCovariate("age") && !settings["background"].Exists ? false : throw column.Error(row, "Ages are in years, from 0 to 130.");
            }
        }
        for (int row = 0; row < ages.Length; row++)
            patients[row] = patients[row] with { Age = ages[row] };
        return true;
    }

    private bool ReadSexes(Column column)
    {
        Setting maleCode = settings["trial"]["male-code"];
        string[] levels = Levels(table, column, MostLevels);
        Dictionary<string, string> sexes = [];
        for (int row = 0; row < levels.Length; row++)
        {
            if (sexes.ContainsKey(levels[row]))
                continue;
            string word = Spelling.Bare(levels[row]);
            bool? male = maleCode.Exists ? word == Spelling.Bare(maleCode.Text())
                : column.Stem is "male" or "female" ? EventCoding.Flag(word) is { } flag ? flag == (column.Stem == "male") : null
                : IsMale(word);
            if (male is null && IsCovariate("sex") && !settings["background"].Exists)
                return false;
            sexes[levels[row]] = (male ?? throw column.Error(row, $"Write M and F, or give the value that means male in {maleCode.Path}.")) ? "male" : "female";
        }
        if (maleCode.Exists && sexes.Count > 1 && sexes.Values.Count(sex => sex == "female") > 1)
            throw maleCode.Error($"\"{column.Name}\" must hold this value and one other, but it holds {Spelling.QuoteAll(sexes.Keys)}.");
        for (int row = 0; row < levels.Length; row++)
            patients[row] = patients[row] with { Sex = sexes[levels[row]] == "male" ? Sex.Male : Sex.Female };
        return true;
    }

    private bool ReadCosts(Column column)
    {
        double[] costs = new double[patients.Length];
        for (int row = 0; row < costs.Length; row++)
            costs[row] = column.NumberOrNaN(row);
        for (int row = 0; row < costs.Length; row++)
            patients[row] = patients[row] with { Cost = double.IsNaN(costs[row]) ? null : costs[row] };
        return true;
    }

    private void ReadCovariates(Setting[] names)
    {
        Dictionary<string, double>[] numbers = [.. patients.Select(_ => new Dictionary<string, double>())];
        Dictionary<string, string>[] categories = [.. patients.Select(_ => new Dictionary<string, string>())];
        foreach (Setting name in names)
        {
            Column column = columns.Take(name.Text(), name)!;
            // One slip of the hand must not turn a number into hundreds of categories; stages such as 1, 2, 3a and 3b are categories.
            int numeric = Enumerable.Range(0, table.Rows).Count(row => column.IsNumber(row) || column.IsMissing(row));
            string[]? levels = numeric < 0.95 * table.Rows ? Levels(table, column, MostLevels) : null;
            for (int row = 0; row < table.Rows; row++)
            {
                if (levels is null)
                    numbers[row][name.Text()] = column.Number(row);
                else
                    categories[row][name.Text()] = levels[row];
            }
            read.Add($"the covariate \"{column.Name}\" is {(levels is null ? "a number" : $"a category ({Spelling.Few(levels.Distinct())})")}");
        }
        for (int row = 0; row < table.Rows; row++)
            patients[row] = patients[row] with { Covariates = numbers[row], Categories = categories[row] };
    }
}
