namespace Ripen.Analyses.Reading;

/// <summary>A key that an analysis file may hold.</summary>
/// <param name="Name">Its name, or <c>*</c> where the user chooses the name.</param>
/// <param name="Kind">What it takes, in the notation of <see cref="Keys"/>.</param>
/// <param name="Meaning">What it is for, in a sentence.</param>
/// <param name="Default">What holds when it is absent; null if nothing does.</param>
internal sealed record Key(string Name, string Kind, string Meaning, string? Default = null)
{
    /// <summary>One line for the reference and for editors.</summary>
    public string Description => Default is null ? Meaning : $"{Meaning} Default: {Default}.";

    public List<Key> Children { get; } = [];

    /// <summary>
    /// Makes the tree from lines of <c>name | kind | description | default</c>, indented by two spaces a level.
    /// </summary>
    public static Key Tree(params string[] outlines)
    {
        List<Key> open = [new("", "keys", "")];
        foreach (string line in string.Join('\n', outlines).Split('\n'))
        {
            string[] parts = line.Split('|', 4, StringSplitOptions.TrimEntries);
            int depth = (line.Length - line.TrimStart().Length) / 2;
            open.RemoveRange(depth + 1, open.Count - depth - 1);
            // A name alone reopens a key, so that another subject can add to it.
            if (parts.Length == 1)
            {
                open.Add(open[depth].Children.Single(key => key.Name == parts[0]));
                continue;
            }
            open.Add(new(parts[0], parts[1], parts[2], parts.Length > 3 ? parts[3] : null));
            open[depth].Children.Add(open[^1]);
        }
        return open[0];
    }

    /// <summary>
    /// Refuses any key beneath a setting that is not beneath this one. Values are left to those who read them.
    /// </summary>
    public void Check(Setting setting, Key root)
    {
        if (Children.Count == 0)
            return;
        foreach (Setting child in setting.Children)
        {
            Key? key = setting.IsList ? this : Children.Find(key => key.Name == child.Key || key.Name == "*");
            if (key is null)
                throw Unknown(setting, child, root);
            if (child.Line > 0 && !child.Exists)
                child.NoteEmpty();
            key.Check(child, root);
        }
    }

    private InputException Unknown(Setting setting, Setting child, Key root)
    {
        string[] names = [.. Children.Select(key => key.Name)];
        string owner = this == root ? "an analysis" : setting.Path;
        string problem = $"{Spelling.Quote(child.Key)} is not a key of {owner}.{Hint(child.Key, names, root)}";
        return new($"{child.Place}: {problem} The keys here are {Words.List(names)}.");
    }

    private static string Hint(string unknown, string[] names, Key root)
    {
        if (unknown.Contains(':'))
            return " Put a space after the colon.";
        if (unknown.All(char.IsAsciiDigit))
            return " Write numbers with no commas, and lists in square brackets.";

        string nearest = Spelling.Suggest(unknown, names);
        string[] homes = [.. root.PathsTo(unknown, "")];
        if (nearest.Length == 0 && homes.Length > 0)
            return $" Check its indentation: there is {Words.List(homes)}.";
        return nearest;
    }

    private IEnumerable<string> PathsTo(string name, string path)
    {
        string here = path.Length == 0 ? $"a top-level {name}" : path + name;
        return Children.SelectMany(key => key.Name == name ? [here] : key.PathsTo(name, $"{path}{key.Name}."));
    }
}
