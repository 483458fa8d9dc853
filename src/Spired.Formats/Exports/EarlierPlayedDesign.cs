using static System.FormattableString;

namespace Spired.Formats;

/// <summary>A played design that an export is about to replace. Data may have been recorded with it, so it is kept.</summary>
internal sealed record EarlierPlayedDesign(string Path, string KeptPath, byte[] Content)
{
    public Warning[] Warnings =>
    [
        new("played_design_replaced", $"{Path} held a different played design, from an earlier export, and that one is kept as {KeptPath}. "
            + "Reconstruct whatever is recorded with the earlier export with the kept file."),
    ];

    /// <summary>Null where there is no file, or where its design would reconstruct the same data in the same way.</summary>
    public static EarlierPlayedDesign? InTheWayOf(Rendering rendering)
    {
        string path = rendering.PlayedPath;
        if (!File.Exists(path))
            return null;
        string name;
        try
        {
            Design earlier = DesignFile.Read(path).Design;
            if (AreAlike(earlier, rendering.Played) && Reading(ExportRecord.Read(path)) == Reading(rendering.Record))
                return null;
            name = ExportRecord.FingerprintOf(earlier.Shots);
        }
        catch (InputException)
        {
            name = "unreadable";
        }
        byte[] content = InputFile.Reading(path, () => File.ReadAllBytes(path));
        string keptPath = Enumerable.Range(1, int.MaxValue)
            .Select(copy => System.IO.Path.ChangeExtension(path, copy == 1 ? $".{name}.json" : Invariant($".{name}-{copy}.json")))
            .First(free => !System.IO.Path.Exists(free) || (File.Exists(free) && File.ReadAllBytes(free).SequenceEqual(content)));
        return new EarlierPlayedDesign(path, keptPath, content);
    }

    public void Keep() => AtomicFile.Write(KeptPath, stream => stream.Write(Content));

    private static bool AreAlike(Design one, Design other) =>
        ExportRecord.FingerprintOf(one.Shots) == ExportRecord.FingerprintOf(other.Shots)
        && one.Problem.Grid.Alpha.SequenceEqual(other.Problem.Grid.Alpha)
        && one.Problem.Grid.OffsetHz.SequenceEqual(other.Problem.Grid.OffsetHz)
        && one.Problem.Relaxation == other.Problem.Relaxation;

    /// <summary>The part of a record that raw data are read by.</summary>
    private static (bool, bool, AdcTiming?) Reading(ExportRecord? record) =>
        (record?.Conjugate ?? false, record?.MirrorOffsets ?? false, record?.Adc);
}
