using System.Buffers.Binary;
using System.Numerics;
using PureHDF;
using PureHDF.Selections;

namespace Spired.Formats;

/// <summary>ISMRMRD: an HDF5 file with a table of acquisitions, each a header and the samples of one coil after another.</summary>
/// <remarks>Its XML header may name the patient, and is never opened. No message passes on what the HDF5 library says.</remarks>
internal sealed class IsmrmrdReader : IRawDataReader
{
    private const string Table = "data", UsualGroup = "dataset";

    /// <summary>The standard counts its flags from 1.</summary>
    private const ulong Noise = 1 << (19 - 1), Calibration = 1 << (20 - 1), CalibrationAndImage = 1 << (21 - 1), Reversed = 1 << (22 - 1);

    /// <summary>Navigators (23), phase correction (24); feedback, dummy, coil correction and phase stabilization (26 to 31).</summary>
    private const ulong NoShot = (0b11UL << (23 - 1)) | (0b111111UL << (26 - 1));

    public bool Recognizes(RawDataPath path, RawDataOptions options) => path.Head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public Experiment Read(RawDataPath path, RawDataOptions options)
    {
        using var stream = new BufferedStream(InputFile.Open(path.Given));
        Limits.Check(stream.Length, Limits.ArrayBytes, "bytes in the file");
        InputException.ThrowIf(StatedLength(path.Head) > (ulong)stream.Length,
            $"The ISMRMRD file is cut short: it has {stream.Length:N0} bytes of {StatedLength(path.Head):N0}.");
        var scans = new Scans();
        (double? DwellS, int Discarded) first = default;
        foreach (Acquisition scan in Guarded(() => Acquisitions(stream)))
        {
            if ((scan.Flags & Noise) != 0)
                scans.AddNoise(scan.Coils, scan.Samples, scan.DwellS, scan.Points);
            else if ((scan.Flags & NoShot) == 0 && (scan.Flags & (Calibration | CalibrationAndImage)) != Calibration)
            {
                scans.AddShot(scan.Coils, scan.Samples, scan.Points);
                InputException.ThrowIf(first.DwellS is not null && scan.DwellS != first.DwellS,
                    $"The acquisitions differ in their dwell time.");
                first = (scan.DwellS, Math.Max(first.Discarded, scan.DiscardedBefore));
            }
        }
        Fids fids = scans.ToFids("ISMRMRD", first.DwellS, options);
        int settling = Math.Max(0, fids.SettlingPoints - first.Discarded);
        return new Experiment(fids with { FirstPoint = first.Discarded, SettlingPoints = settling });
    }

    /// <summary>The end of the file according to HDF5's superblock, or zero where its addresses are not of 8 bytes.</summary>
    private static ulong StatedLength(ReadOnlySpan<byte> head) => head.Length < 52 ? 0 : head[8..] switch
    {
        [0, _, _, _, _, 8, ..] => BinaryPrimitives.ReadUInt64LittleEndian(head[40..]),
        [1, _, _, _, _, 8, ..] => BinaryPrimitives.ReadUInt64LittleEndian(head[44..]),
        [2 or 3, 8, ..] => BinaryPrimitives.ReadUInt64LittleEndian(head[28..]),
        _ => 0,
    };

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            // PureHDF has no exception type of its own.
            throw new InputException("The ISMRMRD file is cut short or damaged, or uses HDF5 features that cannot be read.");
        }
    }

    private static List<Acquisition> Acquisitions(Stream stream)
    {
        using var file = H5File.Open(stream, leaveOpen: true);
        IH5Group[] groups = file.LinkExists(UsualGroup) ? [file.Group(UsualGroup)]
            : [.. file.Children().Take(Limits.Variables).OfType<IH5Group>().Where(group => group.LinkExists(Table))];
        InputException.ThrowIf(groups is not [var only] || !only.LinkExists(Table),
            $"This HDF5 file is not ISMRMRD raw data: it has no table dataset/data. Save other arrays as .npy or .mat.");
        IH5Dataset table = groups[0].Dataset(Table);
        ulong count = table.Space.Dimensions.Single();
        Limits.Check(count, Math.Min(Limits.Fids, stream.Length), "acquisitions in the file");
        List<Acquisition> acquisitions = [];
        for (ulong row = 0, values = 0; row < count; row++)
        {
            acquisitions.Add(Acquisition.Of(table.Read<Dictionary<string, object>[]>(new HyperslabSelection(row, 1))[0]));
            Limits.Check((values += (ulong)acquisitions[^1].Values.Length) / 2, Limits.ExperimentPoints, "or more points in the file");
        }
        return acquisitions;
    }

    private sealed record Acquisition(ulong Flags, int Samples, int Coils, int DiscardedBefore, double? DwellS, float[] Values)
    {
        private int DiscardedAfter { get; init; }

        public static Acquisition Of(Dictionary<string, object> row)
        {
            var head = (Dictionary<string, object>)row["head"];
            int Count(string name) => (ushort)head[name];
            // In decimal, so that the single-precision 2.6 µs is 2.6e-6 s.
            double? dwellS = head["sample_time_us"] is float us and > 0 and < 1e9f ? (double)((decimal)us / 1000000) : null;
            var scan = new Acquisition((ulong)head["flags"], Count("number_of_samples"), Count("active_channels"), Count("discard_pre"),
                dwellS, (float[]?)row["data"] ?? [])
            { DiscardedAfter = Count("discard_post") };
            InputException.ThrowIf(scan.Values.Length != 2L * scan.Samples * scan.Coils || scan.DiscardedAfter > scan.Samples,
                $"The ISMRMRD file is damaged: an acquisition does not hold the samples that its header counts.");
            return scan;
        }

        public Complex[][] Points() => [.. Enumerable.Range(0, Coils).Select(coil => Enumerable.Range(0, Samples - DiscardedAfter)
            .Select(n => 2 * (coil * Samples + ((Flags & Reversed) != 0 ? Samples - 1 - n : n)))
            .Select(place => new Complex(Values[place], Values[place + 1])).ToArray())];
    }
}
