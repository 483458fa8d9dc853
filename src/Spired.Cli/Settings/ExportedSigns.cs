using Spired.Formats;

namespace Spired.Cli;

/// <summary>
/// The sign flags always describe the instrument. An export that was told of mirrored offsets has reversed the phases in its files,
/// and since m(ux, −uy, Δ) = −conj m(ux, uy, −Δ), that flips both signs of the signals against its played design.
/// </summary>
internal sealed class ExportedSigns(string designPath)
{
    private readonly (bool Conjugate, bool Mirror) told =
        ExportRecord.Read(designPath) is { } record ? (record.Conjugate, record.MirrorOffsets) : default;

    /// <summary>The signs that the signals have. With no flag given, the instrument is as the export was told.</summary>
    public (bool Conjugate, bool Mirror) AgainstPlayedDesign(bool conjugate, bool mirror) =>
        Flipped(conjugate || mirror ? (conjugate, mirror) : told);

    public ReconstructionOptions Apply(Invocation call, ReconstructionOptions options)
    {
        if (told == default)
            return options;
        (bool, bool) given = (options.Conjugate, options.MirrorOffsets);
        bool isStated = options.Conjugate || options.OffsetSignIsKnown;
        if (isStated && given != told)
        {
            call.Warn(new Warning("signs_differ_from_export",
                $"The design was exported with {Flags(told)}. The flags given here describe another instrument, and are followed."));
        }
        else
            call.Note($"The design was exported with {Flags(told)}, which is allowed for once.");
        var (conjugate, mirror) = Flipped(isStated ? given : told);
        return options with { Conjugate = conjugate, MirrorOffsets = mirror, OffsetSignIsKnown = options.OffsetSignIsKnown || told.Mirror };
    }

    /// <summary>Advice on the signals' signs, as advice on the instrument's.</summary>
    public Warning Translate(Warning warning)
    {
        if (warning.Code != "wrong_signs" || told == default)
            return warning;
        var (conjugate, mirror) = Flipped((warning.Figures["conjugate"] > 0, warning.Figures["mirror_offsets"] > 0));
        return new Warning(warning.Code, "The signals fit much better with other signs than were assumed for this instrument.",
            ("conjugate", conjugate ? 1 : 0), ("mirror_offsets", mirror ? 1 : 0), ("exported", 1));
    }

    public static string Flags((bool Conjugate, bool Mirror) signs) => signs switch
    {
        (true, true) => "--conjugate --mirror-offsets",
        (true, false) => "--conjugate",
        (false, true) => "--mirror-offsets",
        (false, false) => "--keep-offsets",
    };

    private (bool Conjugate, bool Mirror) Flipped((bool Conjugate, bool Mirror) signs) =>
        (signs.Conjugate ^ told.Mirror, signs.Mirror ^ told.Mirror);
}
