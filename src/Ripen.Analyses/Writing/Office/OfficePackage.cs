using System.IO.Compression;
using System.Text;

namespace Ripen.Analyses.Writing.Office;

/// <summary>
/// The zip file that holds a Word document or a workbook (ECMA-376, part 2). Parts are streamed and carry no date, so a million cells need
/// little memory and the same results give the same bytes. The tests hold every part to the standard's schemas.
/// </summary>
internal sealed class OfficePackage : IDisposable
{
    public const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private const string TypePrefix = "application/vnd.openxmlformats-officedocument.";

    private readonly ZipArchive zip;
    private readonly string folder;
    private readonly List<string> types = [];
    private readonly List<string> links = [];

    /// <param name="file">Where it is written, which stays open.</param>
    /// <param name="folder">Where the parts lie: <c>word</c> or <c>xl</c>.</param>
    public OfficePackage(Stream file, string folder)
    {
        this.folder = folder;
        zip = new(file, ZipArchiveMode.Create, leaveOpen: true);
    }

    /// <summary>Adds an XML part, and gives the id by which the main part refers to it.</summary>
    public string Add(string name, string type, string relation, params IEnumerable<string> xml) =>
        Add(name, type, relation, Pieces(xml));

    /// <summary>The same for a large part, which writes itself.</summary>
    public string Add(string name, string type, string relation, Action<StreamWriter> write)
    {
        WritePart(name, type, write);
        return Link(name, relation);
    }

    public string AddPicture(string name, byte[] png)
    {
        using (Stream entry = Open($"{folder}/{name}", CompressionLevel.NoCompression))
            entry.Write(png);
        return Link(name, "image");
    }

    /// <summary>Adds the main part and closes the file.</summary>
    public void Finish(string name, string type, params IEnumerable<string> xml)
    {
        const string Package = "http://schemas.openxmlformats.org/package/2006";
        WritePart(name, type, Pieces(xml));
        const string Opening = $"""<Relationships xmlns="{Package}/relationships">""";
        Write($"{folder}/_rels/{name}.rels", [Opening, .. links, "</Relationships>"]);
        Write("_rels/.rels", Opening, Relationship("main", "officeDocument", $"{folder}/{name}"), "</Relationships>");
        Write("[Content_Types].xml",
        [
            $"""<Types xmlns="{Package}/content-types">""",
            """<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>""",
            """<Default Extension="xml" ContentType="application/xml"/>""",
            """<Default Extension="png" ContentType="image/png"/>""",
            .. types,
            "</Types>",
        ]);
        zip.Dispose();
    }

    public void Dispose() => zip.Dispose();

    private static string Relationship(string id, string relation, string target) =>
        $"""<Relationship Id="{id}" Type="{Relationships}/{relation}" Target="{target}"/>""";

    private static Action<StreamWriter> Pieces(IEnumerable<string> xml) => writer =>
    {
        foreach (string piece in xml)
            writer.Write(piece);
    };

    private string Link(string name, string relation)
    {
        string id = "rId" + Words.Exact(links.Count + 1);
        links.Add(Relationship(id, relation, name));
        return id;
    }

    private void WritePart(string name, string type, Action<StreamWriter> write)
    {
        types.Add($"""<Override PartName="/{folder}/{name}" ContentType="{TypePrefix}{type}+xml"/>""");
        Write($"{folder}/{name}", write);
    }

    private void Write(string path, params IEnumerable<string> xml) => Write(path, Pieces(xml));

    private void Write(string path, Action<StreamWriter> write)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var writer = new StreamWriter(Open(path, CompressionLevel.Fastest), utf8, 1 << 12);
        writer.Write("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n");
        write(writer);
    }

    private Stream Open(string path, CompressionLevel level)
    {
        ZipArchiveEntry entry = zip.CreateEntry(path, level);
        entry.LastWriteTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        return entry.Open();
    }
}
