using System.Buffers.Binary;
using System.IO.Compression;

namespace Spired.Reports;

/// <summary>A bitmap as PNG. OxyPlot's encoder does not compress.</summary>
internal static class Png
{
    public static byte[] Encode(Bitmap bitmap)
    {
        // Each row starts with the number of its filter, here 0 for none.
        int stride = 3 * bitmap.Columns;
        var rows = new byte[(stride + 1) * bitmap.Rows];
        for (int row = 0; row < bitmap.Rows; row++)
            Array.Copy(bitmap.Rgb, row * stride, rows, row * (stride + 1) + 1, stride);
        return
        [
            0x89, .. "PNG\r\n\x1a\n"u8,
            .. Chunk([.. "IHDR"u8, .. Long(bitmap.Columns), .. Long(bitmap.Rows), 8, 2, 0, 0, 0]),
            .. Chunk([.. "IDAT"u8, .. Deflate(rows)]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Deflate(byte[] data)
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
