using static System.FormattableString;

namespace Spired.Formats;

/// <summary>
/// A folder for TopSpin: pulse programs with their shapes, a set-up sheet, and lists for a program of the user's own. The raster is by
/// default the finest of 1, 2, 5, 10 µs and so on at which no shape has over 16,384 points. Its figures are recovery_s, experiments,
/// reference_hz, peak_hz, peak_w, mean_w and duty_cycle.
/// </summary>
public sealed record BrukerExport : DesignExport
{
    /// <summary>A console's waveform memory is finite, so the raster is chosen to stay within this unless the user names one.</summary>
    private const int UsualPoints = 16_384;

    private const long MaxPoints = 50_000_000;

    private const double UsualRasterS = 1e-6;

    /// <summary>The delay after each shot, in seconds, or null for five times T1, and 5 s where the design has no T1.</summary>
    public double? RecoveryS { get; init; }

    /// <summary>The probe's calibration, or null where it is not known. The pulse program takes the console's own in any case.</summary>
    public PowerCalibration? Calibration { get; init; }

    /// <summary>Consoles time their pulses more finely, but this is a multiple of every such clock's step.</summary>
    internal override double FinestRasterS => 1e-7;

    internal override Rendering Render(Design design, string path)
    {
        double rasterS = RasterS ?? UsualRaster(design);
        // The whole FID is recorded, so the readings stay where they are.
        Design played = Raster.WithReadoutOf(design, Raster.Round(design, rasterS));
        BrukerShot[] shots = BrukerShot.All(ForInstrument(played), rasterS);
        double points = shots.Sum(shot => (double)shot.Pulse.Points);
        InputException.ThrowIf(points > MaxPoints,
            $"On a raster of {rasterS} s the shapes need {points:N0} points, and the limit is {MaxPoints:N0}. Give a coarser raster.");

        var recovery = Recovery.For(design.Problem, RecoveryS);
        var power = new PowerBudget(played, Calibration, recovery.Seconds);
        PulseProgram[] programs = [.. PulseProgram.Split(shots, ExportRecord.FingerprintOf(played.Shots), recovery.Seconds)];
        Warning[] warnings = [.. power.Warnings, .. recovery.Warnings, .. LongShapes(shots)];
        return new Rendering(played, Path.Combine(path, "played.json"), rasterS, Record("bruker"),
        [
            ExportFile.OfLines(Path.Combine(path, "setup.txt"), SetupSheet.Lines(played, programs, power, warnings)),
            .. programs.SelectMany(program => ForConsole(program, Path.Combine(path, "lists"))),
            .. ForOwnProgram(shots, power, recovery.Seconds, path),
        ])
        {
            Warnings = warnings,
            Figures =
            [
                ("recovery_s", recovery.Seconds), ("experiments", programs.Length), ("reference_hz", power.ReferenceHz),
                ("peak_hz", power.PeakHz), ("peak_w", power.PeakW), ("mean_w", power.MeanW), ("duty_cycle", power.DutyCycle),
            ],
        };
    }

    private static double UsualRaster(Design design) => Raster.RoundValues().First(rasterS => rasterS >= UsualRasterS
        && (2.5 * rasterS > design.Problem.Limits.MaxDurationS
            || BrukerShot.All(Raster.Round(design, rasterS), rasterS).All(shot => shot.Pulse.Points <= UsualPoints)));

    private static Warning[] LongShapes(BrukerShot[] shots) => shots.Max(shot => shot.Pulse.Points) is > UsualPoints and var points
        ? [new Warning("shape_too_long", Invariant($"The longest shape has {points} points, which a console may have no room for."),
            ("points", points))]
        : [];

    /// <summary>
    /// Laid out as TopSpin's own folder of lists. All experiments on a console share that folder, so these names carry the fingerprint.
    /// </summary>
    private static IEnumerable<ExportFile> ForConsole(PulseProgram program, string lists) =>
    [
        ExportFile.OfLines(Path.Combine(lists, "pp", "user", program.Name.ToString()), program.Lines()),
        ExportFile.OfLines(Path.Combine(lists, "mac", "user", program.Name.ToString()), program.Macro()),
        .. program.Shaped.Select(shot => ShapeFile.Of(shot, Path.Combine(lists, "wave", "user", program.ShapeName(shot)))),
    ];

    private static IEnumerable<ExportFile> ForOwnProgram(BrukerShot[] shots, PowerBudget power, double recoveryS, string folder)
    {
        ExportFile List(string name, IEnumerable<string> lines) => ExportFile.OfLines(Path.Combine(folder, name), lines);
        return
        [
            .. shots.Select(shot => ShapeFile.Of(shot, Path.Combine(folder, shot.Name))),
            List("splist", shots.Select(shot => shot.Name)),
            List("vplist", shots.Select(shot => PulseProgram.Microseconds(shot.DurationS))),
            List("valist", shots.Select(shot => Invariant($"{power.AttenuationDb(shot.Pulse.PeakHz):0.0#########}")).Prepend("dB")),
            List("vdlist", shots.Select(_ => Invariant($"{recoveryS:0.#########}s"))),
            new ExportFile(Path.Combine(folder, "shots.csv"), path => CsvWriter.Write(path,
                ["shot", "shape", "points", "duration_s", "amplitude_hz", "attenuation_db", "power_w"], shots.Select(object?[] (shot) =>
                [
                    shot.Number, shot.Name, Math.Max(1, shot.Pulse.Points), shot.DurationS, shot.Pulse.PeakHz,
                    power.AttenuationDb(shot.Pulse.PeakHz), power.Watts(shot.Pulse.PeakHz),
                ]))),
        ];
    }
}
