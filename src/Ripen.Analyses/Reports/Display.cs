using Ripen.Trials;

namespace Ripen.Analyses.Reports;

/// <summary>Figures and names as people read them. Every sentence, table and chart goes through this, so that they agree.</summary>
/// <param name="style">The user's choices.</param>
/// <param name="trialUnit">The unit of the times that it is given; null where the analysis has none.</param>
/// <param name="spansYears">Whether the analysis looks so far ahead that days and weeks would be hard to read.</param>
internal sealed class Display(ReportStyle style, TimeUnit? trialUnit, bool spansYears)
{
    private const string UnnamedCurrency = "currency unit";
    private const int FewestWholeYears = 4;

    /// <summary>The unit in which times are shown; null where the analysis has none.</summary>
    public TimeUnit? Unit => trialUnit switch
    {
        null => null,
        TimeUnit.Days or TimeUnit.Weeks when spansYears => style.Unit ?? TimeUnit.Months,
        _ => style.Unit ?? trialUnit,
    };

    /// <summary>The user's label for an arm, model, item or parameter, or else its own name.</summary>
    public string Name(string name) => style.Labels.GetValueOrDefault(name, name);

    /// <summary>The same for a model. One that is named after its family gets the family's name in words.</summary>
    public string Model(string name) => style.Labels.GetValueOrDefault(name) ?? name switch
    {
        Fitting.Extrapolation.AverageName => "Model average",
        "drift" => "Drift",
        "spline" => "Spline",
        "piecewise" => "Piecewise exponential",
        _ => Curves.Family.All.FirstOrDefault(family => family.Name == name)?.Label ?? name,
    };

    /// <summary>The same for an input that is named by its owner and key: "drug.cost" is "drug: cost".</summary>
    public string Input(string name)
    {
        int point = name.LastIndexOf('.');
        string key = name[(point + 1)..];
        string owner = name[..Math.Max(point, 0)];
        bool isKey = key is "cost" or "utility" or "qalys" or "share" or "rebate" or "ratio" or "hazard-ratio"
            || owner.Split('.')[0] is "waning" or "utility" or "costs";
        if (point <= 0 || !isKey || style.Labels.ContainsKey(name))
            return Name(name);
        return $"{Name(owner)}: {(key == "qalys" ? "QALYs" : key)}";
    }

    /// <summary>A note of the library's, with each family that it names by its code put in words.</summary>
    public string WithFamilyNames(string note) => string.Join(' ', note.Split(' ').Select(word =>
    {
        string bare = word.TrimEnd(',', '.', ';', ':');
        return Curves.Family.All.Any(family => family.Name == bare) ? Model(bare) + word[bare.Length..] : word;
    }));

    /// <summary>A point in time or a duration: "29 months". Unless a unit was chosen, a long, round one is "10 years".</summary>
    public string Time(double time)
    {
        double years = trialUnit?.Convert(time, TimeUnit.Years) ?? 0;
        bool isRound = years > FewestWholeYears && Math.Abs(years - Math.Round(years)) < 1e-3;
        return isRound && style.Unit is null ? TimeUnit.Years.Describe(Math.Round(years)) : Of(Measure.Time, time);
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

    /// <summary>The unit alone, for a heading or an axis: "months", "£ per QALY", "%". Empty where there is none.</summary>
    public string UnitOf(Measure measure)
    {
        string unit = measure.Kind switch
        {
            MeasureKind.Plain or MeasureKind.Ratio => "",
            MeasureKind.Share => "%",
            MeasureKind.Money => style.Currency ?? Plural(UnnamedCurrency),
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
            MeasureKind.Share => 100,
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
            return $"{Rounded(amount)} {Plural(UnnamedCurrency)}";
        string sign = amount < 0 ? "-" : "";
        string gap = char.IsLetter(currency[^1]) ? " " : "";
        return $"{sign}{currency}{gap}{Rounded(Math.Abs(amount))}";
    }
}
