using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads the <c>report</c> keys.</summary>
internal static class ReportReader
{
    private const int LongestCurrency = 12;
    private const double ShortHorizonYears = 2;

    /// <summary>An empty report in the style that the analysis asks for.</summary>
    public static Report NewReport(this AnalysisFile analysis, string command, string title)
    {
        Setting keys = analysis.Settings["report"];
        var style = new ReportStyle
        {
            Title = keys["title"].Exists ? keys["title"].Text() : null,
            Unit = keys["unit"].Exists ? keys["unit"].Unit() : null,
            Currency = keys["currency"].Exists ? Currency(keys["currency"]) : null,
            Labels = keys["labels"].Entries.ToDictionary(label => label.Key, label => label.Text()),
        };
        bool extrapolates = command is "fit" or "evsi" or "backtest";
        return new(command, title)
        {
            Style = style,
            SpansYears = unit => extrapolates && HasLongHorizon(analysis.Settings["horizon"], unit),
        };
    }

    private static bool HasLongHorizon(Setting horizon, TimeUnit unit) =>
        !horizon.Exists || horizon.Time(unit) > ShortHorizonYears * unit.PerYear();

    private static string Currency(Setting setting)
    {
        string currency = setting.Text().Trim();
        if (currency.Length is 0 or > LongestCurrency)
            throw setting.Error("It must be a sign or a short code, such as £ or CHF.");
        return currency.ToUpperInvariant() switch
        {
            "GBP" => "£",
            "EUR" => "€",
            "USD" => "US$",
            _ => currency,
        };
    }
}
