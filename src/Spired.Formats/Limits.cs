namespace Spired.Formats;

/// <summary>What the readers refuse to go past. Each is checked before the memory is taken; docs/formats.md lists them.</summary>
internal static class Limits
{
    private const int MiB = 1 << 20;

    /// <summary>A table or a design.</summary>
    public const int TextBytes = 256 * MiB;

    /// <summary>A problem or study file, or an instrument's parameters, lists or pulse program.</summary>
    public const int SettingsBytes = 4 * MiB;

    /// <summary>A .mat, .npy or ISMRMRD file, and any one variable once decompressed.</summary>
    public const int ArrayBytes = 1024 * MiB;

    /// <summary>The numbers in an array of weights, or of signals unless the design has more.</summary>
    public const int Values = 250_000;

    /// <summary>The numbers in a basis, which on the largest grid has 1e8, and the cells of any table.</summary>
    public const int BasisValues = 120_000_000;

    public const int Dimensions = 32;

    public const int Variables = 10_000;

    /// <summary>The rows of a table, and the entries of a JSON list.</summary>
    public const int Rows = 5_000_000;

    public const int Columns = 25_000;

    /// <summary>The lines above a table's header.</summary>
    public const int TitleLines = 200;

    public const int Nesting = 32;

    /// <summary>The complex points of one FID.</summary>
    public const int FidPoints = 8 * MiB;

    /// <summary>The FIDs of one experiment.</summary>
    public const int Fids = 1_000_000;

    /// <summary>The complex points of all FIDs and coils together.</summary>
    public const int ExperimentPoints = 64 * MiB;

    /// <summary>The same for an array, which is held twice while it is read.</summary>
    public const int ArrayPoints = 32 * MiB;

    public const int Coils = 128;

    /// <summary>The text before a twix measurement's scans. Real ones have about one MiB.</summary>
    public const int ScannerHeaderBytes = 32 * MiB;

    public static void Check(double count, long limit, string what) =>
        InputException.ThrowIf(count > limit, $"There are {count:N0} {what}, and the limit is {limit:N0}.");
}
