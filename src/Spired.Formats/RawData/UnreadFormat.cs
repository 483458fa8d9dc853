namespace Spired.Formats;

/// <summary>A vendor's data that are recognized only to be refused by name, with the way round through an array.</summary>
/// <param name="name">The format.</param>
/// <param name="program">A program that reads it.</param>
/// <param name="recognizes">How it is known.</param>
internal sealed class UnreadFormat(string name, string program, Predicate<RawDataPath> recognizes) : IRawDataReader
{
    public static IEnumerable<IRawDataReader> All { get; } =
    [
        new UnreadFormat("JEOL Delta", "nmrglue's jeol module", path => path.Head.StartsWith("JEOL.NMR"u8) || Holds(path, "*.jdf")),
        new UnreadFormat("Tecmag TNMR", "nmrglue's tecmag module", path => path.Head.StartsWith("TNT1."u8) || Holds(path, "*.tnt")),
        new UnreadFormat("Magritek Spinsolve or Prospa", "nmrglue's spinsolve module",
            path => path.Head.StartsWith("SORPATAD"u8) || (path.IsFolderOr("acqu.par") && path.Has("acqu.par"))),
        new UnreadFormat("Bruker ParaVision", "the Python package brukerapi",
            path => path.IsFolderOr("acqp", "acqus", "method", "fid", "ser", "rawdata.job0") && path.Has("acqp")),
    ];

    public bool Recognizes(RawDataPath path, RawDataOptions options) => recognizes(path);

    public Experiment Read(RawDataPath path, RawDataOptions options) => throw new InputException(
        $"These are {name} data, which Spired does not read. Load the FIDs with {program}, cut off any filter delay, and save them as "
        + "a complex .npy or .mat array with a row per shot. Spired reads that, given the dwell time.")
    { Code = "dwell_needed" };

    private static bool Holds(RawDataPath path, string pattern) => path.IsFolder && Directory.EnumerateFiles(path.Folder, pattern).Any();
}
