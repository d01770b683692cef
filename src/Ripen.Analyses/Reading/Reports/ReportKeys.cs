namespace Ripen.Analyses.Reading;

/// <summary>The keys of how results are shown, in the notation of <see cref="Keys"/>.</summary>
internal static class ReportKeys
{
    public const string Outline = """
        report | keys | How results are shown to people. JSON and CSV keep their names, and the trial's unit.
          title | text | The title of the reports. | the command's question
          unit | days/weeks/months/years | The unit in which times are shown. | the trial's, or months for a long extrapolation in days or weeks
          currency | text | The sign or code of money, such as £, € or CHF.
          labels | keys | Fuller names for arms, models, items and parameters.
            * | text | What to call the one with this name.
        """;
}
