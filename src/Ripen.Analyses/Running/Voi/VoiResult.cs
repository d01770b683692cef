using Ripen.Analyses.Reading;
using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The partial EVPI of a group of parameters, or the EVSI of a study of one size, at each threshold.</summary>
internal sealed record VoiResult(
    IReadOnlyList<RegressionValue> Values,
    string[]? Parameters = null,
    PlannedStudy? Study = null,
    int? Patients = null)
{
    public string Measure => Study is null ? "evppi" : "evsi";

    public string? Group => Parameters is null ? null : string.Join(", ", Parameters);

    /// <summary>At the threshold that drives the answer.</summary>
    public RegressionValue First => Values[0];

    /// <summary>The results from the most valuable to the least; equals keep their order.</summary>
    public static VoiResult[] Ranked(IReadOnlyList<VoiResult> results)
    {
        var negated = new double[results.Count];
        for (int i = 0; i < negated.Length; i++)
            negated[i] = -results[i].First.Value;
        int[] order = Sorting.Order(negated);
        var ranked = new VoiResult[order.Length];
        for (int i = 0; i < ranked.Length; i++)
            ranked[i] = results[order[i]];
        return ranked;
    }
}
