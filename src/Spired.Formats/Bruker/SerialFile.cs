using System.Numerics;

namespace Spired.Formats;

/// <summary>The FIDs in an experiment's ser or fid file, a row each.</summary>
internal static class SerialFile
{
    /// <summary>Each FID starts at a multiple of this many bytes.</summary>
    private const int Block = 1024;

    /// <summary>FIDs that are too long to hold are read only in part, but never to fewer points than this.</summary>
    private const int FewestPoints = 4096;

    /// <summary>A count beyond this in acqu2s, with no data to bear it out, is a slip.</summary>
    private const int MostPlanned = 1 << 15;

    /// <summary>A row for each FID that the experiment set out to record. Those that it did not reach are empty.</summary>
    public static Complex[][] Read(RawDataPath experiment, Acquisition acquisition)
    {
        string path = experiment[experiment.Has("ser") ? "ser" : "fid"];
        InputException.ThrowIf(!File.Exists(path), $"The experiment has neither a ser nor a fid file, so it holds no data.");
        double? declared = experiment.Has("ser") ? DeclaredRows(experiment) : null;
        return InputFile.Reading(path, () =>
        {
            using FileStream file = InputFile.Open(path);
            long length = 2L * acquisition.Points * acquisition.Numbers.Size, stride = (length + Block - 1) / Block * Block;
            // Programs other than TopSpin may write no padding.
            if (file.Length % stride != 0 && file.Length == declared * length)
                stride = length;
            long stored = (file.Length + stride - length) / stride, rows = (long)Math.Min(stored, declared ?? stored);
            Limits.Check(stored, Limits.Fids, "FIDs in the file");
            InputException.ThrowIf(stored == 0,
                $"The file has {file.Length:N0} bytes, but TD and DTYPA in acqus make one FID {length:N0}.");
            bool wholeRows = file.Length % stride == 0 || file.Length % stride == length;
            InputException.ThrowIf(!wholeRows && !(stored < declared),
                $"The file's {file.Length:N0} bytes are no whole number of FIDs, which TD and DTYPA in acqus make {stride:N0} bytes each.");
            int points = (int)Math.Min(acquisition.Points, Math.Max(FewestPoints, Limits.ExperimentPoints / rows));
            Limits.Check((double)rows * points, Limits.ExperimentPoints, "points to read from the FIDs");

            Complex[] Row(int row) => ReadRow(file, row * stride, points, acquisition.Numbers);
            InputException.ThrowIf(stored > rows && Row((int)rows).Length > 0,
                $"The file goes on after the {rows} FIDs that acqu2s declares. Check its TD, and TD and DTYPA in acqus.");
            // Stopping a run may shorten either the file or the count in acqu2s. The other still tells what was planned.
            int planned = (int)Math.Max(stored, Math.Min(declared ?? 0, MostPlanned));
            return Enumerable.Range(0, planned).Select(row => row < rows ? Row(row) : []).ToArray();
        });
    }

    private static double? DeclaredRows(RawDataPath experiment)
    {
        double? rows = null;
        for (int dimension = 2; experiment[$"acqu{dimension}s"] is var path && File.Exists(path); dimension++)
            rows = (rows ?? 1) * ParameterFile.Read(path).Number("TD", td => td >= 1 && double.IsInteger(td), "a count of FIDs");
        return rows;
    }

    // TopSpin fills the whole file with zeros before it records anything.
    private static Complex[] ReadRow(FileStream file, long start, int count, BinaryNumbers numbers)
    {
        var bytes = new byte[2 * count * numbers.Size];
        file.Position = start;
        file.ReadExactly(bytes);
        if (!bytes.AsSpan().ContainsAnyExcept((byte)0))
            return [];
        Complex[] points = numbers.ReadPairs(bytes);
        InputException.ThrowIf(!Array.TrueForAll(points, point => point.Magnitude < 1e100)
            || Array.TrueForAll(points, point => point.Magnitude < 1e-100),
            $"The FID at byte {start:N0} holds values that no receiver gives. Check BYTORDA and DTYPA in acqus.");
        return points;
    }
}
