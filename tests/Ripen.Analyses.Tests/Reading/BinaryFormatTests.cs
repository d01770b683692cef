using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Ripen.Analyses.Reading.Tables;
using Ripen.Numerics;

namespace Ripen.Analyses.Tests.Reading;

public class BinaryFormatTests
{
    private static Given Open(byte[] file, string keys = "") =>
        new($"trial: {{file: data.bin, unit: days, {keys}}}", new() { ["data.bin"] = file });

    [Fact]
    public void A_SAS_transport_file_gives_its_numbers_texts_and_dates()
    {
        Assert.Equal("118.625 A, 0.15625+ Bé", Open(Transport()).Patients());
        // The first patient was randomised on day 21,915, which is 1 January 2020.
        Assert.Equal("10+ A", Open(Transport(), "cut: 2020-01-11").Patients());
    }

    [Fact]
    public void A_damaged_transport_file_gives_a_result_or_a_refusal()
    {
        byte[] whole = Transport();
        Given.Refused(Open(whole[..^50]).Trial, "cut short");
        var random = new RandomSource(1);
        for (int i = 0; i < 1000; i++)
        {
            byte[] damaged = [.. whole];
            damaged[(int)(random.Uniform() * whole.Length)] = (byte)(random.Uniform() * 256);
            Assert.True(Record.Exception(Open(damaged).Trial) is null or InputException);
        }
    }

    [Theory]
    [InlineData("t=\"e\"><f>X</f><v>#REF!</v>", "row 2: Date of death is #REF!")]
    [InlineData("s=\"1\"><f>B2</f>", "row 2: Date of death is a formula with no saved value")]
    [InlineData("s=\"1\"><f>B2</f><v></v>", "no saved value")]
    public void A_workbooks_faulty_cell_is_not_an_empty_one(string cell, string words) =>
        Given.Refused(Open(Edited("worksheets/sheet1.xml", "><v>777</v>", " " + cell)).Trial, words);

    [Fact]
    public void A_formula_may_give_an_empty_text() =>
        Assert.Equal("30+", Open(Edited("worksheets/sheet1.xml", "><v>777</v>", " t=\"str\"><f>X</f><v></v>")).Patients());

    [Fact]
    public void The_date_system_of_1904_and_a_far_formatted_cell_are_understood()
    {
        byte[] book = Edited("workbook.xml", "<sheets>", "<workbookPr date1904=\"true\"/><sheets>");
        Assert.Equal("2024-01-02", Workbook.Sheets(new("b", null, book), null)[0].Text(1, 0));
        book = Edited("worksheets/sheet1.xml", "</sheetData>", "<row r=\"1048576\"><c r=\"XFD1048576\" s=\"1\"/></row></sheetData>");
        Assert.Equal(2, Workbook.Sheets(new("b", null, book), null)[0].Rows);
    }

    private static byte[] Edited(string part, string from, string to)
    {
        var bytes = new MemoryStream();
        object?[][] rows = [["Randomised", "Last seen", "Date of death"], [new DateTime(2020, 1, 1), new DateTime(2020, 1, 31), 777]];
        bytes.Write(Given.Workbook(("Data", rows)));
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Update))
        {
            using Stream entry = archive.GetEntry("xl/" + part)!.Open();
            string xml = new StreamReader(entry).ReadToEnd().Replace(from, to);
            entry.SetLength(0);
            entry.Write(Encoding.UTF8.GetBytes(xml));
        }
        return bytes.ToArray();
    }

    private static byte[] Transport()
    {
        List<byte> file = [];
        void Text(string text, int size) => file.AddRange(Encoding.Latin1.GetBytes(text.PadRight(size)));
        void Header(string kind, string numbers = "") => Text($"HEADER RECORD*******{kind,-8}HEADER RECORD!!!!!!!{numbers.PadRight(30, '0')}", 80);
        void Pad() => Text("", (80 - file.Count % 80) % 80);
        void Variable(string name, short type, short size, string format = "")
        {
            byte[] numbers = new byte[8];
            BinaryPrimitives.WriteInt16BigEndian(numbers, type);
            BinaryPrimitives.WriteInt16BigEndian(numbers.AsSpan(4), size);
            file.AddRange(numbers);
            Text(name, 48);
            Text(format, 84);
        }

        Header("LIBRARY");
        Text("SAS     SAS     SASLIB", 160);
        Header("MEMBER", "000000000000000001600000000140");
        Header("DSCRPTR");
        Text("SAS     ADTTE   SASDATA", 160);
        Header("NAMESTR", "0000000004");
        Variable("AVAL", 1, 8);
        Variable("CNSR", 1, 3);
        Variable("STARTDT", 1, 4, "DATE");
        Variable("TRTP", 2, 2);
        Pad();
        Header("OBS");
        // In hexadecimal, 118.625 is 0.76A × 16², and 0.15625 is 0.28 × 16⁰.
        file.AddRange(Convert.FromHexString("4276A00000000000" + "000000" + "44559B00"));
        Text("A", 2);
        file.AddRange(Convert.FromHexString("4028000000000000" + "411000" + "44569B00"));
        Text("Bé", 2);
        Pad();
        return [.. file];
    }
}
