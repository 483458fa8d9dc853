using System.Numerics;

namespace Spired.Formats;

/// <summary>A TopSpin experiment: a folder with the parameters in acqus, and the FIDs in ser or fid.</summary>
internal sealed class BrukerReader : IRawDataReader
{
    /// <summary>ParaVision may leave an acqus beside its own parameters, which does not tell how its coils and scans are stored.</summary>
    public bool Recognizes(RawDataPath path, RawDataOptions options) =>
        path.IsFolderOr("ser", "fid", "acqus") && path.Has("acqus") && !(path.Has("acqp") && path.Has("method"));

    public Experiment Read(RawDataPath path, RawDataOptions options)
    {
        var acqus = ParameterFile.Read(path["acqus"]);
        var acquisition = Acquisition.Read(acqus);
        Complex[][] rows = SerialFile.Read(path, acquisition);
        var lists = new BrukerLists(path, acqus);
        ProgramName? name = ProgramName.Find(acqus.Text("PULPROG")) ?? ProgramName.Find(lists.Program ?? "");
        int[] order = lists.Order(rows.Length);
        // An exported program steps through no list, so any in its folder is left over from another.
        var (lengthsName, lengthS) = name is null ? lists.PulseLengths() : default;
        Func<int, double>? amplitude = name is null ? lists.PulseAmplitudes() : null;
        int start = name?.FirstShot - 1 ?? 0;
        Fid Row(int shot, Complex[] points) =>
            new(start + shot, [points]) { PulseS = lengthS?.Invoke(shot), PulseAmplitude = amplitude?.Invoke(shot) };
        var fids = new Fids([.. order.Zip(rows, Row).OrderBy(fid => fid.Shot)], options.DwellS ?? 1 / acquisition.RateHz)
        {
            Format = "Bruker",
            DeadTimeS = acquisition.DeadTimeS,
            FilterDelayPoints = acquisition.DelayPoints,
            // The points up to the filter delay, and the one after it, are still on the rising edge.
            FirstPoint = (int)Math.Ceiling(acquisition.DelayPoints) + 1,
            SettlingPoints = 0,
            PulseLengthsName = lengthsName,
            PulseAmplitudesName = "valist",
        };
        InputException.ThrowIf(fids.Rows[^1].Shot >= name?.LastShot,
            $"The pulse program {name} plays {name?.LastShot - start} shots, but there are {fids.Count} FIDs. Check TD in acqu2s.");

        double? Setting(string parameter) => acqus.Find(parameter, _ => true, "a number");
        return new Experiment(fids with { Warnings = [.. OtherDesign(path, name, options.Design)] })
        {
            KnowsItsShots = name is not null,
            // Whole numbers are stored divided by 2^NC, and scans add up.
            Unit = Math.Pow(2, acqus.Find("NC", power => Math.Abs(power) < 200, "a power of two") ?? 0) / Math.Max(1, Setting("NS") ?? 1),
            Settings = [("RG", Setting("RG")), ("NS", Setting("NS")), ("SFO1", Setting("SFO1"))],
        };
    }

    /// <summary>A design that was extended after its export still begins with the exported shots.</summary>
    private static IEnumerable<Warning> OtherDesign(RawDataPath path, ProgramName? name, Design? design)
    {
        if (name is null || design is null
            || Enumerable.Range(name.LastShot, Math.Max(0, design.Shots.Length - name.LastShot + 1)).Reverse()
            .Any(count => ExportRecord.FingerprintOf(design.Shots.Take(count)) == name.Fingerprint))
            return [];
        return [new Warning("other_design", $"{path.Folder} was recorded with the export of another design: its pulse program has the "
            + $"fingerprint {name.Fingerprint}, and this design {ExportRecord.FingerprintOf(design.Shots)}. "
            + "Use that export's played design.")];
    }
}
