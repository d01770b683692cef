using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reading.Tables;
using Ripen.Numerics;

namespace Ripen.Analyses.Tests.Reading;

public class TableTests
{
    private const string Clean = "time,event,arm\n12.5,1,Témoin\n30,0,New drug\n7.25,1,New drug\n";
    private const string Expected = "12.5 Témoin, 30+ New drug, 7.25 New drug";

    private static Given Bytes(byte[] content, string rest = "", string name = "data.xlsx") =>
        new($"trial: {{file: \"{name}\", unit: months}}\n{rest}", new() { ["data.xlsx"] = content });

    [Theory]
    [InlineData(Clean)]
    [InlineData("time,event,arm\r\n12.5,1,Témoin\r\n30,0,New drug\r\n7.25,1,New drug")]
    [InlineData("time,event,arm\r12.5,1,Témoin\r30,0,New drug\r7.25,1,New drug\r\u001A")]
    [InlineData("time\tevent\tarm\n12,5\t1\tTémoin\n30\t0\tNew drug\n7,25\t1\tNew drug\n")]
    [InlineData("Interim analysis, March 2024;;\n;;\nTIME;Status;TRT\n12,5;Dead;Témoin\n;;\n30;Alive;New drug\n7,25;dead;New drug\n;;\nSource: the sponsor;;\n")]
    [InlineData("sep=|\ntime|event|arm\n12.5|1|Témoin\n30|0|New drug\n7.25|1|New drug\n")]
    [InlineData("| time | event | arm |\n|---|---|---|\n| 12.5 | 1 | Témoin |\n| 30 | 0 | New drug |\n| 7.25 | 1 | New drug |\n")]
    [InlineData("\"time\" \"event\" \"arm\"\n\"1\" 12.5 TRUE \"Témoin\"\n\"2\" 30 FALSE \"New drug\"\n\"3\" 7.25 TRUE \"New drug\"\n")]
    [InlineData("# cut of 1 May, locked\ntime , event , arm ,,\n \"12,5\" , 1.0 , Témoin ,,\n# checked\n30\u00A0,0,\"New drug\"\ntime , event , arm ,,\n\"7,25\",1,new  drug\n")]
    [InlineData("Patients:,3,\nid,time,event,arm\n,(months),,\nS1,12.5,yes,Témoin\nS2,30,no,New drug\nS3,725e-2,Y,New drug\nTotal,49.75,2,\n")]
    [InlineData(",,,,\n,\"Survival\ntime\",event,arm,remark\n,12.5,1,Témoin,5\" lesion\n,30,0,New drug,\"moved,\nthen \"\"well\"\"\"\n,7.25,1,New drug,\"late\n")]
    public void An_ordinary_file_gives_the_same_patients_as_a_clean_one(string file) => Assert.Equal(Expected, Given.TrialFile(file).Patients());

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Every_usual_encoding_is_recognised(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(Expected, Bytes([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]).Patients());
    }

