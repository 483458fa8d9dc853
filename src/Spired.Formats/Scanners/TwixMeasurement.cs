using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace Spired.Formats;

/// <summary>Where a version of the twix format puts things, in bytes.</summary>
/// <param name="ScanHeader">What precedes all the channels of a scan.</param>
/// <param name="ChannelHeader">What precedes each channel's samples.</param>
/// <param name="Flags">The place of a scan's 64 flags in its first header. The numbers of samples and of channels follow them.</param>
internal sealed record TwixLayout(int ScanHeader, int ChannelHeader, int Flags)
{
    public static TwixLayout Vb { get; } = new(0, 128, 20);

    public static TwixLayout Vd { get; } = new(192, 32, 40);
}

/// <summary>One measurement of a twix file.</summary>
internal sealed partial class TwixMeasurement
{
    private const ulong End = 1 << 0, Synchronous = 1 << 5, Reference = 1 << 22, ReferenceAndImage = 1 << 23, Reversed = 1 << 24,
        Noise = 1 << 25;

    /// <summary>Feedback (bits 1 and 2), phase stabilization (14, 15), phase correction (21) and dummy scans (51).</summary>
    private const ulong NoShot = (1 << 1) | (1 << 2) | (1 << 14) | (1 << 15) | (1 << 21) | (1UL << 51);

    private const int LengthBits = 25, SampleBytes = 8;

    private readonly FileStream file;
    private readonly long firstScan, end;
    private readonly TwixLayout layout;

    public TwixMeasurement(FileStream file, long start, long end, TwixLayout layout)
    {
        (this.file, this.end, this.layout) = (file, end, layout);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(Bytes(file, start, 4, end));
        Limits.Check(length, Limits.ScannerHeaderBytes, "bytes in a measurement's header");
        string header = Encoding.Latin1.GetString(Bytes(file, start, (int)length, end));
        firstScan = start + length;
        DwellS = DwellNs().Match(header) is { Success: true } dwell
            ? double.Parse(dwell.Groups[1].ValueSpan, CultureInfo.InvariantCulture) / 1e9
            : null;
        Signature = Hash().Match(header) is { Success: true } hash ? hash.Groups[1].Value : null;
        IsPulseq = Signature is not null || PulseqInterpreter().IsMatch(header);
    }

    /// <summary>The protocol's dwell time. Pulseq's interpreter leaves one there that it does not use.</summary>
    public double? DwellS { get; }

    /// <summary>The signature of the Pulseq file that was played, or null.</summary>
    public string? Signature { get; }

    public bool IsPulseq { get; }

    /// <summary>So many bytes, which must lie before <paramref name="end"/>.</summary>
    public static byte[] Bytes(FileStream file, long start, int count, long end)
    {
        InputException.ThrowIf(start + count > end, $"The twix file is cut short or damaged: a measurement stops at byte {end:N0}.");
        var bytes = new byte[count];
        file.Position = start;
        file.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Of an adjustment, only the noise scans are taken.</summary>
    public void ReadInto(Scans scans, bool isAdjustment)
    {
        for (long at = firstScan; !isAdjustment || at < end;)
        {
            ReadOnlySpan<byte> header = Bytes(file, at, layout.Flags + 12, end);
            ulong flags = BinaryPrimitives.ReadUInt64LittleEndian(header[layout.Flags..]);
            if ((flags & End) != 0)
                return;
            int samples = BinaryPrimitives.ReadUInt16LittleEndian(header[(layout.Flags + 8)..]);
            int coils = BinaryPrimitives.ReadUInt16LittleEndian(header[(layout.Flags + 10)..]);
            // The length that a scan states is wrong where scans were packed, so it serves only for blocks that hold no samples.
            long start = at, length = (flags & Synchronous) != 0
                ? BinaryPrimitives.ReadUInt32LittleEndian(header) % (1 << LengthBits)
                : layout.ScanHeader + (long)coils * ChannelBytes(samples);
            InputException.ThrowIf(length < header.Length || (coils == 0 && (flags & Synchronous) == 0),
                $"The twix file is damaged: the scan at byte {at:N0} is empty.");
            InputException.ThrowIf((at += length) > end, $"The twix file is cut short or damaged: a measurement stops at byte {end:N0}.");
            Complex[][] Read() => [.. Enumerable.Range(0, coils).Select(coil => Channel(start, coil, samples, (flags & Reversed) != 0))];
            if ((flags & (Synchronous | NoShot)) != 0 || (flags & (Reference | ReferenceAndImage | Noise)) == Reference)
                continue;
            if ((flags & Noise) != 0 && (!isAdjustment || DwellS > 0))
                scans.AddNoise(coils, samples, isAdjustment ? DwellS : null, Read);
            else if (!isAdjustment)
                scans.AddShot(coils, samples, Read);
        }
    }

    [GeneratedRegex(@"alDwellTime\[0\]\s{0,64}=\s{0,64}([0-9]{1,12})")]
    private static partial Regex DwellNs();

    [GeneratedRegex("""tSequenceVariant">\s{0,64}\{\s{0,64}"([0-9a-fA-F]{32})["]""")]
    private static partial Regex Hash();

    [GeneratedRegex(@"tSequenceFileName\s{0,64}=[^\n]{0,200}(?i:pulseq)")]
    private static partial Regex PulseqInterpreter();

    private int ChannelBytes(int samples) => layout.ChannelHeader + SampleBytes * samples;

    private Complex[] Channel(long scan, int coil, int samples, bool reversed)
    {
        long start = scan + layout.ScanHeader + (long)coil * ChannelBytes(samples) + layout.ChannelHeader;
        Complex[] points = new BinaryNumbers('f', 4, BigEndian: false).ReadPairs(Bytes(file, start, SampleBytes * samples, end));
        if (reversed)
            Array.Reverse(points);
        return points;
    }
}
