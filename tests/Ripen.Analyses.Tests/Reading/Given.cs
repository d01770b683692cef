using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Tests.Reading;

/// <summary>An analysis and its files in memory. The first file is named data.csv and the second more.csv.</summary>
internal sealed class Given
{
    public Given(string yaml, Dictionary<string, byte[]> files) => Analysis = AnalysisFile.Parse(yaml, "analysis.yaml", InputFiles.Of(files));

    public Given(string yaml, string data = "", string more = "")
        : this(yaml, new() { ["data.csv"] = Encoding.UTF8.GetBytes(data), ["more.csv"] = Encoding.UTF8.GetBytes(more) }) { }

    public AnalysisFile Analysis { get; }

    public Report Report { get; } = new("test", "Test");

    public Setting this[string key] => Analysis.Settings[key];

    public string Notes => string.Join('\n', Report.Notes.Concat(Analysis.Settings.Defaults).Select(note => note.Text));

    /// <summary>A trial file in months, with more keys of <c>trial</c> and of the analysis.</summary>
    public static Given TrialFile(string data, string keys = "", string rest = "") => new($"trial: {{file: data.csv, unit: months, {keys}}}\n{rest}", data);

    public Trial Trial() => TrialReader.Read(Analysis, Report);

    /// <summary>The patients in the usual shorthand: "12 A, 30+ B", where + marks censoring.</summary>
    public string Patients() => string.Join(", ", Trial().Patients.Select(
        patient => $"{Words.Exact(Math.Round(patient.Time, 6))}{(patient.Event ? "" : "+")}{(patient.Arm == "all" ? "" : " " + patient.Arm)}"));

    /// <summary>Asserts a refusal whose message has all these words.</summary>
    public static void Refused(Func<object> read, params string[] words)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.All(words, word => Assert.Contains(word, message));
    }

    /// <summary>A workbook whose cells are text, numbers, truth values, dates or null.</summary>
    public static byte[] Workbook(params (string Name, object?[][] Rows)[] sheets)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"", Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Part(string name, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry("xl/" + name).Open());
                writer.Write(xml);
            }

            string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
            Part("workbook.xml", $"<workbook {Main} xmlns:r=\"{Links}\"><sheets>{Each(i => $"<sheet name=\"{sheets[i - 1].Name}\" sheetId=\"{i}\" r:id=\"r{i}\"/>")}</sheets></workbook>");
            Part("_rels/workbook.xml.rels", "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                + Each(i => $"<Relationship Id=\"r{i}\" Type=\"{Links}/worksheet\" Target=\"worksheets/sheet{i}.xml\"/>") + "</Relationships>");
            Part("styles.xml", $"<styleSheet {Main}><cellXfs count=\"2\"><xf numFmtId=\"0\"/><xf numFmtId=\"14\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>");
            for (int i = 0; i < sheets.Length; i++)
            {
                IEnumerable<string> rows = sheets[i].Rows.Select((cells, row) =>
                    $"<row r=\"{row + 1}\">{string.Concat(cells.Select((cell, column) => Cell($"{(char)('A' + column)}{row + 1}", cell)))}</row>");
                Part($"worksheets/sheet{i + 1}.xml", $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
            }
        }
        return bytes.ToArray();
    }

    private static string Cell(string place, object? value) => value switch
    {
        null => "",
        string text => $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        bool truth => $"<c r=\"{place}\" t=\"b\"><v>{(truth ? 1 : 0)}</v></c>",
        DateTime date => $"<c r=\"{place}\" s=\"1\"><v>{(int)date.ToOADate()}</v></c>",
        _ => $"<c r=\"{place}\"><v>{Convert.ToString(value, CultureInfo.InvariantCulture)}</v></c>",
    };
}
