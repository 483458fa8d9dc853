using System.Buffers.Binary;
using System.Numerics;

namespace Spired.Formats;

/// <summary>A Varian or Agilent folder. Its file fid is a header, then blocks of big-endian FIDs, each with a header of its own.</summary>
internal sealed class VarianReader : IRawDataReader
{
    private const int FileHeaderBytes = 32, BlockHeaderBytes = 28, IsSpectrum = 0x2, IsFloat = 0x8;

    public bool Recognizes(RawDataPath path, RawDataOptions options) => path.IsFolderOr("fid", "procpar") && path.Has("procpar");

    public Experiment Read(RawDataPath path, RawDataOptions options)
    {
        var procpar = new Procpar(path["procpar"]);
        double? rateHz = procpar.Find("sw");
        InputException.ThrowIf(!(rateHz > 0), $"{path["procpar"]}: The sampling rate sw is missing, or is not positive.");
        InputException.ThrowIf(!path.Has("fid"), $"The experiment has no fid file, so it holds no data.");
        Fid[] rows = InputFile.Reading(path["fid"], () => ReadRows(path["fid"], procpar.Find("np")));

        string? stepped = procpar.Arrayed.Where(procpar.IsPulseWidth).ToArray() is [var one] ? one : null;
        double[] widthsUs = stepped is null ? [] : procpar.Numbers(stepped);
        InputException.ThrowIf(stepped is not null && (widthsUs.Length < rows.Length || widthsUs.Any(width => width < 0)),
            $"{path["procpar"]}: The arrayed pulse width needs a value of zero or more for each of the {rows.Length} FIDs.");
        if (stepped is not null)
            rows = [.. rows.Select(row => row with { PulseS = widthsUs[row.Shot] / 1e6 })];
        // The receiver opens rof2 after the pulse and samples alfa later. A direct digital receiver moves the FID back by ddrtc.
        double deadUs = (procpar.Find("rof2") ?? 0) + (procpar.Find("alfa") ?? 0) - (procpar.Find("ddrtc") ?? 0);
        return new Experiment(new Fids(rows, options.DwellS ?? 1 / rateHz!.Value)
        {
            Format = "Varian",
            DeadTimeS = deadUs / 1e6,
            Planned = [.. Enumerable.Range(0, Math.Max(rows.Length, widthsUs.Length))],
            PulseLengthsName = "arrayed pulse width",
        });
    }

    private static Fid[] ReadRows(string path, double? statedValues)
    {
        using FileStream file = InputFile.Open(path);
        InputException.ThrowIf(file.Length < FileHeaderBytes, $"The file is cut short in its header.");
        var header = new byte[FileHeaderBytes];
        file.ReadExactly(header);
        long Word(int place) => BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4 * place));
        var (blocks, traces, values, size, blockBytes, blockHeaders) = (Word(0), Word(1), Word(2), Word(3), Word(5), Word(7));
        int status = BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(26));
        Limits.Check((double)blocks * traces, Limits.Fids, "FIDs in the file");
        Limits.Check(values / 2, Limits.FidPoints, "points in an FID");
        Limits.Check((double)blocks * traces * values / 2, Limits.ExperimentPoints, "points in the FIDs");
        InputException.ThrowIf(blocks * traces * values == 0 || values % 2 != 0 || size is not (2 or 4) || blockHeaders == 0
            || blockBytes != traces * values * size + blockHeaders * BlockHeaderBytes,
            $"The file's header is damaged: its sizes do not add up.");
        InputException.ThrowIf(file.Length != FileHeaderBytes + blocks * blockBytes,
            $"The file is cut short or damaged: it has {file.Length:N0} bytes, not {FileHeaderBytes + blocks * blockBytes:N0}.");
        InputException.ThrowIf((status & IsSpectrum) != 0, $"The file holds spectra, not FIDs.");
        InputException.ThrowIf(statedValues is not null && statedValues != values,
            $"Its FIDs have {values} numbers, but np in procpar is {statedValues}.");

        var numbers = new BinaryNumbers((status & IsFloat) != 0 && size == 4 ? 'f' : 'i', (int)size, BigEndian: true);
        var block = new byte[blockBytes];
        List<Fid> rows = [];
        for (double? firstScans = null; rows.Count < blocks * traces;)
        {
            file.ReadExactly(block);
            // A block's sum of scans was halved so many times to fit. All are brought to the first block's number of scans.
            int halvings = BinaryPrimitives.ReadInt16BigEndian(block), scans = BinaryPrimitives.ReadInt32BigEndian(block.AsSpan(8));
            firstScans ??= scans > 0 ? scans : null;
            double scale = Math.ScaleB(scans > 0 ? firstScans!.Value / scans : 1, halvings);
            for (long trace = 0, start = blockHeaders * BlockHeaderBytes; trace < traces; trace++, start += values * size)
            {
                Complex[] points = numbers.ReadPairs(block.AsSpan((int)start, (int)(values * size)));
                rows.Add(new Fid(rows.Count, [Array.ConvertAll(points, point => scale * point)]));
            }
        }
        return [.. rows];
    }
}
