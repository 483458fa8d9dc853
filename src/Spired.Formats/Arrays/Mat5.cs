namespace Spired.Formats;

/// <summary>The codes of the MAT-file format of version 5, which MATLAB's -v6 and -v7 write.</summary>
internal static class Mat5
{
    public const int HeaderBytes = 128;

    // The types of data elements.
    public const int Int8 = 1, Int32 = 5, UInt32 = 6, Double = 9, Matrix = 14, Compressed = 15;

    // The classes of arrays. Those from DoubleClass to UInt64Class are the numeric ones.
    public const int SparseClass = 5, DoubleClass = 6, UInt64Class = 15, OpaqueClass = 17;

    public const int LogicalFlag = 0x200, ComplexFlag = 0x800;

    /// <summary>
    /// An element's type need not be its array's class: MATLAB stores whole doubles in the smallest type that holds them.
    /// </summary>
    public static BinaryNumbers NumbersOf(int type, bool bigEndian) => type switch
    {
        Int8 => new('i', 1, bigEndian),
        2 => new('u', 1, bigEndian),
        3 => new('i', 2, bigEndian),
        4 => new('u', 2, bigEndian),
        Int32 => new('i', 4, bigEndian),
        UInt32 => new('u', 4, bigEndian),
        7 => new('f', 4, bigEndian),
        Double => new('f', 8, bigEndian),
        12 => new('i', 8, bigEndian),
        13 => new('u', 8, bigEndian),
        _ => throw Damaged($"numbers are stored as the unknown type {type}"),
    };

    public static InputException Damaged(string cause, Exception? inner = null) => new($"The MAT-file is damaged: {cause}.", inner);
}
