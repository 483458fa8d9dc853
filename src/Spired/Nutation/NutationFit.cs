using System.Numerics;
using Spired.Numerics;
using static System.FormattableString;

namespace Spired;

/// <summary>Chooses a grid for a nutation curve, reconstructs on it, and keeps the warnings that bear on a nutation.</summary>
internal sealed class NutationFit
{
    public const int FewestPulses = 4, MostPulses = 4096;

    /// <summary>The grid runs from zero field, since real probes have a long tail, to this multiple of the first estimate.</summary>
    private const double Reach = 1.5;

    /// <summary>A wider grid has more freedom, so it is taken only where it leaves this many times less of the curve.</summary>
    private const double FarCloser = 2;

    /// <summary>Gain and phase wander by this share of the curve's height, which is far above a strong sample's noise.</summary>
    private const double Unsteadiness = 0.003;

    /// <summary>
    /// The longest pulse tells fields apart that differ by half a turn in it. The bounds keep a narrow peak drawn, and the fit quick.
    /// </summary>
    private const int CellsPerTurn = 4, FewestCells = 75, MostCells = 400;

    /// <summary>
    /// The grid is finer than the pulses resolve and reaches zero field on purpose, the sense of rotation does not matter to pulses along
    /// one axis, and there is no design for shots to be missing from.
    /// </summary>
    private static readonly string[] Irrelevant =
    [
        "ill_posed", "weak_at_noise", "edge_pile", "suits_grid_points_only", "outside_grid", "sense_hidden", "offset_sign_open",
        "spectrum_mirrored", "missing_readings",
    ];

    /// <summary>The warnings that say the fit is bad.</summary>
    private static readonly string[] Misfits = ["misfit", "residual_pattern", "outlier"];

    private readonly Signals signals;
    private readonly NutationOptions options;
    private readonly NutationScan scan;
    private readonly Segment[] pulses;
    private readonly double lineHz, height;

    /// <summary>The factor from the given pulses' fields to those that α counts from.</summary>
    private readonly double nominal;

    public NutationFit(IReadOnlyList<Shot> shots, Signals signals, double lineHz, NutationOptions options)
    {
        (this.signals, this.lineHz, this.options) = (signals, lineHz, options);
        signals.CheckAgainst(new Design(new Problem(new Grid([0], [lineHz]), new PulseLimits(1, 1)), shots));
        height = signals.Readings.Max(reading => reading.Value.Magnitude);
        InputException.ThrowIf(height == 0, $"Every signal is zero.");
        Complex Sensed(Complex value) => options.Reconstruction.Conjugate ? Complex.Conjugate(value) : value;
        scan = new NutationScan([.. signals.Readings.Select(each => (shots[each.ShotIndex].Segments[0], Sensed(each.Value) / height))],
            options.Reconstruction.MirrorOffsets ? -lineHz : lineHz, signals.RealOnly);
        nominal = options.Pulses is null ? Digits.Rounded(scan.Scale, 3) : 1;
        pulses = [.. shots.Select(shot => shot.Segments[0]).Select(pulse => pulse with { UxHz = nominal * pulse.UxHz })];
    }

    public NutationResult Run(
        IEnumerable<Warning> reading, Engine? engine, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        (Design Design, ReconstructionResult Result) FitUpTo(double top)
        {
            Design design = DesignUpTo(Math.Min(top, scan.Highest));
            return (design, Reconstructor.Run(design, signals,
                options.Reconstruction with { Solver = Solver.Regularized, Calibrate = true }, engine, progress, cancellation));
        }
        var fit = FitUpTo(Reach * scan.Scale);
        // A surface coil's fields have no one peak to centre the grid on, and may reach as high as the steps can show.
        if (MayMisfit(fit.Result) && Reach * scan.Scale < scan.Highest && FitUpTo(scan.Highest) is var wide
            && FarCloser * wide.Result.Noise < fit.Result.Noise && !UsesAliases(wide.Result))
            fit = wide;
        return Describe(fit.Design, fit.Result, reading);
    }

    /// <summary>Where the noise is not known, a misfit passes for it.</summary>
    private bool MayMisfit(ReconstructionResult result) =>
        result.ResidualRms > Unsteadiness * height
        && (result.NoiseSource == NoiseSource.Estimated || result.WarningDetails.Any(warning => Misfits.Contains(warning.Code)));

    /// <summary>
    /// Whether the solver widened its grid past the highest field that the steps show. A spin there gives minus the signal of its mirror
    /// image below, so with such spins any curve at all can be fitted.
    /// </summary>
    private bool UsesAliases(ReconstructionResult result)
    {
        const double MostMass = 0.02;
        return result.Fine!.Probability.Where((_, point) => nominal * (1 + result.Fine.Grid.Alpha[point]) > scan.Highest).Sum() > MostMass;
    }

