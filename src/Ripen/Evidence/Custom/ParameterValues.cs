namespace Ripen.Evidence;

/// <summary>
/// One set of values of a <see cref="CustomModel"/>'s parameters. It is valid only during the call that receives it.
/// </summary>
public sealed class ParameterValues
{
    private readonly string[] names;
    private readonly Dictionary<string, int> places = [];

    internal ParameterValues(string[] names)
    {
        this.names = names;
        Values = new double[names.Length];
        for (int i = 0; i < names.Length; i++)
            places[names[i]] = i;
    }

    internal double[] Values { get; }

    /// <summary>The value of the named parameter.</summary>
    public double this[string name]
    {
        get
        {
            if (places.TryGetValue(name, out int place))
                return Values[place];
            string known = Words.List(names);
            throw new InputException($"The model has no parameter named \"{name}\". Its parameters are {known}.");
        }
    }

    /// <summary>The value of a parameter by its place in the order of adding, from 0.</summary>
    public double this[int place] => Values[place];
}
