using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Spired.Formats;

/// <summary>NumPy's .npy: a magic string, a version, a Python dictionary that describes the array, then the values.</summary>
internal static partial class NpyFile
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static NumericArray Parse(ReadOnlySpan<byte> file, int maxValues)
    {
        InputException.ThrowIf(file.Length < 12, $"The .npy file is cut short in its header.");
        InputException.ThrowIf(file[6] is < 1 or > 3, $"The .npy file has format version {file[6]}; versions 1 to 3 can be read.");
        int start = file[6] == 1 ? 10 : 12;
        long length = file[6] == 1
            ? BinaryPrimitives.ReadUInt16LittleEndian(file[8..])
            : BinaryPrimitives.ReadUInt32LittleEndian(file[8..]);
        InputException.ThrowIf(length > Math.Min(file.Length - start, ushort.MaxValue), $"The .npy header is cut short or damaged.");
        string header = Encoding.Latin1.GetString(file.Slice(start, (int)length));
        Match type = TypePattern().Match(header), order = OrderPattern().Match(header), extents = ShapePattern().Match(header);
        InputException.ThrowIf(!order.Success || !extents.Success, $"The .npy header is damaged.");

        bool complex = type.Groups[2].Value == "c";
        var numbers = !type.Success ? default : new BinaryNumbers(
            type.Groups[2].Value[0] switch { 'c' => 'f', 'b' => 'u', var kind => kind },
            int.Parse(type.Groups[3].Value, CultureInfo.InvariantCulture) / (complex ? 2 : 1),
            BigEndian: type.Groups[1].Value == ">");
        InputException.ThrowIf(!numbers.IsKnown, $"The array does not hold plain numbers of up to 64 bits. Save it with astype(float).");

        double[] shape = [.. extents.Groups[1].Captures.Select(extent => double.Parse(extent.Value, CultureInfo.InvariantCulture))];
        long bytes = (long)NumericArray.CountOf(shape, maxValues) * numbers.Size * (complex ? 2 : 1);
        ReadOnlySpan<byte> data = file[(start + (int)length)..];
        InputException.ThrowIf(data.Length != bytes, $"The header promises {bytes:N0} bytes of values, but {data.Length:N0} follow.");
        bool fortran = order.Groups[1].Value == "True";
        var array = NumericArray.Interleaved("", fortran ? Enumerable.Reverse(shape) : shape, numbers.ReadAll(data), complex);
        return fortran ? array.Transposed() : array;
    }

    public static void Write(string path, NumericArray array) => AtomicFile.Write(path, stream =>
    {
        string header = $"{{'descr': '<{(array.Imaginary is null ? "f8" : "c16")}', 'fortran_order': False, "
            + $"'shape': ({string.Concat(array.Shape.Select(extent => $"{extent}, "))}), }}";
        // The values start at a multiple of 64 bytes, after the ten that precede the header and its closing line feed.
        header = header.PadRight((header.Length + 11 + 63) / 64 * 64 - 11) + "\n";
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write([.. Magic, 1, 0]);
        writer.Write((ushort)header.Length);
        writer.Write(Encoding.ASCII.GetBytes(header));
        for (int i = 0; i < array.Real.Length; i++)
        {
            writer.Write(array.Real[i]);
            if (array.Imaginary is not null)
                writer.Write(array.Imaginary[i]);
        }
    });

    [GeneratedRegex("""['"]descr['"] *: *['"]([<>|=]?)([fiubc])([0-9]{1,2})['"]""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]fortran_order['"] *: *(True|False)""")]
    private static partial Regex OrderPattern();

    [GeneratedRegex("""['"]shape['"] *: *\( *(?>([0-9]{1,20})L? *(?:, *|(?=\))))*\)""")]
    private static partial Regex ShapePattern();
}
