using System.Buffers.Binary;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>
/// Finds the cells of an xls file that hold errors, which ExcelDataReader gives as empty. It searches the bytes for the
/// three records that matter ([MS-XLS] BOF, BoolErr and Formula), each of which opens with its type and length.
/// </summary>
internal sealed class XlsErrors
{
    private readonly Dictionary<string, string> errors = [];

    public XlsErrors(ReadOnlySpan<byte> file)
    {
        int sheet = -1;
        for (int at = 0; at < file.Length; at++)
        {
            ReadOnlySpan<byte> record = file[at..];
            if (record is [0x09, 0x08, 0x10, 0, 0, 0x06, 0x10, 0, ..])
                sheet++;
            string? error = record switch
            {
                [0x05, 0x02, 8, 0, _, _, _, 0, _, _, var code, 1, ..] => Name(code),
                [0x06, 0, _, _, _, _, _, 0, _, _, 2, _, var code, _, _, _, 0xFF, 0xFF, ..] => Name(code),
                _ => null,
            };
            if (error is not null)
                errors[$"{sheet} {BinaryPrimitives.ReadUInt16LittleEndian(record[4..])} {record[6]}"] = error;
        }
    }

    /// <summary>The error in a cell, or nothing.</summary>
    public string At(int sheet, int row, int column) =>
        errors.Count == 0 ? "" : errors.GetValueOrDefault($"{sheet} {row} {column}", "");

    private static string? Name(byte code) => code switch
    {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x0F => "#VALUE!",
        0x17 => "#REF!",
        0x1D => "#NAME?",
        0x24 => "#NUM!",
        0x2A => "#N/A",
        _ => null,
    };
}
