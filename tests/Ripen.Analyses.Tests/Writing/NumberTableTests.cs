using System.Text;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using DocumentFormat.OpenXml.Validation;
using Ripen.Analyses.Writing;
using Ripen.Analyses.Writing.Office;
using Ripen.Numerics;
using Table = Ripen.Analyses.Reports.Table;

namespace Ripen.Analyses.Tests.Writing;

/// <summary>A table of draws is written by a path of its own, which must cope with any number.</summary>
public sealed class NumberTableTests
{
    private const string Longest = "-2.2250738585072014E-308";

    private static readonly double[][] Rows =
    [
        [double.NaN, double.PositiveInfinity, 0.5],
        [double.NegativeInfinity, double.NaN, 3],
        [-2.2250738585072014E-308, -2.2250738585072014E-308, -2.2250738585072014E-308],
    ];

    private static readonly Table Draws = new("draws", "Draws", "a", "b", "c")
    {
        Numbers = Matrix.Of(3, 3, (row, column) => Rows[row][column]),
    };

    [Fact]
    public void Csv_has_infinite_missing_and_the_longest_numbers()
    {
        using var file = new MemoryStream();
        CsvFormat.Write(Draws, file);
        string expected = $"a,b,c\n,Inf,0.5\n-Inf,,3\n{Longest},{Longest},{Longest}\n";
        Assert.Equal(expected, Encoding.UTF8.GetString(file.ToArray()));
    }

    [Fact]
    public void A_missing_number_keeps_its_cell_in_the_workbook_so_that_the_next_stays_in_its_column()
    {
        using var file = new MemoryStream();
        WorkbookFormat.Write(new("fit", "Title"), [Draws], file);

        using SpreadsheetDocument book = SpreadsheetDocument.Open(file, isEditable: false);
        Assert.Empty(new OpenXmlValidator().Validate(book, TestContext.Current.CancellationToken));
        Sheet sheet = book.WorkbookPart!.Workbook!.Descendants<Sheet>().Single(each => each.Name == "draws");
        var part = (WorksheetPart)book.WorkbookPart.GetPartById(sheet.Id!);
        static string Cells(Row row) => string.Join(',', row.Elements<Cell>().Select(cell => cell.InnerText));
        string[] expected =
        [
            "a,b,c",
            $",{Words.Number(double.PositiveInfinity)},0.5",
            $"{Words.Number(double.NegativeInfinity)},,3",
            $"{Longest},{Longest},{Longest}",
        ];
        Assert.Equal(expected, part.Worksheet!.Descendants<Row>().Select(Cells));
    }
}
