using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Adds age, sex, cost and covariates to the patients. A faulty column that is not needed is only noted.
/// </summary>
internal sealed class PatientDetails(InputTable table, TrialColumns columns, Setting settings, Patient[] patients)
{
    private const int MostLevels = 50;
    private const int OldestAge = 130;

    // One slip of the hand must not turn a number into hundreds of categories, yet stages 1, 2, 3a and 3b are such.
    private const double ShareOfNumbers = 0.95;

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
        const string AgesAtStart = "ageatbaseline baselineage ageatentry ageatrandomisation ageatrandomization";
        bool aged = Optional("age", ReadAges, "age", AgesAtStart);
        bool sexed = Optional("sex", ReadSexes, "sex gender", "male female");
        Optional("cost", ReadCosts, "cost costs totalcost totalcosts");
        bool IsRead(Setting name) => (aged && name.Text() == "age") || (sexed && name.Text() == "sex");
        Setting[] others = Array.FindAll(covariates, name => !IsRead(name));
        if (others.Length > 0)
            ReadCovariates(others);
        return read;
    }

    /// <summary>Each row's name in a column of names. Those that differ only in case or spacing are one.</summary>
    public static string[] Levels(InputTable table, Column column, int most)
    {
        Dictionary<string, string> spellings = [];
        Dictionary<string, string> levels = new(StringComparer.OrdinalIgnoreCase);
        string[] names = new string[table.Rows];
        for (int row = 0; row < names.Length; row++)
        {
            string text = column.Text(row);
            if (!spellings.ContainsKey(text))
                spellings[text] = Level(text, row);
            names[row] = spellings[text];
        }
        return names;

        string Level(string text, int row)
        {
            if (column.IsMissing(row) || Cells.IsError(column.Cell(row)))
                throw column.Error(row, "Every row needs one. Fill in these cells.", column.IsMissing);
            string plain = string.Join(' ', text.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
            levels.TryAdd(plain, plain);
            if (levels[plain] != plain)
            {
                table.Report.Add(Note.Repair($"{table.Place(row)}: {Spelling.Quote(text)} in \"{column.Name}\" is read "
                    + $"as {Spelling.Quote(levels[plain])}, here and below."));
            }
            if (levels.Count > most)
                throw column.Error(row, $"The column has more than the limit of {most} values. Is it the right one?");
            return levels[plain];
        }
    }

    // The trial's own file may hold every endpoint. An endpoint's file needs only the covariates of that endpoint's
    // models.
    private static Setting[] CovariatesOf(Setting models, Endpoint endpoint)
    {
        bool IsThis(Setting name) => name.Text().Equals(endpoint.Key(), StringComparison.OrdinalIgnoreCase);
        bool Applies(Setting model) =>
            endpoint == Endpoint.Overall || !model["endpoints"].Exists || model["endpoints"].Items.Any(IsThis);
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
        catch (InputException error) when (!key.Exists && !IsCovariate(role) && !IsNeeded(role))
        {
            NoteLevel level = settings["background"].Exists ? NoteLevel.Warning : NoteLevel.Assumption;
            table.Report.Add(new Note(level, $"The patients' {role} is not used. {error.Message}"));
            return false;
        }
    }

    // A fault in a column that nothing else can replace is the real cause of any later refusal.
    private bool IsNeeded(string role)
    {
        if (role == "cost")
            return settings["design"].Exists;
        Setting background = settings["background"];
        bool isOverall = columns.Keys.Endpoint == Endpoint.Overall;
        return isOverall && background.Exists && !background[role == "age" ? "age" : "male"].Exists;
    }

    private bool IsCovariate(string name) => covariates.Any(covariate => covariate.Text() == name);

    private bool ReadAges(Column column)
    {
        if (table.TryNamed("ageu") is { } units && Spelling.UnitIn(units.Text(0)) is not (null or TimeUnit.Years))
            throw units.Error(0, "Ages must be in years.");
        double[] ages = new double[patients.Length];
        for (int row = 0; row < ages.Length; row++)
        {
            if (!column.IsNumber(row))
            {
                const string Remedy = "It must be an age in years. Give its likeliest value, or for a life table set "
                    + "background.age.";
                throw column.Error(row, Remedy, other => !column.IsNumber(other));
            }
            ages[row] = column.Time(row, TimeUnit.Years);
            if (ages[row] is >= 0 and <= OldestAge)
                continue;
            // A centred or scaled age still serves as a covariate.
            if (IsCovariate("age") && !settings["background"].Exists)
                return false;
            throw column.Error(row, $"Ages are in years, from 0 to {OldestAge}.");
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
            bool? male = maleCode.Exists ? word == Spelling.Bare(maleCode.Text()) : IsMaleIn(column, word);
            if (male is null && IsCovariate("sex") && !settings["background"].Exists)
                return false;
            if (male is null)
            {
                throw column.Error(row, $"Write M and F, or give the value that means male in {maleCode.Path}. "
                    + "For a life table, background.male can give the share of males instead.");
            }
            sexes[levels[row]] = male.Value ? "male" : "female";
        }
        if (maleCode.Exists && sexes.Values.Count(sex => sex == "female") > 1)
        {
            throw maleCode.Error(
                $"\"{column.Name}\" must hold this value and one other, but it holds {Spelling.QuoteAll(sexes.Keys)}.");
        }
        for (int row = 0; row < levels.Length; row++)
            patients[row] = patients[row] with { Sex = sexes[levels[row]] == "male" ? Sex.Male : Sex.Female };
        return true;
    }

    // A column headed "female" holds yes or no, and one headed "Sex (1 = male, 2 = female)" explains itself.
    private static bool? IsMaleIn(Column column, string word)
    {
        if (column.Stem is "male" or "female")
            return EventCoding.Flag(word) is { } flag ? flag == (column.Stem == "male") : null;
        foreach (string text in (string[])[column.Header, .. column.Remarks])
        {
            if (Legend.In(text, label => IsMale(label) is not null).TryGetValue(word, out string? label))
                return IsMale(label);
        }
        return IsMale(word);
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
            int numeric = table.AllRows.Count(row => column.IsNumber(row) || column.IsMissing(row));
            string[]? levels = numeric < ShareOfNumbers * table.Rows ? Levels(table, column, MostLevels) : null;
            for (int row = 0; row < table.Rows; row++)
            {
                if (levels is null)
                    numbers[row][name.Text()] = column.Number(row);
                else
                    categories[row][name.Text()] = levels[row];
            }
            string kind = levels is null ? "a number" : $"a category ({Spelling.Few(levels.Distinct())})";
            read.Add($"the covariate \"{column.Name}\" is {kind}");
        }
        for (int row = 0; row < table.Rows; row++)
            patients[row] = patients[row] with { Covariates = numbers[row], Categories = categories[row] };
    }
}
