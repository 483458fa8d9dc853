using System.Text;

namespace Spired.Formats;

/// <summary>Reads MAT-files of version 5: a header, then a tagged element for each variable.</summary>
internal static class Mat5Reader
{
    private const int NameBytes = 4096;

    public static NumericArray Read(ArraySegment<byte> file, bool bigEndian, WantedArray wanted) =>
        wanted.From(Variables(file[Mat5.HeaderBytes..], bigEndian, wanted.MaxValues));

    private static IEnumerable<MatVariable> Variables(ArraySegment<byte> rest, bool bigEndian, int maxValues)
    {
        var word = new BinaryNumbers('u', 4, bigEndian);
        while (rest.Count > 0)
        {
            if (rest.Count < 8 || 8 + word.Read(rest[4..]) is var length && length > rest.Count)
                throw Mat5.Damaged("it is cut short");
            ArraySegment<byte> element = rest[..(int)length];
            rest = rest[element.Count..];
            using var elements = new Mat5Elements(element, bigEndian);
            Header header = ReadHeader(elements);
            // The workspace of function handles and objects is stored as bytes without a name.
            bool numeric = header.Class is >= Mat5.SparseClass and <= Mat5.UInt64Class && header.Name.Length > 0;
            yield return new MatVariable(header.Name, numeric ? () => ReadArray(element, bigEndian, maxValues) : null);
        }
    }

    private static Header ReadHeader(Mat5Elements elements)
    {
        if (elements.Length == 0)
            return new Header(0, [], "");
        long flags = elements.Numbers(2) is [var first, _] ? (long)first : throw Mat5.Damaged("a variable has no class");
        double[] shape = (flags & 0xFF) == Mat5.OpaqueClass ? [] : elements.Numbers(NameBytes);
        return new Header(flags, shape, Encoding.UTF8.GetString(elements.Next(NameBytes).Bytes));
    }

    private static NumericArray ReadArray(ArraySegment<byte> element, bool bigEndian, int maxValues)
    {
        using var elements = new Mat5Elements(element, bigEndian);
        Limits.Check(elements.Length, Limits.ArrayBytes, "bytes in the variable once decompressed");
        Header header = ReadHeader(elements);
        var (flags, shape, name) = header;
        int count = NumericArray.CountOf(shape, maxValues);
        Func<double[]> part = () =>
            elements.Numbers(count) is var values && values.Length == count ? values : throw Mat5.Damaged("a variable is cut short");
        if (header.Class == Mat5.SparseClass)
        {
            double[] rows = elements.Numbers(maxValues), columnStarts = elements.Numbers(maxValues + 1L);
            // MATLAB stores a logical matrix's ones as bytes, yet may tag them as doubles.
            double[] Ones() => [.. Enumerable.Repeat(1.0, elements.Next(maxValues * (long)sizeof(double)).Bytes.Length).Take(rows.Length)];
            part = () =>
                SparseColumns.ToDense(shape, rows, columnStarts, (flags & Mat5.LogicalFlag) != 0 ? Ones() : elements.Numbers(maxValues));
        }
        bool isComplex = (flags & Mat5.ComplexFlag) != 0;
        var stored =
            new NumericArray(name, [.. Enumerable.Reverse(shape).Select(extent => (int)extent)], part(), isComplex ? part() : null);
        elements.Finish();
        return stored.Transposed();
    }

    private sealed record Header(long Flags, double[] Shape, string Name)
    {
        public long Class => Flags & 0xFF;
    }
}
