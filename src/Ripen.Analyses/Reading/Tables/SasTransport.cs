using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>
/// Reads a SAS transport file, of version 5 or 8 (SAS technical paper TS-140). It is a run of 80-byte records: for each
/// data set some headers, a description of each variable, and then the observations with no gaps between them.
/// </summary>
internal sealed class SasTransport(InputFile file, Setting codePage)
{
    private const int Record = 80;
    private const int SecondsInDay = 86_400;
    private const string DateFormats = "date yymmdd yymmddd yymmdds yymmddn ddmmyy ddmmyyd ddmmyys ddmmyyp mmddyy "
        + "mmddyyd mmddyys e8601da b8601da is8601da worddate worddatx weekdate monyy";
    private const string MomentFormats = "datetime e8601dt b8601dt is8601dt dateampm";

    private static readonly DateTime Epoch = new(1960, 1, 1);

    private readonly byte[] bytes = file.Content;

    public static bool Holds(ReadOnlySpan<byte> content) => content.StartsWith("HEADER RECORD*******LIB"u8);

    /// <summary>The data set with this name, or with none all of them.</summary>
    public List<Grid> DataSets(string? wanted)
    {
        List<Grid> sets = [];
        List<string> names = [];
        int member = Find("MEMB", 0);
        while (member < bytes.Length)
        {
            int next = Find("MEMB", member + Record);
            if (member + 5 * Record > next)
                throw Damaged();
            bool version8 = bytes.AsSpan(member).StartsWith("HEADER RECORD*******MEMBV8"u8);
            string name = Text(member + 2 * Record + 8, version8 ? 32 : 8);
            names.Add(name);
            if (wanted is null || name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                sets.Add(Read(name, member, next, version8));
            member = next;
        }
        return sets.Count > 0 ? sets : throw Workbook.NoSheet(file.Name, wanted, names);
    }

    private Grid Read(string name, int member, int end, bool version8)
    {
        int descriptionSize = Whole(member + 74, 4);
        int count = Whole(member + 4 * Record + 48, 10);
        int descriptions = member + 5 * Record;
        int data = Find("OBS", descriptions) + Record;
        bool described = descriptionSize is 136 or 140 && descriptions + (long)count * descriptionSize <= data;
        if (!described || count == 0 || data > end)
            throw Damaged();

        var variables = new Variable[count];
        var cells = new GridWriter(file.Name);
        int rowSize = 0;
        for (int i = 0; i < count; i++)
        {
            variables[i] = Describe(descriptions + i * descriptionSize, rowSize, version8);
            rowSize += variables[i].Size;
            cells.Put(0, i, GridWriter.Quoted(variables[i].Name));
        }

        // Spaces pad the last record. Anything else after the last whole observation means that the file was cut short.
        int rows = (end - data) / rowSize;
        if (end % Record != 0 || !IsBlank(data + rows * rowSize, end))
            throw Damaged();
        while (rows > 0 && end - (data + (rows - 1) * rowSize) < Record && IsBlank(data + (rows - 1) * rowSize, end))
            rows--;
        for (int row = 0; row < rows; row++)
        {
            for (int i = 0; i < count; i++)
                cells.Put(row + 1, i, Cell(variables[i], data + row * rowSize + variables[i].Offset));
        }
        return cells.ToGrid($"{file.Name}, data set {name}", name, labels: [.. variables.Select(one => one.Label)]);
    }

    // The fields of TS-140's NAMESTR structure, by their offsets.
    private Variable Describe(int at, int offset, bool version8)
    {
        bool isNumber = BinaryPrimitives.ReadInt16BigEndian(bytes.AsSpan(at)) == 1;
        int size = BinaryPrimitives.ReadInt16BigEndian(bytes.AsSpan(at + 4));
        if (size < 1 || (isNumber && size > sizeof(double)))
            throw Damaged();
        string longName = version8 ? Text(at + 88, 32) : "";
        string name = longName.Length > 0 ? longName : Text(at + 8, 8);
        return new(name, Text(at + 16, 40), Text(at + 56, 8).ToLowerInvariant(), isNumber, offset, size);
    }

    private string Cell(Variable variable, int at)
    {
        if (!variable.IsNumber)
            return GridWriter.Quoted(Text(at, variable.Size));
        double value = Number(bytes.AsSpan(at, variable.Size));
        if (double.IsNaN(value))
            return "";
        bool isMoment = Spelling.IsAmong(variable.Format, MomentFormats);
        double days = Math.Floor(isMoment ? value / SecondsInDay : value);
        const int MostDays = 100_000;
        bool isDate = (isMoment || Spelling.IsAmong(variable.Format, DateFormats)) && Math.Abs(days) < MostDays;
        return isDate ? GridWriter.Date(Epoch.AddDays(days)) : Words.Exact(value);
    }

    // IBM's hexadecimal floating point: a sign bit, 7 bits of exponent and up to 56 of fraction, for
    //   ± (fraction / 2⁵⁶) · 16^(exponent − 64).
    // A missing value has no fraction, and ".", "_" or a letter in its first byte.
    private static double Number(ReadOnlySpan<byte> stored)
    {
        ulong fraction = 0;
        for (int i = 1; i < sizeof(double); i++)
            fraction = (fraction << 8) | (i < stored.Length ? stored[i] : 0UL);
        if (fraction == 0)
            return stored[0] is (byte)'.' or (byte)'_' or (>= (byte)'A' and <= (byte)'Z') ? double.NaN : 0;
        int exponent = stored[0] & 0x7F;
        double size = Math.ScaleB(fraction, 4 * (exponent - 64) - 56);
        return stored[0] >= 0x80 ? -size : size;
    }

    /// <summary>The next header record of a kind, or the end of the file.</summary>
    private int Find(string kind, int from)
    {
        byte[] opening = Encoding.ASCII.GetBytes($"HEADER RECORD*******{kind}");
        for (int at = from; at + Record <= bytes.Length; at += Record)
        {
            if (bytes.AsSpan(at).StartsWith(opening))
                return at;
        }
        return bytes.Length;
    }

    private bool IsBlank(int from, int to) => !bytes.AsSpan(from..to).ContainsAnyExcept((byte)' ');

    private string Text(int at, int size) => Decoding.Field(bytes.AsSpan(at, size).Trim(" \0"u8), codePage);

    private int Whole(int at, int size) =>
        int.TryParse(bytes.AsSpan(at, size), NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
        && value >= 0 ? value : throw Damaged();

    private InputException Damaged() =>
        new($"{file.Name} is a SAS transport file that is damaged or cut short. Copy it again, or export it as CSV.");

    private sealed record Variable(string Name, string Label, string Format, bool IsNumber, int Offset, int Size);
}
