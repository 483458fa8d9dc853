using System.Buffers.Binary;
using System.IO.Compression;

namespace Spired.Reports;

/// <summary>A raster as PNG. OxyPlot's encoder does not compress.</summary>
internal static class Png
{
    public static byte[] Encode(Raster raster)
    {
        // Each row starts with the number of its filter, here 0 for none.
        int stride = 3 * raster.Columns;
        var rows = new byte[(stride + 1) * raster.Rows];
        for (int row = 0; row < raster.Rows; row++)
            Array.Copy(raster.Rgb, row * stride, rows, row * (stride + 1) + 1, stride);
        return
        [
            0x89, .. "PNG\r\n\x1a\n"u8,
            .. Chunk([.. "IHDR"u8, .. Long(raster.Columns), .. Long(raster.Rows), 8, 2, 0, 0, 0]),
            .. Chunk([.. "IDAT"u8, .. Deflate(rows)]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    /// <summary>A zlib stream, as PNG and PDF both take it.</summary>
    public static byte[] Deflate(byte[] data)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
            zlib.Write(data);
        return packed.ToArray();
    }

    private static byte[] Chunk(byte[] typeAndData)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in typeAndData)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
        }
        return [.. Long(typeAndData.Length - 4), .. typeAndData, .. Long((int)~crc)];
    }

    private static byte[] Long(int value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}
