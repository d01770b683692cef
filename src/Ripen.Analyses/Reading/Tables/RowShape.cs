namespace Ripen.Analyses.Reading.Tables;

/// <summary>What a row holds, by which titles and headers are told from data.</summary>
/// <param name="Filled">Its cells that are not empty.</param>
/// <param name="Values">Those that look like numbers or dates.</param>
/// <param name="ValueBytes">Their total length.</param>
internal readonly record struct RowShape(int Filled, int Values, int ValueBytes)
{
    public static RowShape Of(Grid grid, int row)
    {
        int filled = 0;
        int values = 0;
        int bytes = 0;
        for (int column = 0; column < grid.Width(row); column++)
        {
            ReadOnlySpan<byte> cell = grid.Cell(row, column);
            if (cell.IsEmpty)
                continue;
            filled++;
            if (Cells.IsValue(cell))
            {
                values++;
                bytes += cell.Length;
            }
        }
        return new(filled, values, bytes);
    }
}
