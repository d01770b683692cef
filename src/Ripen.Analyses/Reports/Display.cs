using Ripen.Trials;

namespace Ripen.Analyses.Reports;

/// <summary>An input as people read it.</summary>
/// <param name="Words">What it is, such as "cost of the drug".</param>
/// <param name="Measure">What it counts.</param>
internal sealed record InputMeaning(Phrase Words, Measure Measure);

/// <summary>Figures and names as people read them. Every sentence, table and chart goes through this, so that they agree.</summary>
/// <param name="style">The user's choices.</param>
/// <param name="trialUnit">The unit of the times that it is given; null where the analysis has none.</param>
/// <param name="spansYears">Whether the analysis looks so far ahead that days and weeks would be hard to read.</param>
internal sealed class Display(ReportStyle style, TimeUnit? trialUnit, bool spansYears)
{
    private const string UnnamedCurrency = "money";
    private const int FewestWholeYears = 4;

    // From this sum on, pence say nothing.
    private const double WholeSum = 20;

    /// <summary>From so many years on, a time is hard to read in any smaller unit.</summary>
    public const int ManyYears = 10;

    /// <summary>What net benefits and values of information count.</summary>
    public Measure Benefit { get; init; } = Measure.Plain;

    public Dictionary<string, InputMeaning>? Inputs { get; init; }

    /// <summary>Whether the user chose the unit of time, so that no other may be used.</summary>
    public bool HasChosenUnit => style.Unit is not null;

    /// <summary>The unit in which times are shown; null where the analysis has none.</summary>
    public TimeUnit? Unit => trialUnit switch
    {
        null => null,
        TimeUnit.Days or TimeUnit.Weeks when spansYears => style.Unit ?? TimeUnit.Months,
        _ => style.Unit ?? trialUnit,
    };

    /// <summary>The user's label for an arm, model, item or parameter, or else its own name.</summary>
    public string Name(string name) =>
        style.Labels.GetValueOrDefault(name, name == Patient.UnnamedArm ? "All patients" : name);

    /// <summary>The same for a model. One that is named after its family gets the family's name in words.</summary>
    public string Model(string name) => style.Labels.GetValueOrDefault(name) ?? name switch
    {
        Fitting.Extrapolation.AverageName => "Model average",
        "drift" => "Drift",
        "spline" => "Spline",
        "piecewise" => "Piecewise exponential",
        _ => Curves.Family.All.FirstOrDefault(family => family.Name == name)?.Label ?? name,
    };

    /// <summary>The same for an input, as in "cost of drug".</summary>
    public string Input(string name) =>
        !style.Labels.ContainsKey(name) && Inputs?.GetValueOrDefault(name) is { } meaning
            ? Say(meaning.Words)
            : Name(name);

    /// <summary>An input, to start a cell or a label. A name that is the user's own stays as it is.</summary>
    public string InputHeading(string name)
    {
        string words = Input(name);
        return Inputs?.ContainsKey(name) == true ? Words.Capitalised(words) : words;
    }

    public Measure MeasureOf(string input) => Inputs?.GetValueOrDefault(input)?.Measure ?? Measure.Plain;

    /// <summary>A phrase, with all that it mentions in the reader's names and units.</summary>
    public string Say(Phrase phrase) => phrase.Say(mention => mention.Kind switch
    {
        MentionKind.Name => Name(mention.AsGiven),
        MentionKind.Model => Model(mention.AsGiven),
        MentionKind.Input => $"the {Input(mention.AsGiven)}",
        MentionKind.Time when trialUnit is { } unit => Time(mention.Unit.Convert(mention.Value, unit)),
        MentionKind.Benefit => Of(Benefit, mention.Value),
        _ => mention.AsGiven,
    });

    /// <summary>A whole note, with its advice to the analyst.</summary>
    public string Say(Note note) => $"{Say(note.Finding)} {note.Advice}".TrimEnd();

    /// <summary>A point in time or a duration: "29 months". Unless a unit was chosen, a long one is in years.</summary>
    public string Time(double time)
    {
        double years = trialUnit?.Convert(time, TimeUnit.Years) ?? 0;
        bool isRound = years > FewestWholeYears && Math.Abs(years - Math.Round(years)) < 1e-3;
        bool isInYears = !HasChosenUnit && (isRound || Math.Round(years) >= ManyYears);
        return isInYears ? Of(Measure.Years, Math.Round(years, 1)) : Of(Measure.Time, time);
    }

