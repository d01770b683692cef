namespace Ripen.Analyses.Reading;

/// <summary>The largest inputs that are accepted: well above real use, and checked before memory is spent.</summary>
internal static class Limits
{
    public const int FileBytes = 1_000_000_000;
    public const int UnpackedWorkbookBytes = 1_000_000_000;
    public const int AnalysisBytes = 1_000_000;
    public const int AnalysisDepth = 20;

    /// <summary>Keys and items, once aliases have been expanded.</summary>
    public const int AnalysisValues = 50_000;

    public const int Cells = 100_000_000;
    public const int Rows = 5_000_000;
    public const int Columns = 100_000;
    public const int Patients = 1_000_000;
    public const int StudySize = 100_000_000;
    public const int Arms = 100;
    public const int Draws = 10_000_000;
    public const int CurvePoints = 100_000;

    public const string KeepLess = "Keep only the rows and columns that the analysis needs.";

    /// <summary>Refuses a size past its limit.</summary>
    public static void Check(long size, int limit, string file, string things, string remedy)
    {
        if (size > limit)
            throw new InputException($"{file} has more than the limit of {Words.Number(limit)} {things}. {remedy}");
    }
}