    [Fact]
    public void Another_code_page_is_named_by_a_key()
    {
        byte[] file = [.. "time,event,arm\n5,1,"u8, 0xC4, 0xE0];
        Given guessed = Bytes(file);
        guessed.Trial();
        Assert.Contains("files.encoding", guessed.Notes);
        Assert.Equal("5 Да", Bytes(file, "files: {encoding: windows-1251}").Patients());
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_machines_locale_changes_nothing(string name)
    {
        CultureInfo before = CultureInfo.CurrentCulture, other = CultureInfo.GetCultures(CultureTypes.AllCultures).FirstOrDefault(culture => culture.Name == name) ?? new("");
        other = (CultureInfo)other.Clone();
        (other.NumberFormat.NumberDecimalSeparator, other.NumberFormat.NumberGroupSeparator) = (",", ".");
        try
        {
            CultureInfo.CurrentCulture = other;
            Assert.Equal(Expected, Given.TrialFile(Clean.Replace("time,event", "TIME,DIED")).Patients());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1 234,5", 1234.5)]
    [InlineData("1'234'567", 1234567)]
    [InlineData("1.234.567", 1234567)]
    [InlineData("0,125", 0.125)]
    [InlineData("1234,567", 1234.567)]
    [InlineData("-£1,200.50", -1200.5)]
    [InlineData("($35.5)", -35.5)]
    [InlineData("12,50 €", 12.5)]
    [InlineData("−1,5E-03", -0.0015)]
    [InlineData("45%", 0.45)]
    [InlineData(".5", 0.5)]
    public void A_number_that_can_be_read_in_one_way_needs_no_hint(string text, double expected)
    {
        Assert.True(Numbers.TryParse(Encoding.UTF8.GetBytes(text), DecimalMark.Unknown, out double value));
        Assert.Equal(expected, value);
    }

    [Fact]
    public void What_is_not_a_finite_number_is_never_read_as_one() => Assert.All(
        ["", "-", ".", "12+", "1,23,4", "1.2.3", "12 34", "1e999", "Inf", "NaN", "<5", "1/2", "--1", "()", "%", "0x10", "13.01.1985"],
        text => Assert.False(Numbers.TryParse(Encoding.UTF8.GetBytes(text), DecimalMark.Point, out _), text));

    [Fact]
    public void Numbers_are_read_to_the_last_bit()
    {
        var random = new RandomSource(1);
        for (int i = 0; i < 100_000; i++)
        {
            string text = (random.Normal() * Math.Exp(8 * random.Normal())).ToString($"G{1 + i % 20}", CultureInfo.InvariantCulture);
            Assert.True(Numbers.TryParse(Encoding.UTF8.GetBytes(text), DecimalMark.Point, out double value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    [Theory]
    [InlineData("time,event\n980,1\n\"1,234\",0\n", "point", "980, 1234+")]
    [InlineData("time;event\n980;1\n1,234;0\n", "comma", "980, 1.234+")]
    [InlineData("time\tevent\n980\t1\n1.234\t0\n", "comma", "980, 1234+")]
    public void A_mark_that_could_be_for_decimals_or_thousands_is_settled_by_a_key(string file, string mark, string expected)
    {
        Given.Refused(Given.TrialFile(file).Trial, "row 3", "234", "files: {decimal");
        Assert.Equal(expected, Given.TrialFile(file, rest: $"files: {{decimal: {mark}}}").Patients());
    }

    [Fact]
    public void Another_number_in_the_file_settles_the_mark() => Assert.Equal("1234, 2.5+", Given.TrialFile("time;event\n1.234;1\n2,5;0\n").Patients());

    [Fact]
    public void Unquoted_decimal_commas_between_commas_are_refused() => Given.Refused(Given.TrialFile("time,event\n12,1,1\n7,0,0\n").Trial, "row 2", "3 cells");

    [Fact]
    public void Two_stray_quotes_cannot_hide_rows() => Given.Refused(Given.TrialFile("time,event,note\n1,1,\"\n2,1,x\n3,0,\"\n4,1,y\n").Trial, "row 2", "quotation mark");

    [Fact]
    public void Rows_are_numbered_as_a_spreadsheet_numbers_them() =>
        Given.Refused(Given.TrialFile("Title\n\ntime,event,note\n1,1,\"a\nb\"\n\n-2,1,\n3,1,\n-4,0,\n").Trial, "data.csv, row 6", "\"-2\"", "row 8");

    [Fact]
    public void A_row_that_is_left_out_is_noted()
    {
        Given given = Given.TrialFile("time,event\n1,1\n# 2,1\n3,0\nTotal,1\n");
        Assert.Equal("1, 3+", given.Patients());
        Assert.Contains("row 3 (\"# 2,1\") and row 5 (\"Total,1\")", given.Notes);
    }

    [Fact]
    public void A_workbooks_table_is_found_among_its_sheets_and_its_cells_keep_their_types()
    {
        byte[] book = Given.Workbook(
            ("Read me", [["Version", 2], ["Patients", 2], ["Sites", 1]]),
            ("Data", [["Trial"], [], ["time", "event", "arm", "seen"], [1.234, true, "say \"A\"", new DateTime(2020, 1, 2)], ["2,5", false, 1]]));
        Assert.Equal("1.234 say \"A\", 2.5+ 1", Bytes(book).Patients());
    }

    [Fact]
    public void Sheets_that_could_each_be_meant_are_chosen_by_name()
    {
        object?[][] Dated(int day) => [["Randomised", "Last seen", "Died"], [new DateTime(2020, 1, 2), new DateTime(2020, 1, 2).AddDays(day), 1]];
        byte[] book = Given.Workbook(("OS", Dated(1461)), ("PFS", Dated(487)));
        Given.Refused(Bytes(book).Trial, "\"OS\" and \"PFS\"", "trial.sheet");
        Assert.Equal("16", Bytes(book, name: "data.xlsx#pfs").Patients());
        Given.Refused(Bytes(book, name: "data.xlsx#PSF").Trial, "Did you mean \"PFS\"");
    }

    [Fact]
    public void A_workbook_that_would_unpack_past_the_limit_is_refused_unopened()
    {
        byte[] book = Given.Workbook(("Data", [["time", "event"], [1, 1]]));
        BinaryPrimitives.WriteInt32LittleEndian(book.AsSpan(book.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), Limits.UnpackedWorkbookBytes + 1);
        Given.Refused(Bytes(book).Trial, "limit", "unpacked");
    }

    [Fact]
    public void A_file_past_its_limit_is_refused_before_it_is_read()
    {
        using var folder = new ScratchFolder();
        using (FileStream file = File.Create(folder["big.csv"]))
            file.SetLength(2001);
        Given.Refused(() => InputFiles.In(folder.Path).Open("big.csv", 2000), "big.csv", "limit of 2,000 bytes");
    }

    [Fact]
    public void Too_many_rows_or_patients_are_refused()
    {
        Given.Refused(Given.TrialFile("time,event" + new string('\n', Limits.Rows + 3)).Trial, "limit", "rows");
        Given.Refused(Given.TrialFile(new StringBuilder("time,event\n").Insert(11, "1,1\n", Limits.Patients + 1).ToString()).Trial, "limit", "patients");
    }
}
