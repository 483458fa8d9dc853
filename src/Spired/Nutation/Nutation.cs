using Spired.Reduction;

namespace Spired;

/// <summary>Finds the distribution of the RF field from a series of ever longer pulses, with neither a grid nor a nominal field.</summary>
public static class Nutation
{
    /// <summary>The field from an experiment's FIDs, one for each pulse.</summary>
    /// <exception cref="InputException">The pulse lengths are unknown or do not match the FIDs, or the FIDs hold no line.</exception>
    public static NutationResult FromFids(
        Fids fids, NutationOptions? options = null, Engine? engine = null, IProgress<ProgressUpdate>? progress = null,
        CancellationToken cancellation = default) => fids.Naming(() =>
    {
        options ??= new NutationOptions();
        var recorded = fids.Rows.ToDictionary(fid => fid.Shot);
        Shot[] pulses = Pulses(options, fids.Planned.Max() + 1, fids.Rows[0].PulseS is null ? null
            : shot => recorded.GetValueOrDefault(shot) is { } fid ? new(fid.PulseAmplitude ?? 1, 0, fid.PulseS ?? 0) : default);

        // A dead time turns every FID by one phase, which the gain absorbs. So the curve is read at the first sound point.
        int first = fids.FirstPoint + fids.SettlingPoints;
        var clean = new CleanFids(fids with { DeadTimeS = (fids.FilterDelayPoints - first) * fids.DwellS }, first);
        bool mirrored = options.Reconstruction.Conjugate ^ options.Reconstruction.MirrorOffsets;
        var (lineHz, bandHz) = FindLine(clean, options, sign: mirrored ? -1 : 1);
        var design = new Design(new Problem(new Grid([0], [lineHz]), new PulseLimits(1, 1)), pulses);
        FidReadings readings = FidReducer.Reduce(clean, design, new FidOptions { BandHz = bandHz, MirroredSpectrum = mirrored });
        return new NutationFit(readings.Design.Shots, readings.Signals, lineHz, options)
            .Run(readings.Warnings, engine, progress, cancellation);
    });

    /// <summary>The field from a curve that was already integrated.</summary>
    /// <exception cref="InputException">The pulse lengths are unknown, or do not match the curve.</exception>
    public static NutationResult FromCurve(
        NutationCurve curve, NutationOptions? options = null, Engine? engine = null, IProgress<ProgressUpdate>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new NutationOptions();
        bool hasLengths = !curve.DurationsS.IsEmpty;
        InputException.ThrowIf(hasLengths && (options.Pulses is not null || options.DurationsS is not null),
            $"The curve holds its own pulse lengths, so no others can be given.");
        Shot[] pulses = Pulses(options, hasLengths ? curve.DurationsS.Length : curve.Signals.Readings[^1].ShotIndex + 1,
            hasLengths ? shot => new Segment(1, 0, curve.DurationsS[shot]) : null);
        return new NutationFit(pulses, curve.Signals, options.LineHz ?? 0, options).Run([], engine, progress, cancellation);
    }

    /// <summary>Where no nominal field is given, it is 1 Hz until the curve has shown a better one.</summary>
    private static Shot[] Pulses(NutationOptions options, int count, Func<int, Segment>? recorded)
    {
        InputException.ThrowIf(options is { Pulses: not null, DurationsS: not null }, $"Give either the pulses or their range of lengths.");
        if (options.Pulses is { } given)
        {
            InputException.ThrowIf(given.Any(shot => shot.Segments.Length > 1),
                $"A nutation's pulses have one segment each. For others, make a design of them and reconstruct with it.");
            return [.. given.Select(shot => new Shot(shot.Segments))];
        }
        InputException.ThrowIf(count > NutationFit.MostPulses,
            $"There are {count:N0} pulses, and the limit is {NutationFit.MostPulses:N0}.");
        Func<int, Segment> pulse = options.DurationsS is var (firstS, lastS)
            ? shot => new Segment(1, 0, firstS + (lastS - firstS) * shot / Math.Max(1, count - 1))
            : recorded ?? throw new InputException("The data do not say how long the pulses were.") { Code = "durations_needed" };
        return [.. Enumerable.Range(0, count).Select(shot => new Shot([pulse(shot)]))];
    }

    private static (double LineHz, double BandHz) FindLine(CleanFids clean, NutationOptions options, int sign)
    {
        // A Lorentzian has 8% of its area beyond this many half widths on either side, and the filter keeps most of that too.
        const double HalfWidths = 8;
        double dwellS = clean.Raw.DwellS, searchHz = options.BandHz ?? FidReducer.SingleOffsetBandHz;
        Band? near = options.LineHz is { } hz
            ? new Band(sign * InputException.Finite(hz, "The line's offset") * dwellS, searchHz * dwellS, 0)
            : null;
        InputException.ThrowIf(Math.Abs(near?.Center ?? 0) > 0.5, $"{options.LineHz} Hz lies outside the recorded ±{0.5 / dwellS:G6} Hz.");
        Line line = clean.Spectra.StrongestLine(near) ?? throw new InputException(near is null
            ? "The FIDs show no line above their noise."
            : FormattableString.Invariant($"The FIDs show no line above their noise within {searchHz / 2} Hz of {options.LineHz} Hz."));
        double bandHz = Math.Min(Math.Max(FidReducer.SingleOffsetBandHz, 2 * HalfWidths * line.HalfWidth / dwellS), 0.25 / dwellS);
        return (sign * line.Frequency / dwellS, options.BandHz ?? bandHz);
    }
}