    /// <summary>The time between doses, which is in weeks if it is a few whole ones.</summary>
    public string Interval(double time)
    {
        const int MostWeeks = 12;
        double weeks = trialUnit?.Convert(time, TimeUnit.Weeks) ?? double.NaN;
        bool isWhole = weeks is > 0.5 and <= MostWeeks && Math.Abs(weeks - Math.Round(weeks)) < 1e-6;
        return isWhole ? TimeUnit.Weeks.Describe(Math.Round(weeks)) : Time(time);
    }

    /// <summary>"£25,400", or "£5.09 million".</summary>
    public string Money(double amount) => Of(Measure.Money, amount);

    /// <summary>A figure with its unit: "0.605 QALYs", "12.4 months", "£42,042 per QALY", "83%".</summary>
    public string Of(Measure measure, double value)
    {
        double shown = value * Factor(measure);
        string number = Rounded(shown);
        string figure = measure.Kind switch
        {
            MeasureKind.Plain or MeasureKind.Ratio => number,
            MeasureKind.Share => Percent(value),
            MeasureKind.Money => WithCurrency(shown),
            _ => $"{number} {(number == "1" ? Singular(measure) : Plural(Singular(measure)))}".TrimEnd(),
        };
        return measure.Per is { } per ? $"{figure} per {Singular(per)}" : figure;
    }

    /// <summary>Two figures with their unit once: "1.3 to 11 years", "£108 to £925 per month".</summary>
    public string Range(Measure measure, double low, double high)
    {
        double shown = low * Factor(measure);
        string from = measure.Kind switch
        {
            MeasureKind.Money => WithCurrency(shown),
            MeasureKind.Share => Percent(low),
            _ => Rounded(shown),
        };
        return $"{from} to {Of(measure, high)}";
    }

    /// <summary>A simulated figure: "£4.57 million (simulation error £77,000)".</summary>
    public string WithError(Measure measure, double value, double error)
    {
        double rounded = Words.Rounded(error * Factor(measure), 2) / Factor(measure);
        return $"{Of(measure, value)} (simulation error {Of(measure, rounded)})";
    }

    /// <summary>The unit alone, for a heading or an axis: "months", "£ per QALY", "%". Empty where there is none.</summary>
    public string UnitOf(Measure measure)
    {
        string unit = measure.Kind switch
        {
            MeasureKind.Plain or MeasureKind.Ratio => "",
            MeasureKind.Share => "%",
            MeasureKind.Money => style.Currency ?? UnnamedCurrency,
            _ when measure.Kind == MeasureKind.Time && Unit is null => "",
            _ => Plural(Singular(measure)),
        };
        return measure.Per is { } per ? $"{unit} per {Singular(per)}".TrimStart() : unit;
    }

    /// <summary>A heading with its unit in brackets.</summary>
    public string Heading(string words, Measure measure)
    {
        string unit = UnitOf(measure);
        return unit.Length == 0 ? words : $"{words} ({unit})";
    }

    /// <summary>What a value is multiplied by, to be in the unit that <see cref="UnitOf"/> names.</summary>
    public double Factor(Measure measure)
    {
        double factor = measure.Kind switch
        {
            MeasureKind.Share or MeasureKind.Points => 100,
            MeasureKind.Time when trialUnit is { } from => from.Convert(1, Unit!.Value),
            _ => 1,
        };
        return measure.Per is { } per ? factor / Factor(per) : factor;
    }

    /// <summary>"QALY" gives "QALYs", and "unit of effect" gives "units of effect".</summary>
    public static string Plural(string singular)
    {
        int firstWordEnds = singular.IndexOf(" of ", StringComparison.Ordinal);
        return singular.Insert(firstWordEnds > 0 ? firstWordEnds : singular.Length, "s");
    }

    // Rounding must not turn near certainty into certainty.
    private static string Percent(double share) => share switch
    {
        > 0.99 and < 1 => "over 99%",
        > 0 and < 0.001 => "under 0.1%",
        _ => Words.Percent(share),
    };

    private static string Rounded(double value) => Math.Abs(value) switch
    {
        >= 1e9 and < 1e15 => Words.Number(value / 1e9) + " billion",
        >= 1e6 and < 1e9 => Words.Number(value / 1e6) + " million",
        _ => Words.Number(value),
    };

    private string Singular(Measure measure) =>
        measure.Kind == MeasureKind.Time ? Unit?.Singular() ?? "unit of time" : measure.Singular;

    private string WithCurrency(double amount)
    {
        if (style.Currency is not { } currency)
            return Rounded(amount);
        double size = Math.Abs(amount);
        string sign = amount < 0 ? "-" : "";
        string gap = char.IsLetter(currency[^1]) ? " " : "";
        return $"{sign}{currency}{gap}{Rounded(size >= WholeSum ? Math.Round(size) : size)}";
    }
}
