namespace Ripen.Analyses.Writing;

/// <summary>Makes names for files or sheets from text that may hold anything, such as an arm's name. No two differ only in case.</summary>
/// <param name="longest">The most letters in a name.</param>
/// <param name="marks">What a name may hold besides letters and digits; the first stands in for anything else.</param>
internal sealed class UniqueNames(int longest, string marks)
{
    // Windows takes these for devices, and Excel keeps History for itself.
    private static readonly string[] Reserved =
    [
        "con", "prn", "aux", "nul", "history",
        .. "123456789".SelectMany(digit => new[] { "com" + digit, "lpt" + digit }),
    ];

    private readonly HashSet<string> taken = new(Reserved, StringComparer.OrdinalIgnoreCase);

    public string For(string text)
    {
        string safe = string.Concat(text.Select(c => char.IsLetterOrDigit(c) || marks.Contains(c) ? c : marks[0]));
        string[] words = safe.Split(marks[0], StringSplitOptions.RemoveEmptyEntries);
        string stem = words.Length > 0 ? string.Join(marks[0], words) : "unnamed";
        for (int copy = 1; ; copy++)
        {
            string ending = copy == 1 ? "" : marks[0] + Words.Exact(copy);
            string name = stem[..Math.Min(stem.Length, longest - ending.Length)].TrimEnd(marks[0]) + ending;
            if (taken.Add(name))
                return name;
        }
    }
}
