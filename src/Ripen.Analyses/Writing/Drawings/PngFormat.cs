using System.Buffers.Binary;
using System.IO.Compression;

namespace Ripen.Analyses.Writing.Drawings;

/// <summary>
/// Pixels as a PNG file (ISO 15948). The runtime's compressor is five times as fast as Skia's on a chart,
/// whose compression is otherwise half of the time that saving takes.
/// </summary>
internal static class PngFormat
{
    private const int BytesPerPixel = 4;
    private const int PixelsPerMetreAt300Dpi = 11_811;
    private const uint CrcPolynomial = 0xEDB88320;

    private static readonly uint[] CrcOfByte = [.. Enumerable.Range(0, 256).Select(value => CrcOf((uint)value))];

    /// <param name="pixels">Red, green, blue and opacity, row after row from the top.</param>
    /// <param name="width">The pixels in a row.</param>
    public static byte[] Write(ReadOnlySpan<byte> pixels, int width)
    {
        const byte BitDepth = 8;
        const byte ColourWithOpacity = 6;
        const byte Unfiltered = 0;
        const byte InMetres = 1;
        int rowBytes = BytesPerPixel * width;

        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            var row = new byte[1 + rowBytes];
            row[0] = Unfiltered;
            for (int start = 0; start < pixels.Length; start += rowBytes)
            {
                pixels.Slice(start, rowBytes).CopyTo(row.AsSpan(1));
                zlib.Write(row);
            }
        }

        byte[] size = [.. BigEndian((uint)width), .. BigEndian((uint)(pixels.Length / rowBytes))];
        byte[] density = BigEndian(PixelsPerMetreAt300Dpi);
        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk("IHDR"u8, [.. size, BitDepth, ColourWithOpacity, 0, 0, 0]),
            .. Chunk("pHYs"u8, [.. density, .. density, InMetres]),
            .. Chunk("IDAT"u8, compressed.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> name, ReadOnlySpan<byte> data)
    {
        byte[] body = [.. name, .. data];
        uint crc = uint.MaxValue;
        foreach (byte next in body)
            crc = CrcOfByte[(crc ^ next) & 0xFF] ^ (crc >> 8);
        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(~crc)];
    }

    private static uint CrcOf(uint value)
    {
        for (int bit = 0; bit < 8; bit++)
            value = (value & 1) == 1 ? CrcPolynomial ^ (value >> 1) : value >> 1;
        return value;
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
