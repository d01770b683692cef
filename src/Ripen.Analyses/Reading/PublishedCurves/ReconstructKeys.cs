namespace Ripen.Analyses.Reading;

/// <summary>The keys of a published curve, in the notation of <see cref="Keys"/>.</summary>
internal static class ReconstructKeys
{
    public const string Outline = """
        reconstruct | keys | A published Kaplan-Meier curve, for `reconstruct`.
          curve | file | The digitised points of one curve, or of several side by side.
          at-risk | file | The numbers at risk, with one column per curve.
          events | integer[] | The total number of events, for each curve.
          patients | integer[] | The number of patients, for each curve; needed without `at-risk`.
          arms | text[] or keys[] | Names for the curves, or a set of keys per arm where each has its own files.
            name | text | The arm's name.
            curve | file | Its digitised points.
            at-risk | file | Its numbers at risk.
            events | integer | Its total number of events.
            patients | integer | Its number of patients.
        """;
}
