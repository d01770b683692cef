namespace Ripen.Analyses.Reading.Tables;

/// <summary>Finds what separates a text file's cells: the mark that leaves most text in numbers and dates.</summary>
internal static class Separators
{
    // A line that ends in both a return and a line feed counts twice.
    private const int SampleLineEnds = 200;
    private const int SampleBytes = 1 << 22;
    private const double EmptyRowScore = 0.5;
    private const byte None = 0;

    public static byte Of(ArraySegment<byte> text)
    {
        ReadOnlySpan<byte> all = text;
        if (all.StartsWith("sep="u8) && all[4..] is [var declared, (byte)'\r' or (byte)'\n', ..])
        {
            if (declared is > 0 and < 128 and not ((byte)'\r' or (byte)'\n' or (byte)'"'))
                return declared;
        }
        ArraySegment<byte> sample = text[..SampleLength(all)];
        Grid? best = null;
        double bestScore = 0;
        foreach (byte separator in "\t;|, "u8)
        {
            if (!sample.AsSpan().Contains(separator))
                continue;
            var grid = new Grid("The file", sample, separator);
            // Names hold spaces, so spaces beat a true separator only by leaving nothing but values, as in "1,5 0,9".
            double score = Score(grid, valuesOnly: separator == ' ' && bestScore > grid.Rows / 2);
            if (score > bestScore)
            {
                best = grid;
                bestScore = score;
            }
        }
        return best is null || IsOneColumn(best) ? None : best.Separator;
    }

    private static int SampleLength(ReadOnlySpan<byte> all)
    {
        int length = 0;
        for (int line = 0; line < SampleLineEnds && length < all.Length; line++)
        {
            int end = all[length..].IndexOfAny((byte)'\n', (byte)'\r');
            length = end < 0 ? all.Length : length + end + 1;
        }
        return Math.Min(length, SampleBytes);
    }

    private static double Score(Grid grid, bool valuesOnly)
    {
        int fewestValues = grid.Separator == ' ' ? 1 : 0;
        double score = 0;
        for (int row = 0; row < grid.Rows; row++)
        {
            RowShape shape = RowShape.Of(grid, row);
            bool enough = shape.Values >= (valuesOnly ? shape.Filled : fewestValues);
            if (shape.Filled > 1 && enough && !grid.Line(row).StartsWith("# "u8))
                score += shape.ValueBytes + 1;
            else if (grid.Width(row) > 1 && shape.Filled == 0)
                score += EmptyRowScore;
        }
        return score;
    }

    // One header over rows such as 12,5 is a column of decimal commas; over rows such as 1 234, of thousands marks.
    private static bool IsOneColumn(Grid grid)
    {
        bool headed = false;
        bool inData = false;
        for (int row = 0; row < grid.Rows; row++)
        {
            RowShape shape = RowShape.Of(grid, row);
            if (shape.Filled == 0)
                continue;
            inData |= shape.Values > 0;
            if (!inData)
                headed = grid.Width(row) == 1;
            else if (shape.Values > 0 && row < grid.Rows - 1 && !Cells.IsNumber(grid.Line(row)))
                return false;
        }
        return headed && grid.Separator is (byte)',' or (byte)' ';
    }
}
