using static System.FormattableString;

namespace Spired.Reduction;

/// <summary>Holds what an experiment says of its shots against the design. Where they differ, the experiment is right.</summary>
internal static class PlayedShots
{
    /// <summary>Lists are typed to a few digits, and a smaller share of a pulse's area is below what any fit resolves.</summary>
    private const double Negligible = 1e-3;

    public static IEnumerable<Warning> CheckCount(Fids fids, Design design)
    {
        int shots = design.Shots.Length, last = fids.Rows.Max(fid => fid.Shot) + 1;
        InputException.ThrowIf(last > shots && last == fids.Count,
            $"The signals do not match the design: the experiment has {fids.Count} FIDs, and the design has {shots} shots.");
        InputException.ThrowIf(last > shots,
            $"The signals do not match the design: the experiment has an FID for shot {last}, and the design has {shots} shots.");
        string source = fids.Source ?? "The experiment";
        int planned = fids.Planned.Count(shot => shot < shots);
        (string, double)[] figures = [("fids", fids.Count), ("shots", shots)];
        if (fids.Count < planned)
        {
            return [new Warning("aborted_run", Invariant(
                $"{source} holds data for only {fids.Count} of the {planned} shots, as after an aborted run. The others count as missing."),
                figures)];
        }
        return planned == shots ? [] : [new Warning("fewer_fids",
            Invariant($"{source} is complete with {fids.Count} FIDs, but the design has {shots} shots. The others count as missing. ")
            + "Check that this is the experiment's design, and that no part of the experiment was left out.", figures)];
    }

    /// <summary>The design with each pulse stretched to its recorded length, and scaled to its recorded amplitude.</summary>
    public static Design Of(Fids fids, Design design, List<Warning> warnings)
    {
        double[] stretch = Ratios(fids, design, fid => fid.PulseS, shot => shot.DurationS);
        double[] scale = Ratios(fids, design, fid => fid.PulseAmplitude, shot => shot.Segments.Max(segment => segment.FieldHz));
        // A list of powers has no calibration, so only its ratios count.
        double usual = scale.Where(double.IsFinite).DefaultIfEmpty(1).Order().ElementAt(scale.Count(double.IsFinite) / 2);
        stretch = Array.ConvertAll(stretch, ratio => double.IsFinite(ratio) ? ratio : 1);
        scale = Array.ConvertAll(scale, ratio => double.IsFinite(ratio / usual) ? ratio / usual : 1);
        warnings.AddRange(Differing("pulse_lengths_differ", "lengths", fids.PulseLengthsName, stretch));
        warnings.AddRange(Differing("pulse_powers_differ", "amplitudes", fids.PulseAmplitudesName, scale));
        if (stretch.Concat(scale).All(ratio => Math.Abs(ratio - 1) < 1e-9))
            return design;
        return new Design(design.Problem, design.Shots.Select((shot, i) => new Shot(
            shot.Segments.Select(part => new Segment(scale[i] * part.UxHz, scale[i] * part.UyHz, stretch[i] * part.DurationS)),
            shot.ReadoutS)));
    }

    /// <summary>Recorded over designed for each shot, or NaN where either is unknown.</summary>
    private static double[] Ratios(Fids fids, Design design, Func<Fid, double?> recorded, Func<Shot, double> designed)
    {
        double[] ratios = [.. design.Shots.Select(_ => double.NaN)];
        foreach (Fid fid in fids.Rows)
            ratios[fid.Shot] = recorded(fid) / designed(design.Shots[fid.Shot]) ?? double.NaN;
        return ratios;
    }

    private static IEnumerable<Warning> Differing(string code, string what, string? list, double[] ratios)
    {
        var (shot, ratio) = ratios.Index().MaxBy(pair => Math.Abs(pair.Item - 1));
        return Math.Abs(ratio - 1) <= Negligible ? [] : [new Warning(code,
            Invariant($"The pulse {what} in the experiment's {list} differ from those given: shot {shot + 1} has {ratio:G4} ")
            + $"times the given value. The recorded {what} are used. Check that the pulses given are this experiment's.",
            ("shot", shot + 1), ("ratio", ratio))];
    }
}
