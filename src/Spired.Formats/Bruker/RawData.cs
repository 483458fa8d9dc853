using System.Numerics;

namespace Spired.Formats;

/// <summary>The FIDs in an experiment's fid or ser file, a row each.</summary>
internal static class RawData
{
    /// <summary>Each FID starts at a multiple of this many bytes.</summary>
    private const int Block = 1024;

    /// <summary>The leading points of each shot's FID, or null for a shot that was not recorded.</summary>
    public static Complex[]?[] Read(string folder, Acquisition acquisition, int shots, int points, List<string> warnings)
    {
        string ser = Path.Combine(folder, "ser"), path = File.Exists(ser) ? ser : Path.Combine(folder, "fid");
        InputException.ThrowIf(!File.Exists(path), $"The experiment has neither a ser nor a fid file, so it holds no data.");
        double? declared = path == ser ? DeclaredRows(folder) : null;
        Limits.Check((double)shots * points, Limits.ExperimentPoints, "points to read from the FIDs");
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

            Complex[]? Row(long row) => ReadRow(file, row * stride, points, acquisition.Numbers);
            InputException.ThrowIf(rows > shots && Row(shots) is not null,
                $"The signals do not match the design: the experiment has {rows} FIDs, and the design has {shots} shots.");
            InputException.ThrowIf(rows >= shots && stored > rows && Row(rows) is not null,
                $"The file goes on after the {rows} FIDs that acqu2s declares. Check its TD, and TD and DTYPA in acqus.");
            Complex[]?[] fids = [.. Enumerable.Range(0, shots).Select(shot => shot < rows ? Row(shot) : null)];
            int recorded = fids.Count(fid => fid is not null);
            InputException.ThrowIf(recorded == 0, $"The FIDs hold nothing but zeros.");
            if (recorded < shots)
                warnings.Add(
                    $"{path} holds data for only {recorded} of the {shots} shots, as after an aborted run. The others count as missing.");
            return fids;
        });
    }

    private static double? DeclaredRows(string folder)
    {
        double? rows = null;
        for (int dimension = 2; Path.Combine(folder, $"acqu{dimension}s") is var path && File.Exists(path); dimension++)
            rows = (rows ?? 1) * ParameterFile.Read(path).Number("TD", td => td >= 1 && double.IsInteger(td), "a count of FIDs");
        return rows;
    }

    // TopSpin fills the whole file with zeros before it records anything.
    private static Complex[]? ReadRow(FileStream file, long start, int points, BinaryNumbers numbers)
    {
        var bytes = new byte[2 * points * numbers.Size];
        file.Position = start;
        file.ReadExactly(bytes);
        if (!bytes.AsSpan().ContainsAnyExcept((byte)0))
            return null;
        double[] parts = numbers.ReadAll(bytes);
        InputException.ThrowIf(!Array.TrueForAll(parts, part => Math.Abs(part) < 1e100)
            || Array.TrueForAll(parts, part => Math.Abs(part) < 1e-100),
            $"The FID at byte {start:N0} holds values that no receiver gives. Check BYTORDA and DTYPA in acqus.");
        return [.. Enumerable.Range(0, points).Select(point => new Complex(parts[2 * point], parts[2 * point + 1]))];
    }
}
