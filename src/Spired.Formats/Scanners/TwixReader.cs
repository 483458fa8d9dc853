using System.Buffers.Binary;

namespace Spired.Formats;

/// <summary>
/// Siemens' raw data. From version VD on a file starts with a table of its measurements: the scanner's adjustments, and last the user's.
/// A file of version VB is one measurement. Each is a header of text, then its scans.
/// </summary>
/// <remarks>The table and the headers name the patient. Only numbers and a hash are taken from them, and no message quotes them.</remarks>
internal sealed class TwixReader : IRawDataReader
{
    private const int MostMeasurements = 64, TableStart = 8, EntryBytes = 152, PlaceInEntry = 8;

    public bool Recognizes(RawDataPath path, RawDataOptions options) =>
        IsVb(path.Head) || path.Head is [0, 0, 0, 0, >= 1 and <= MostMeasurements, 0, 0, 0, ..];

    public Experiment Read(RawDataPath path, RawDataOptions options)
    {
        using FileStream file = InputFile.Open(path.Given);
        TwixMeasurement[] measurements = IsVb(path.Head)
            ? [new TwixMeasurement(file, 0, file.Length, TwixLayout.Vb)]
            : [.. Places(file, count: path.Head[4]).Select(place => new TwixMeasurement(file, place.Start, place.End, TwixLayout.Vd))];
        var scans = new Scans();
        TwixMeasurement last = measurements[^1];
        last.ReadInto(scans, isAdjustment: false);
        foreach (TwixMeasurement adjustment in measurements[..^1])
            adjustment.ReadInto(scans, isAdjustment: true);
        Fids fids = scans.ToFids("Siemens twix", last.IsPulseq ? null : last.DwellS, options);
        return new Experiment(last.Signature is null || options.Export?.Signature is not { } expected
            || last.Signature.Equals(expected, StringComparison.OrdinalIgnoreCase) ? fids : fids with { Warnings = [OtherSequence(path)] });
    }

    private static bool IsVb(ReadOnlySpan<byte> head) => head.Length > 8 && head[8..].StartsWith("Config\0"u8);

    private static Warning OtherSequence(RawDataPath path) => new("other_design",
        $"{path.Given} was recorded with another Pulseq file than the one that belongs to this design: their signatures differ. "
        + "Use the played design of the export that was run.");

    private static IEnumerable<(long Start, long End)> Places(FileStream file, int count)
    {
        long earliest = TableStart + count * EntryBytes;
        for (int i = 0; i < count; i++)
        {
            byte[] entry = TwixMeasurement.Bytes(file, TableStart + i * EntryBytes + PlaceInEntry, 16, file.Length);
            long start = BinaryPrimitives.ReadInt64LittleEndian(entry), length = BinaryPrimitives.ReadInt64LittleEndian(entry.AsSpan(8));
            InputException.ThrowIf(start < earliest || start > file.Length || length < 0 || length > file.Length - start,
                $"The twix file is cut short or damaged: measurement {i + 1} of {count} does not lie within its {file.Length:N0} bytes.");
            // The scanner may leave the last length unwritten.
            earliest = length == 0 ? file.Length : start + length;
            yield return (start, earliest);
        }
    }
}
