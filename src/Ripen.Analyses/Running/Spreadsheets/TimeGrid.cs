using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>A block of a sheet with a row for each time, from 0, to which columns are added one by one.</summary>
internal sealed class TimeGrid
{
    public const int TimeColumn = 1;

    private readonly SheetDraft sheet;
    private readonly int heading;
    private readonly Dictionary<LiveCurve, int> curves = [];

    public TimeGrid(SheetDraft sheet, string title, string rowName, double[] times, string timeName = "Time")
    {
        this.sheet = sheet;
        Times = times;
        sheet.Add();
        sheet.Add(title);
        heading = sheet.Add(SheetDraft.Headings(rowName, timeName));
        for (int i = 0; i < times.Length; i++)
            sheet.Add(i, times[i]);
    }

    public double[] Times { get; }

    /// <summary>The number of columns so far, which is the place of the one being added.</summary>
    public int Width { get; private set; } = TimeColumn + 1;

    /// <summary>The place on the sheet of the row for time 0.</summary>
    public int FirstRow => heading + 1;

    public string Cell(int row, int column) => Sheet.Address(heading + 1 + row, column);

    public string Range(int column) => Sheet.Range(heading + 1, Times.Length, column);

    /// <summary>Adds a column from its cell in each row, and gives its place.</summary>
    public int Add(string name, Func<int, object?> cell)
    {
        sheet.Append(heading, new HeadingCell(name));
        for (int row = 0; row < Times.Length; row++)
            sheet.Append(heading + 1 + row, cell(row));
        return Width++;
    }

    /// <summary>The column of a curve's cumulative hazard, which is added when it is first asked for.</summary>
    public int ColumnOf(LiveCurve curve)
    {
        if (!curves.ContainsKey(curve))
            curves[curve] = curve.AddTo(this);
        return curves[curve];
    }
}
