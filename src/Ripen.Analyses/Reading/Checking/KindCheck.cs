using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Finds the values that cannot be of their key's kind, whatever else the analysis says.
/// Its remedies are for someone who is filling in a form.
/// </summary>
internal static class KindCheck
{
    private static readonly string[] Numeric = ["number", "integer", "time", "quantity", "rate"];

    public static IEnumerable<Fault> Of(Setting setting, Key key)
    {
        if (setting.Value is { } text)
            return Remedy(text, key) is { } remedy ? [new(setting, remedy)] : [];

        List<Fault> faults = [];
        foreach (Setting child in setting.Children)
        {
            if (KeyOf(child, key, setting.IsList) is { } own)
                faults.AddRange(Of(child, own));
        }
        return faults;
    }

    // The numbers of a distribution are checked as the quantity itself would be.
    private static Key? KeyOf(Setting child, Key parent, bool isItem)
    {
        bool isQuantity = Kinds(parent).Any(kind => kind is "quantity" or "rate");
        if (isItem || (isQuantity && parent.Children.Count == 0 && child.Key != "per"))
            return parent;
        return parent.Children.Find(key => key.Name == child.Key || key.Name == "*");
    }

    private static string[] Kinds(Key key) =>
        [.. key.Kind.Replace("[]", "", StringComparison.Ordinal).Split(" or ").Where(kind => kind != "keys")];

    private static string? Remedy(string text, Key key)
    {
        string[] kinds = Kinds(key);
        if (kinds.Length == 0 || !kinds.All(Numeric.Contains))
            return null;
        if (Setting.ParseNumber(text) is { } number)
            return kinds is ["integer"] && !double.IsInteger(number) ? "Type a whole number." : null;

        // A time or a rate with its unit, or a date, is left to the key's reader.
        string[] rate = text.Split(["/", " per "], StringSplitOptions.TrimEntries);
        bool isRate = kinds.Contains("rate") && Setting.ParseNumber(rate[0]) is not null;
        bool isDate = key.Name == "cut" && char.IsAsciiDigit(text[0]);
        if (isRate || isDate || Setting.ParseTime(text, TimeUnit.Months) is not null)
            return null;

        if (text.Contains(',', StringComparison.Ordinal))
        {
            return "That comma could be read in more than one way. Use a point for decimals and nothing between "
                + "thousands, and put a space after each comma in a list.";
        }
        return kinds.Contains("time") ? "Type a time, such as 24 or 2 years." : "Type a number.";
    }
}
