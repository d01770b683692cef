using System.Collections;

namespace Ripen.Analyses.Reports;

/// <summary>
/// Rows that are made each time they are read. A table of draws would otherwise hold an object for every number,
/// and the memory manager would spend longer moving those than the writers spend on them.
/// </summary>
/// <param name="count">The number of rows.</param>
/// <param name="make">Makes the row at a place; any thread may call it.</param>
internal sealed class ComputedRows(int count, Func<int, object?[]> make) : IReadOnlyList<object?[]>
{
    public int Count => count;

    public object?[] this[int index] => make(index);

    public IEnumerator<object?[]> GetEnumerator() => Enumerable.Range(0, count).Select(make).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
