namespace Ripen.Analyses.Reading;

/// <summary>The keys of the analysis as a whole, in the notation of <see cref="Keys"/>.</summary>
internal static class GeneralKeys
{
    public const string Outline = """
        horizon | time | The end of the extrapolation. | 30 years
        times | time[] | Where survival, hazard and hazard ratio are tabulated.
        cycle | time | The length of a model cycle, in the workbook and the `cycles` table. | 1 month
        discount | number or keys | The annual discount rate, such as 0.035. | 0
          costs | number | The rate for costs.
          effects | number | The rate for effects.
        draws | integer | The number of draws. | 10000
        seed | integer | The seed of every simulation. | 1
        """;
}
