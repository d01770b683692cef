namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// Names for sheets that formulas refer to. They are already safe, short and distinct, so the workbook's writer leaves
/// them as they are, and no quotation mark of a user's can reach a formula.
/// </summary>
internal sealed class SheetNames
{
    private const int Longest = 31;
    private const string Marks = "-_+,.()";

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    public string For(string wanted)
    {
        static bool IsSafe(char letter) => char.IsLetterOrDigit(letter) || Marks.Contains(letter);
        string safe = string.Concat(wanted.Select(letter => IsSafe(letter) ? letter : ' '));
        string stem = string.Join(' ', safe.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        for (int copy = 1; ; copy++)
        {
            string ending = copy == 1 ? "" : $" {Words.Exact(copy)}";
            string name = stem[..Math.Min(stem.Length, Longest - ending.Length)].TrimEnd() + ending;
            if (taken.Add(name))
                return name;
        }
    }
}
