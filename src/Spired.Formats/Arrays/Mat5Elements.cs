using System.IO.Compression;

namespace Spired.Formats;

/// <summary>The data elements inside one variable of a version 5 MAT-file, decompressed no further than they are read.</summary>
internal sealed class Mat5Elements : IDisposable
{
    /// <summary>Deflate spends at least two bits on 258 bytes, so a length beyond this is false.</summary>
    private const int BestCompression = 1032;

    private readonly Stream stream;
    private readonly bool bigEndian;
    private long left;

    /// <summary>Opens a top-level element, given with its tag.</summary>
    public Mat5Elements(ArraySegment<byte> element, bool bigEndian)
    {
        this.bigEndian = bigEndian;
        stream = new MemoryStream(element.Array!, element.Offset, element.Count);
        left = element.Count;
        var (type, length) = (Word(), Word());
        if (type == Mat5.Compressed)
        {
            stream = new ZLibStream(stream, CompressionMode.Decompress);
            left *= BestCompression;
            (type, length) = (Word(), Word());
        }
        if (type != Mat5.Matrix)
            throw Mat5.Damaged($"an element of type {type} stands where a variable should");
        (Length, left) = (length, Math.Min(length, left));
    }

    /// <summary>The bytes that the variable says it has, once decompressed.</summary>
    public long Length { get; }

    public double[] Numbers(long most)
    {
        var (type, bytes) = Next(most * sizeof(double));
        BinaryNumbers numbers = Mat5.NumbersOf(type, bigEndian);
        return bytes.Length / numbers.Size <= most ? numbers.ReadAll(bytes) : throw TooLong();
    }

    public (int Type, byte[] Bytes) Next(long mostBytes)
    {
        // An element of up to four bytes shares its first word between length and type.
        long first = Word(), length = first >> 16 > 0 ? first >> 16 : Word();
        if (length > mostBytes)
            throw TooLong();
        byte[] bytes = Take(length);
        Take(Math.Min(left, (first >> 16 > 0 ? 4 - length : -length) & 7));
        return ((int)(first & 0xFFFF), bytes);
    }

    /// <summary>Reads past the end, where the checksum of compressed data is verified.</summary>
    public void Finish()
    {
        if (left >= 8 || Fill(new byte[16]) >= 8)
            throw TooLong();
    }

    public void Dispose() => stream.Dispose();

    private static InputException TooLong() => Mat5.Damaged("a variable holds more than its size says");

    private long Word() => (long)new BinaryNumbers('u', 4, bigEndian).Read(Take(4));

    private byte[] Take(long count)
    {
        if (count > left || new byte[count] is var bytes && Fill(bytes) < count)
            throw Mat5.Damaged("a variable is cut short");
        left -= count;
        return bytes;
    }

    private int Fill(byte[] bytes)
    {
        try
        {
            return stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Mat5.Damaged("a compressed variable cannot be unpacked", error);
        }
    }
}
