using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.Intrinsics;

namespace Ripen.Analyses.Writing.Drawings;

/// <summary>
/// Pixels as a PNG file (ISO 15948). The runtime's compressor is ten times as fast as Skia's on a chart,
/// whose compression is otherwise half of the time that saving takes.
/// </summary>
internal static class PngFormat
{
    private const int BytesPerPixel = 4;
    private const int ColoursPerPixel = 3;
    private const int PixelsPerMetreAt300Dpi = 11_811;
    private const uint CrcPolynomial = 0xEDB88320;

    private static readonly uint[] CrcOfByte = [.. Enumerable.Range(0, 256).Select(value => CrcOf((uint)value))];

    /// <param name="pixels">Red, green, blue and an opacity that is ignored, row after row from the top.</param>
    /// <param name="width">The pixels in a row.</param>
    public static byte[] Write(ReadOnlySpan<byte> pixels, int width)
    {
        const byte BitDepth = 8;
        const byte OpaqueColour = 2;
        const byte Unfiltered = 0;
        const byte InMetres = 1;
        int rowBytes = BytesPerPixel * width;

        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, CompressionLevel.Fastest, leaveOpen: true))
        {
            int length = 1 + ColoursPerPixel * width;
            var row = new byte[length + Vector128<byte>.Count];
            row[0] = Unfiltered;
            for (int start = 0; start < pixels.Length; start += rowBytes)
            {
                CopyColours(pixels.Slice(start, rowBytes), row.AsSpan(1));
                zlib.Write(row, 0, length);
            }
        }

        byte[] size = [.. BigEndian((uint)width), .. BigEndian((uint)(pixels.Length / rowBytes))];
        byte[] density = BigEndian(PixelsPerMetreAt300Dpi);
        using var file = new MemoryStream();
        file.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        WriteChunk(file, "IHDR"u8, [.. size, BitDepth, OpaqueColour, 0, 0, 0]);
        WriteChunk(file, "pHYs"u8, [.. density, .. density, InMetres]);
        WriteChunk(file, "IDAT"u8, compressed.GetBuffer().AsSpan(0, (int)compressed.Length));
        WriteChunk(file, "IEND"u8, []);
        return file.ToArray();
    }

    // Four pixels at a time, each write overlapping the last, so the target needs a vector to spare.
    private static void CopyColours(ReadOnlySpan<byte> pixels, Span<byte> colours)
    {
        Vector128<byte> withoutOpacity = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
        int written = 0;
        int read = 0;
        for (; read + Vector128<byte>.Count <= pixels.Length; read += Vector128<byte>.Count)
        {
            Vector128.ShuffleNative(Vector128.Create(pixels[read..]), withoutOpacity).CopyTo(colours[written..]);
            written += Vector128<byte>.Count / BytesPerPixel * ColoursPerPixel;
        }
        for (; read < pixels.Length; read += BytesPerPixel)
        {
            pixels.Slice(read, ColoursPerPixel).CopyTo(colours[written..]);
            written += ColoursPerPixel;
        }
    }

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> name, ReadOnlySpan<byte> data)
    {
        file.Write(BigEndian((uint)data.Length));
        file.Write(name);
        file.Write(data);
        file.Write(BigEndian(~Crc(Crc(uint.MaxValue, name), data)));
    }

    private static uint Crc(uint soFar, ReadOnlySpan<byte> bytes)
    {
        uint[] table = CrcOfByte;
        foreach (byte next in bytes)
            soFar = table[(soFar ^ next) & 0xFF] ^ (soFar >> 8);
        return soFar;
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
