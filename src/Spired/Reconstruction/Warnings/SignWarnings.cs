namespace Spired;

/// <summary>Warnings on the instrument's two signs.</summary>
internal sealed class SignWarnings(Measurement measurement, Fit fit)
{
    private readonly ReconstructionOptions options = measurement.Options;

    public Warning? Wrong()
    {
        if (fit.BetterSigns is not { } better)
            return null;
        string conjugation = better.Conjugate ? "conjugated" : "not conjugated";
        string mirror = better.MirrorOffsets ? "mirrored" : "not mirrored";
        string finding = (better.Conjugate != options.Conjugate, better.MirrorOffsets != options.MirrorOffsets) switch
        {
            (true, false) when better.Conjugate =>
                "The conjugated signals fit much better, so the instrument's sense of rotation is probably the opposite of the model's.",
            (true, false) => "The signals fit much better without being conjugated.",
            _ => $"The signals fit much better if they are {conjugation} and their offsets are {mirror}. Either the instrument has those "
                + "signs, or the offset range was given with the wrong sign.",
        };
        return new Warning("wrong_signs", finding,
            ("conjugate", better.Conjugate ? 1 : 0), ("mirror_offsets", better.MirrorOffsets ? 1 : 0),
            ("was_conjugate", options.Conjugate ? 1 : 0), ("was_mirror_offsets", options.MirrorOffsets ? 1 : 0));
    }

    /// <summary>A range on one side of zero settles the sign of the offsets, and a single offset has none to settle.</summary>
    public Warning? Open()
    {
        var offsets = measurement.Design.Problem.Grid.OffsetHz;
        if (offsets[0] >= 0 || offsets[^1] <= 0 || fit.BetterSigns is not null || options.MirrorOffsets || options.OffsetSignIsKnown)
            return null;
        if (options.Calibrate && PulsesShareAnAxis())
        {
            return new Warning("sense_hidden", "These pulses all lie along one axis, so the signals cannot show the instrument's sense of "
                + "rotation. If it is not the one assumed, every offset has the wrong sign.");
        }
        return !options.Conjugate ? null : new Warning("offset_sign_open",
            "The sign of the offsets is open. Signals must be conjugated if the receiver's phase runs the other way, but also if the "
            + "transmitter's does, and then every offset here has the wrong sign. To tell which, repeat the experiment with the carrier "
            + "raised by a known amount: the offsets should fall by as much.");
    }

    /// <summary>The signal of −Δ is then the conjugate of that of Δ but for a phase, which calibration absorbs.</summary>
    private bool PulsesShareAnAxis()
    {
        const double Across = 0.01;
        Segment[] segments = [.. measurement.Measured.Shots.SelectMany(shot => shot.Segments)];
        Segment axis = segments.MaxBy(segment => segment.FieldHz);
        return segments.All(other => Math.Abs(axis.UxHz * other.UyHz - axis.UyHz * other.UxHz) <= Across * axis.FieldHz * axis.FieldHz);
    }
}
