using System.Numerics;

namespace Spired.Formats;

/// <summary>FIDs in a .npy or .mat file, as shots × samples or shots × coils × samples.</summary>
internal sealed class FidArrayReader : IRawDataReader
{
    /// <summary>An array holds FIDs if the user gives their dwell time, or if it has too many values for an export's readings.</summary>
    public bool Recognizes(RawDataPath path, RawDataOptions options) => ArrayFile.StartsAsOne(path.Head) && (options.DwellS is not null
        || (options is { Export.Adc: not null, Design: { } design } && Load(path, options) is { Imaginary: not null } array
            && array.Real.Length > design.Readings));

    public Experiment Read(RawDataPath path, RawDataOptions options)
    {
        NumericArray array = Load(path, options);
        int[] extents = array.Extents;
        InputException.ThrowIf(array.Imaginary is null || array.Real.Length == 0 || extents.Length is < 1 or > 3,
            $"{array.Description} holds no FIDs. They must be complex, as shots x samples or shots x coils x samples.");
        // A scanner's samples may come as one long vector, in the order played.
        if (extents is [var all] && options.Export?.Adc?.Samples is { } each && all % each == 0)
            extents = [all / each, each];
        int samples = extents[^1], coils = extents.Length == 3 ? extents[1] : 1, shots = array.Real.Length / (coils * samples);
        int? designed = options.Design?.Shots.Length;
        InputException.ThrowIf(shots > designed && samples == designed,
            $"{array.Description} has its {designed} shots last. Transpose it, so that each shot is a row.");
        Limits.Check(shots, Limits.Fids, "FIDs in the array");
        Limits.Check(coils, Limits.Coils, "coils in the array");
        Complex[] Points(int start) => [.. Enumerable.Range(start, samples).Select(i => new Complex(array.Real[i], array.Imaginary[i]))];
        Fid Row(int shot) => new(shot, [.. Enumerable.Range(0, coils).Select(coil => Points((shot * coils + coil) * samples))]);
        Fid[] rows = [.. Enumerable.Range(0, shots).Select(Row)];
        Fids fids = ExportedTiming.Apply(rows, ownDwellS: null, options) with { Format = "array" };
        return new Experiment(designed is null && shots > samples ? fids with { Warnings = [Transposed(path, shots, samples)] } : fids);
    }

    /// <summary>Without a design, only its shape shows which way round an array lies.</summary>
    private static Warning Transposed(RawDataPath path, int shots, int samples) => new("array_transposed",
        $"{path.Given} was read as {shots} FIDs of only {samples} points. If each of its columns is an FID, transpose it.",
        ("fids", shots), ("points", samples));

    private static NumericArray Load(RawDataPath path, RawDataOptions options) =>
        ArrayFile.Parse(InputFile.Bytes(path.Given, Limits.ArrayBytes),
            new WantedArray(options.Variable, "fids", Limits.ArrayPoints) { OwnName = "signals" })!;
}
