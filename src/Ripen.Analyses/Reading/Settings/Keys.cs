namespace Ripen.Analyses.Reading;

/// <summary>
/// Every key of an analysis file. The JSON Schema, the key reference in docs/ and the page's forms are made from this tree.
/// Each subject lists its keys beside its reader, as lines of <c>name | kind | description | default</c>; the default may be left out.
/// A kind is text, file, number, integer, time, quantity, rate (a quantity that may carry a unit of time), keys,
/// or choices such as a/b; [] allows a list, and "or" joins kinds.
/// </summary>
internal static class Keys
{
    public static Key Root { get; } = Key.Tree(
        "version | integer | The version of this format. Version 2 makes drift the default model; version 1 averages the seven families. | 1",
        TrialKeys.Outline,
        GeneralKeys.Outline,
        ModelKeys.Outline,
        DriftReader.Outline,
        CurveKeys.Outline,
        EvidenceKeys.Outline,
        EconomicsKeys.Outline,
        ResearchKeys.Outline,
        PsaKeys.Outline,
        DesignKeys.Outline,
        ReconstructKeys.Outline,
        TableKeys.Outline,
        ReportKeys.Outline);

    /// <summary>Refuses a key that is not in the list, and suggests the nearest.</summary>
    public static void Check(Setting settings) => Root.Check(settings, Root);
}
