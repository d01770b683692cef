using System.Security.Cryptography;

namespace Ripen.Cli.Page;

/// <summary>
/// Things kept in memory under names that cannot be guessed. When it is too full, it forgets the least recently used.
/// </summary>
internal sealed class Shelf<T>(int mostItems, long mostBytes = long.MaxValue) where T : class
{
    private readonly OrderedDictionary<string, (T Item, long Bytes)> items = [];
    private readonly Lock gate = new();

    public string Add(T item, long bytes = 0)
    {
        string id = RandomNumberGenerator.GetHexString(32, lowercase: true);
        lock (gate)
        {
            items.Add(id, (item, bytes));
            while (items.Count > mostItems || items.Values.Sum(each => each.Bytes) > mostBytes)
                items.RemoveAt(0);
        }
        return id;
    }

    public T? Find(string id)
    {
        lock (gate)
        {
            if (items.Remove(id, out (T Item, long Bytes) found))
                items.Add(id, found);
            return found.Item;
        }
    }
}
