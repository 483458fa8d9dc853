namespace Spired.Formats;

/// <summary>Reads the FIDs that an instrument recorded: Bruker and Varian folders, Siemens twix and ISMRMRD files, and arrays.</summary>
public static class RawData
{
    private static readonly IRawDataReader[] Readers =
    [
        new BrukerReader(), new VarianReader(), new TwixReader(), new IsmrmrdReader(), new FidArrayReader(), .. UnreadFormat.All,
    ];

    /// <summary>Whether the path holds raw data, and not a table or an array of readings. Any folder is taken to.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static bool IsAt(string path, RawDataOptions? options = null) => InputFile.Reading(path, () =>
        new RawDataPath(path) is var at && (at.IsFolderOr("ser", "fid") || Readers.Any(reader => reader.Recognizes(at, options ?? new()))));

    /// <summary>The FIDs of one experiment.</summary>
    /// <exception cref="InputException">The data are of no kind that can be read, damaged, or past a limit.</exception>
    public static Fids Read(string path, RawDataOptions? options = null) => ReadParts([path], options);

    /// <summary>
    /// The FIDs of several experiments that each played a part of one design. Parts that do not name their shots count in this order.
    /// </summary>
    /// <exception cref="InputException">A part cannot be read, or the parts overlap or were sampled differently.</exception>
    public static Fids ReadParts(IEnumerable<string> paths, RawDataOptions? options = null)
    {
        options ??= new RawDataOptions();
        InputException.Positive(options.DwellS ?? 1, "The dwell time");
        InputException.NotNegative(options.DeadTimeS ?? 0, "The dead time");
        Fids fids = JoinedExperiments.Of([.. paths.Select(path => ReadOne(path, options))]);
        return fids with { DeadTimeS = options.DeadTimeS ?? fids.DeadTimeS };
    }

    private static Experiment ReadOne(string path, RawDataOptions options)
    {
        RawDataPath at = InputFile.Reading(path, () => new RawDataPath(path));
        string source = at.IsFolderOr("ser", "fid", "acqus", "procpar") ? at.Folder : path;
        return InputFile.Reading(source, () =>
        {
            InputException.ThrowIf(!Path.Exists(source), $"There is no such file or folder.");
            IRawDataReader reader = Array.Find(Readers, reader => reader.Recognizes(at, options)) ?? throw new InputException(
                source == at.Folder
                ? "This is not a Bruker or Varian experiment: it has no file acqus or procpar. Give the folder that holds one of them, "
                    + "together with ser or fid."
                : "These are no raw data that can be read: Bruker, Varian, Siemens twix, ISMRMRD, or an array with its dwell time.");
            Experiment experiment = reader.Read(at, options);
            return experiment with { Fids = experiment.Fids with { Source = source } };
        });
    }
}
