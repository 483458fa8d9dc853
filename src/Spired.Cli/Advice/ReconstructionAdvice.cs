namespace Spired.Cli;

/// <summary>The flags that mend what the library says of simulations and reconstructions.</summary>
internal static class ReconstructionAdvice
{
    public static string? For(Warning warning) => warning.Code switch
    {
        "wrong_signs" => Signs(warning.Figures),
        "offset_sign_open" => "If they rise, add --mirror-offsets. If they fall, --keep-offsets silences this warning.",
        "sense_hidden" => "--mirror-offsets reverses them, and --keep-offsets says that they are right.",
        "uncalibrated" or "effects_need_calibration" => "Use --calibrate.",
        "misfit" or "unfitted_effect" when Effect.All.FirstOrDefault(effect => warning.Figures.ContainsKey(effect.Key)) is { } effect =>
            $"--calibrate fits it, unless --instrument leaves out {effect.Name}.",
        "misfit" when warning.Figures.ContainsKey("grid_points_only") => "For a real sample use --solver regularized.",
        "no_distribution" => "Use --solver regularized.",
        "ill_posed" or "weak_at_noise" => "spired inspect says what to change.",
        "not_converged" => "Raise --max-iterations.",
        _ => null,
    };

    private static string Signs(IReadOnlyDictionary<string, double> figures)
    {
        bool Is(string name) => figures.GetValueOrDefault(name) > 0;
        if (Is("exported"))
            return $"Use {ExportedSigns.Flags((Is("conjugate"), Is("mirror_offsets")))}.";
        string Flags(bool wanted) => string.Join(' ', from name in (string[])["conjugate", "mirror_offsets"]
                                                      where Is(name) == wanted && Is("was_" + name) != wanted
                                                      select "--" + name.Replace('_', '-'));
        return (Flags(wanted: true), Flags(wanted: false)) switch
        {
            ("--conjugate", "") when !Is("mirror_offsets") =>
                "Use --conjugate. If it is the transmitter's phase that is reversed, add --mirror-offsets.",
            (var added, "") => $"Use {added}.",
            ("", var dropped) => $"Leave out {dropped}.",
            var (added, dropped) => $"Use {added} in place of {dropped}.",
        };
    }
}
