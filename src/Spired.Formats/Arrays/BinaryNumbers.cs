using System.Numerics;
using System.Runtime.InteropServices;

namespace Spired.Formats;

/// <summary>How a binary file stores each number.</summary>
/// <param name="Kind">As in NumPy: f for floating point, i for signed and u for unsigned integers.</param>
/// <param name="Size">In bytes.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
internal readonly record struct BinaryNumbers(char Kind, int Size, bool BigEndian)
{
    public bool IsKnown => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    public double[] ReadAll(ReadOnlySpan<byte> bytes)
    {
        var values = new double[bytes.Length / Size];
        for (int i = 0; i < values.Length; i++)
            values[i] = Read(bytes[(i * Size)..]);
        return values;
    }

    /// <summary>Points whose real and imaginary parts alternate.</summary>
    public Complex[] ReadPairs(ReadOnlySpan<byte> bytes) => [.. MemoryMarshal.Cast<double, Complex>(ReadAll(bytes))];

    public double Read(ReadOnlySpan<byte> bytes)
    {
        Span<byte> native = stackalloc byte[8];
        bytes[..Size].CopyTo(native);
        if (BigEndian == BitConverter.IsLittleEndian)
            native[..Size].Reverse();
        return (Kind, Size) switch
        {
            ('f', 8) => MemoryMarshal.Read<double>(native),
            ('f', 4) => MemoryMarshal.Read<float>(native),
            ('f', _) => (double)MemoryMarshal.Read<Half>(native),
            ('i', 8) => MemoryMarshal.Read<long>(native),
            ('i', 4) => MemoryMarshal.Read<int>(native),
            ('i', 2) => MemoryMarshal.Read<short>(native),
            ('i', _) => (sbyte)native[0],
            (_, 8) => MemoryMarshal.Read<ulong>(native),
            (_, 4) => MemoryMarshal.Read<uint>(native),
            (_, 2) => MemoryMarshal.Read<ushort>(native),
            _ => native[0],
        };
    }
}
