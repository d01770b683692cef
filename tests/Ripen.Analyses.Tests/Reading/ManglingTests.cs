using System.Text;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Running;
using Ripen.Numerics;

namespace Ripen.Analyses.Tests.Reading;

/// <summary>Whatever is done to a file, reading it ends in a result or a refusal.</summary>
public class ManglingTests
{
    private const string Risks = "time,A,B\n0,40,30\n5,25,20\n10,8,0\n", Curve = "A,,B,\nX,Y,X,Y\n0.1,1.01,0,99\n3,0.8,2,90\n6,0.55,7,60\n12,0.3,,\n";

    private static readonly string[] Pieces =
    [
        "", " ", ",", ";", "\t", "|", "\"", "\n", "\r", "\0", "#", "-", ".", "%", "NA", "0", "1", "2", "-1", "1e308", "1e-320", "99999999999", "1,234", "é", "\uFEFF",
        "time", "event", "arm", "x", "Total", "31/02/2020", "01/02/03", "[", "]", "{", "}", ": ", "- ", "&a ", "*a", "<<: ", "!!", "? ", "~", "\\", "---\n",
    ];

    private static readonly Dictionary<string, (string Yaml, string Data, Func<Given, object> Read)> Samples = new()
    {
        ["trial"] = ("trial: {file: data.csv, unit: months, cut: 8, progression: {time: pfs}}\nmodels: [{family: weibull, covariates: [age, sex, stage]}]",
            "Title\ntime;event;arm;pfs;pfs_event;age;sex;stage;entry;cost\n5,5;1;A;2;1;60;M;I;0;10\n9;0;B;9;0;71;F;II;1;20\n7;1;B;7;1;55;F;I;0;5\n", given => given.Trial()),
        ["dates"] = ("trial: {file: data.csv, cut: 2021-06-01}", "Randomised,Date of death,Last seen\n13/01/2020,02/03/2021,\n01/02/2020,,25/12/2021\n", given => given.Trial()),
        ["ADaM"] = ("trial: {file: data.csv, progression: {endpoint: PFS}}",
            "USUBJID,PARAMCD,AVAL,AVALU,CNSR\n1,OS,9,DAYS,0\n1,PFS,4,DAYS,0\n2,OS,8,DAYS,1\n2,PFS,8,DAYS,1\n", given => given.Trial()),
        ["life table"] = ("background: {table: data.csv}", "Death rates\n\n Year Age Female Male\n 1999 98 0.3 0.4\n 1999 99 0.4 .\n 2000 98 0.3 0.4\n 2000 99+ 0.5 0.6\n",
            given => LifeTableReader.Read(given["background"], given.Analysis, given.Report)),
        ["counts"] = ("evidence: {counts: data.csv}", "start,stop,n,r\n0,1,50,40\n1,2,40,31\n", given => CountsReader.Read(given["evidence"], given.Analysis, given.Report)),
        ["PSA"] = ("trial: {file: data.csv}", ",a,a,b\n1,0.5,2,3\n2,0.7,2,1\n3,0.1,2,8\n", given => PsaReader.Read(given["trial"]["file"], given.Analysis, given.Report)),
        ["curves"] = ("trial: {file: data.csv}", "time,a,b\n0,1,1\n1,0.9,0.8\n2,0.5,0.7\n", given => PsaReader.ReadCurves(given["trial"]["file"], given.Analysis, given.Report)),
        ["judgements"] = ("trial: {file: data.csv}", ",A,B\nL,0,0\n0.25,2,3\n0.75,4,6\nU,9,9\n", given => JudgementsReader.Read(given["trial"]["file"], given["evidence"], given.Analysis, given.Report)),
        ["digitised"] = ("reconstruct: {curve: data.csv, at-risk: risks.csv, events: [22, 11]}", Curve, Reconstruct),
        ["at risk"] = ("reconstruct: {curve: curve.csv, at-risk: data.csv}", Risks, Reconstruct),
        ["at risk as printed"] = ("reconstruct: {curve: curve.csv, at-risk: data.csv}", "Months,0,5,10\nA,40,25,8\nB,30,20,\n", Reconstruct),
    };

    public static TheoryData<string> Kinds => [.. Samples.Keys];

    [Theory(Timeout = 120_000)]
    [MemberData(nameof(Kinds))]
    public void A_mangled_table_or_analysis_gives_a_result_or_a_refusal(string kind)
    {
        (string yaml, string data, Func<Given, object> read) = Samples[kind];
        read(Open(yaml, Encoding.UTF8.GetBytes(data)));
        var random = new RandomSource(1);
        for (int i = 0; i < 1500; i++)
        {
            TestContext.Current.CancellationToken.ThrowIfCancellationRequested();
            (string analysis, string table) = i % 3 == 0 ? (Mangle(yaml, random), data) : (yaml, Mangle(data, random));
            Survives(() => read(Open(analysis, Encoding.UTF8.GetBytes(table))), $"{analysis}\n{table}");
        }
    }

    [Fact]
    public void A_damaged_workbook_gives_a_result_or_a_refusal()
    {
        byte[] book = Given.Workbook(("Data", [["time", "event"], [1.5, 1], [2, 0]]));
        var random = new RandomSource(1);
        for (int i = 0; i < 300; i++)
        {
            byte[] damaged = book[..(i % 5 == 0 ? Below(book.Length, random) + 1 : book.Length)];
            damaged[Below(damaged.Length, random)] = (byte)Below(256, random);
            Survives(Open("trial: {file: data.csv, unit: days}", damaged).Trial, $"workbook {i}");
        }
    }

    private static List<Reports.Chart> Reconstruct(Given given) => [.. ReconstructCommand.Run(given.Analysis).Charts[0]()];

    private static Given Open(string yaml, byte[] data) =>
        new(yaml, new() { ["data.csv"] = data, ["risks.csv"] = Encoding.UTF8.GetBytes(Risks), ["curve.csv"] = Encoding.UTF8.GetBytes(Curve) });

    private static void Survives(Func<object> read, string input)
    {
        if (Record.Exception(read) is { } error and not InputException)
            Assert.Fail($"{error}\n{input}");
    }

    private static int Below(int limit, RandomSource random) => (int)(random.Uniform() * limit);

    private static string Mangle(string text, RandomSource random)
    {
        for (int changes = 1 + Below(3, random); changes > 0 && text.Length > 0; changes--)
        {
            int at = Below(text.Length, random), end = Math.Min(text.Length, at + Below(12, random));
            int cellEnd = text.IndexOfAny([',', ';', ' ', '\n'], at) is >= 0 and int mark ? mark : text.Length, cell = text.LastIndexOfAny([',', ';', ' ', '\n'], at) + 1;
            string piece = Pieces[Below(Pieces.Length, random)];
            text = Below(8, random) switch
            {
                0 => text[..at],
                1 => text[..at] + text[end..],
                2 => text[..end] + text[at..],
                3 => text.Insert(at, piece),
                4 => text.Replace(text[at..(at + 1)], piece, StringComparison.Ordinal),
                _ => text[..Math.Min(cell, cellEnd)] + piece + text[cellEnd..],
            };
        }
        return text;
    }
}
