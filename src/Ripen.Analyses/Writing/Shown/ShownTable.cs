using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>A column as people read it.</summary>
/// <param name="Name">Its heading, with its unit.</param>
/// <param name="IsNumeric">Numbers are set to the right.</param>
/// <param name="Cells">Rounded; empty where a value is missing.</param>
internal sealed record ShownColumn(string Name, bool IsNumeric, string[] Cells)
{
    /// <summary>Whether it helps to say which row this is, so that every part of a split table repeats it.</summary>
    public bool NamesRows { get; init; } = !IsNumeric;
}

/// <summary>A table as people read it: in words, rounded, and with its sentences and constants moved beneath it.</summary>
internal sealed record ShownTable(string Title, IReadOnlyList<ShownColumn> Columns, int RowCount)
{
    // Where one of these is the same in every row, it is said once.
    private static readonly string[] Settings = ["wtp", "method", "status"];

    /// <summary>The sentences that go beneath it.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>Some rows of a table.</summary>
    /// <param name="table">The table.</param>
    /// <param name="rows">The rows to show.</param>
    /// <param name="report">Its report, which says what its figures count.</param>
    /// <param name="only">The columns to show; by default all but the table's <see cref="Table.Unshown"/>.</param>
    public static ShownTable Of(Table table, IReadOnlyList<object?[]> rows, Report report, string[]? only = null)
    {
        List<ShownColumn> columns = [];
        List<string> remarks = [];
        foreach (WordedColumn column in WordedTable.Of(table, rows, report))
        {
            if (only?.Contains(column.Code) == false || table.Unshown.Contains(column.Code))
                continue;
            bool isConstant = rows.Count > 1 && column.Cells.OfType<object>().Distinct().Count() == 1;
            if (column.Code == "reason")
                columns.Add(Footnotes(column, remarks));
            else if (isConstant && Settings.Contains(column.Code))
                remarks.AddRange(Setting(column, table, rows, report.Show));
            else
                columns.Add(Rounded(column, table.Decimals));
        }
        if (table.Remark is { } remark)
            remarks.Add(remark);
        return new(table.Title, columns, rows.Count) { Remarks = remarks };
    }

    private static IEnumerable<string> Setting(
        WordedColumn column, Table table, IReadOnlyList<object?[]> rows, Display show)
    {
        int row = Array.FindIndex(column.Cells, cell => cell is not null);
        object? given = rows[row][table.IndexOf(column.Code)];
        if (given is "ok")
            return [];
        string value = column.Cells[row] as string ?? show.Of(column.Measures[row], Table.Number(given));
        return [$"{column.Words}: {value}."];
    }

    // Reasons are sentences, which would make the table too wide.
    private static ShownColumn Footnotes(WordedColumn column, List<string> remarks)
    {
        List<string> reasons = [.. column.Cells.OfType<string>().Distinct()];
        remarks.AddRange(reasons.Select(reason => $"{Mark(reason)} {reason}"));
        return new(column.Heading, false, Array.ConvertAll(column.Cells, Mark)) { NamesRows = false };

        string Mark(object? cell) => cell is string reason ? $"[{Words.Number(reasons.IndexOf(reason) + 1)}]" : "";
    }

    private static ShownColumn Rounded(WordedColumn column, int? decimals)
    {
        Func<double, Measure, string> round = Rounding.For(column, decimals);
        string[] cells = [.. column.Cells.Select((cell, row) => cell switch
        {
            string text => ShownText.Printable(text),
            double number when double.IsFinite(number) => round(number, column.Measures[row]),
            double number => Words.Number(number),
            _ => "",
        })];
        bool isNumeric = !Array.Exists(column.Cells, cell => cell is string);
        bool namesRows = !isNumeric || column.Code is "time" or "followUp" or "wtp" or "rebate";
        return new(ShownText.Printable(column.Heading), isNumeric, cells) { NamesRows = namesRows };
    }
}