    private Design DesignUpTo(double top)
    {
        int cells = (int)Math.Clamp(CellsPerTurn * top * scan.LargestArea, FewestCells, MostCells);
        var grid = new Grid(Enumerable.Range(0, cells).Select(cell => top / nominal * (cell + 0.5) / cells - 1), [lineHz]);
        var limits = new PulseLimits(pulses.Max(pulse => pulse.FieldHz), pulses.Max(pulse => pulse.DurationS), AmplitudeBound.Disc);
        return new Design(new Problem(grid, limits), pulses.Select(pulse => new Shot([pulse])));
    }

    private NutationResult Describe(Design design, ReconstructionResult result, IEnumerable<Warning> reading)
    {
        double centre = scan.Scale / nominal;
        var figures = new FieldFigures(result, centre, scan.Scale * scan.LargestArea);
        Segment[] played = [.. signals.Readings.Select(each => pulses[each.ShotIndex])];
        double[] fieldsHz = [.. played.Where(each => each.DurationS > 0).Select(each => each.FieldHz)];
        double nominalDeg = 360 * played.Max(each => each.FieldHz * each.DurationS);
        IEnumerable<Warning> undetermined = Undetermined(nominalDeg * Math.Max(figures.Field.Mode.Value, figures.Field.Median.Value));
        return new NutationResult
        {
            Design = design,
            Signals = signals,
            Reconstruction = result,
            // Pulses at several phases are typed to a few digits.
            NominalHz = fieldsHz.Min() > (1 - 1e-4) * fieldsHz.Max() ? fieldsHz[0] : null,
            RelativeField = figures.Field,
            Ratio450 = figures.Ratio(lobe: 1),
            Ratio810 = figures.Ratio(lobe: 2),
            LargestAngleDeg = nominalDeg * figures.Field.Mode.Value,
            Warnings = [.. reading.Concat(CurveSlips.In(pulses, signals)).Concat(undetermined).Concat(FitWarnings(result))
                .Select(warning => ForNutation(warning, centre * fieldsHz.Max())).OfType<Warning>()],
        };
    }

    /// <summary>The solver's warnings, with a misfit told in the terms of a nutation.</summary>
    private IEnumerable<Warning> FitWarnings(ReconstructionResult result)
    {
        double share = result.ResidualRms / height;
        string misfit = Invariant($"The fit misses the curve by {100 * share:G2}% of its height, and that is not noise alone. ")
            + "Too short a recovery delay, a line that is broad beside the field, or an unsteady instrument do this. "
            + "The intervals allow for it only as if it were noise.";
        if (UsesAliases(result))
        {
            yield return new Warning("steps_too_long", "The curve fits only with fields that turn by more than 180° from one pulse to "
                + "the next, and those cannot be told from weaker ones. Use shorter steps, and a line that is narrow beside the field.");
        }
        foreach (Warning warning in result.WarningDetails)
        {
            bool namesACause = Effect.All.Any(effect => warning.Figures.ContainsKey(effect.Key));
            if (namesACause || !Misfits.Contains(warning.Code))
                yield return warning;
            else if (share > Unsteadiness)
                yield return warning.Code == "outlier" ? warning : warning.Reworded(misfit);
        }
    }

    private IEnumerable<Warning> Undetermined(double angleDeg)
    {
        // The spread shows only in how the curve fades from one extreme to the next, and the second is at 270°.
        const double LeastAngleDeg = 270;
        if (scan.Rival is { } rival)
        {
            yield return new Warning("field_ambiguous", Invariant($"A field {rival / scan.Scale:G2} times as strong fits about as well. ")
                + "Record a series that starts near zero and goes past 450°, in steps of 90° or less.", ("ratio", rival / scan.Scale));
        }
        else if (angleDeg < LeastAngleDeg)
        {
            yield return new Warning("short_nutation", Invariant($"The longest pulse turns the spins by only {angleDeg:F0}°, which says ")
                + "little of the field's spread. Record a series that goes past 450°.", ("angle_deg", angleDeg));
        }
    }

    private Warning? ForNutation(Warning warning, double fieldHz)
    {
        // A line this share of the field away nutates 0.1% faster, and may as well count as the same one.
        const double Harmless = 0.05;
        return warning.Code switch
        {
            "neighbour_line" => Math.Abs(warning.Figures["line_hz"] - lineHz) < Harmless * fieldHz ? null
                : new Warning("second_line", Invariant($"A second line, at {warning.Figures["line_hz"]:+0;-0} Hz, gets into the curve. ")
                    + "It nutates faster, being further off resonance, and so widens the distribution.",
                    ("line_hz", warning.Figures["line_hz"])),
            "narrow_peak" => warning.Reworded("The peak is narrower than the grid resolves, so its width is only an upper limit."),
            "fewer_fids" when options.Pulses is null => null,
            "missing_readings" when options.Pulses is not null => warning,
            _ => Irrelevant.Contains(warning.Code) ? null : warning,
        };
    }
}
