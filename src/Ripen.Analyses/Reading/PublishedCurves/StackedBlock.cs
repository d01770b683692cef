using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>The rows of one series, in a pair of columns that may hold several, one below another.</summary>
internal sealed record StackedBlock(string? Name, List<int> Rows)
{
    private const int FewestPoints = 4;

    // Two passes of a digitiser over one curve differ by less than this share of its height.
    private const double DigitisingError = 0.02;

    /// <summary>
    /// Splits the rows at each name, and wherever time starts again on what is plainly another series.
    /// </summary>
    public static List<StackedBlock> In(InputTable table, Column time, Column values)
    {
        List<StackedBlock> named = [new(null, [])];
        for (int row = 0; row < table.Rows; row++)
        {
            if (!IsHeading(time, values, row))
            {
                named[^1].Rows.Add(row);
                continue;
            }
            string? name = NameIn(values, row) ?? NameIn(time, row);
            if (named[^1].Rows.Count > 0)
                named.Add(new(name, []));
            else
                named[^1] = new(named[^1].Name ?? name, []);
        }
        named.RemoveAll(block => block.Rows.Count == 0 && block != named[0]);
        return [.. named.SelectMany(block => block.AtRestarts(table, time, values))];
    }

    // Words where both numbers should be. A word beside a number is a slip, to be refused.
    private static bool IsHeading(Column time, Column values, int row)
    {
        bool IsWord(Column column) => !column.IsMissing(row) && char.IsLetter(column.Text(row), 0);
        bool IsWordOrEmpty(Column column) => column.Cell(row).IsEmpty || IsWord(column);
        return !time.IsNumber(row) && (IsWord(time) || IsWord(values)) && IsWordOrEmpty(time) && IsWordOrEmpty(values);
    }

    private static string? NameIn(Column column, int row)
    {
        string text = column.Text(row);
        const string Plain = $"{SeriesTable.Times} {SeriesTable.Survival} {SeriesTable.AtRisk}";
        return text.Length == 0 || Spelling.IsAmong(Column.StemOf(text), Plain) ? null : text;
    }

    private List<StackedBlock> AtRestarts(InputTable table, Column time, Column values)
    {
        List<int> filled = Rows.FindAll(row => time.IsNumber(row) && Cells.IsValue(values.Cell(row)));
        List<List<int>> runs = [[]];
        double latest = 0;
        foreach (int row in filled)
        {
            if (runs[^1].Count > 0 && time.Number(row) < latest / 2 && time.Number(row) < time.Number(runs[^1][^1]) / 2
                && (runs[^1].Count >= FewestPoints || table.FollowsHeader(row)))
            {
                runs.Add([]);
                latest = 0;
            }
            runs[^1].Add(row);
            latest = Math.Max(latest, time.Number(row));
        }

        // Points in no order make many short runs.
        bool Rises(List<int> run) => Enumerable.Range(1, run.Count - 1)
            .Count(i => time.Number(run[i]) < time.Number(run[i - 1])) <= run.Count / 5;
        bool IsAnother(List<int> run) =>
            table.FollowsHeader(run[0]) || (run.Count >= FewestPoints && Differ(runs[0], run, time, values));
        if (runs.Count is 1 or > Limits.Arms || !runs.TrueForAll(Rises) || !runs.Skip(1).All(IsAnother))
            return [this];

        List<StackedBlock> blocks = [];
        for (int i = 0; i < runs.Count; i++)
        {
            int from = i == 0 ? 0 : runs[i][0];
            int to = i + 1 < runs.Count ? runs[i + 1][0] : int.MaxValue;
            blocks.Add(new(i == 0 ? Name : null, Rows.FindAll(row => row >= from && row < to)));
        }
        return blocks;
    }

    // On one falling curve, each point lies between its neighbours in time from the other pass.
    private static bool Differ(List<int> first, List<int> second, Column time, Column values)
    {
        double Value(int row) => SeriesTable.Value(values, row);
        double height = first.Max(Value);
        double missed = 0;
        int next = 0;
        foreach (int row in second)
        {
            while (next < first.Count && time.Number(first[next]) < time.Number(row))
                next++;
            int after = next < first.Count && time.Number(first[next]) == time.Number(row) ? next : next - 1;
            double above = after < 0 ? height : Value(first[after]);
            double below = next < first.Count ? Value(first[next]) : 0;
            missed += Math.Max(0, Math.Max(Value(row) - above, below - Value(row)));
        }
        return missed / second.Count > DigitisingError * height;
    }
}
