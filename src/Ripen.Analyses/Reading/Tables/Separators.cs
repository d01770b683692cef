namespace Ripen.Analyses.Reading.Tables;

/// <summary>Finds what separates the cells of a text file: the mark that leaves the most text in cells that look like numbers or dates.</summary>
internal static class Separators
{
    private const int SampleLines = 100, SampleBytes = 1 << 22;
    private const byte None = 0;

    public static byte Of(ArraySegment<byte> text)
    {
        ReadOnlySpan<byte> all = text;
        if (all.StartsWith("sep="u8) && all[4..] is [> 0 and < 128 and not ((byte)'\r' or (byte)'\n' or (byte)'"'), (byte)'\r' or (byte)'\n', ..])
            return all[4];
        ArraySegment<byte> sample = text[..SampleLength(all)];
        Grid? best = null;
        double bestScore = 0;
        foreach (byte separator in "\t;|, "u8)
        {
            if (!sample.AsSpan().Contains(separator))
                continue;
            var grid = new Grid("The file", sample, separator);
            // Names hold spaces, so spaces win over a true separator only where they leave nothing but values, as in "1,5 0,9".
            double score = Score(grid, valuesOnly: separator == ' ' && bestScore > grid.Rows / 2);
            if (score > bestScore)
                (best, bestScore) = (grid, score);
        }
        return best is null || IsOneColumn(best) ? None : best.Separator;
    }

    private static int SampleLength(ReadOnlySpan<byte> all)
    {
        int length = 0;
        for (int line = 0; line < 2 * SampleLines && length < all.Length; line++)
            length = all[length..].IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? length + end + 1 : all.Length;
        return Math.Min(length, SampleBytes);
    }

    private static double Score(Grid grid, bool valuesOnly)
    {
        double score = 0;
        for (int row = 0; row < grid.Rows; row++)
        {
            RowShape shape = RowShape.Of(grid, row);
            int least = valuesOnly ? shape.Filled : grid.Separator == ' ' ? 1 : 0;
            if (shape.Filled > 1 && shape.Values >= least && !grid.Line(row).StartsWith("# "u8))
                score += shape.ValueBytes + 1;
            else if (grid.Width(row) > 1 && shape.Filled == 0)
                score += 0.5;
        }
        return score;
    }

    // One header over rows such as 12,5 is a column of decimal commas; one over rows such as 1 234 has thousands marks.
    private static bool IsOneColumn(Grid grid)
    {
        bool headed = false;
        for (int row = 0; row < grid.Rows; row++)
        {
            RowShape shape = RowShape.Of(grid, row);
            if (shape.Values == 0 && shape.Filled > 0)
                headed = grid.Width(row) == 1;
            else if (shape.Filled > 0 && row < grid.Rows - 1 && !Numbers.TryParse(grid.Line(row), DecimalMark.Comma, out _))
                return false;
        }
        return headed && grid.Separator is (byte)',' or (byte)' ';
    }
}
