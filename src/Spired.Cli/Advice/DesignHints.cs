namespace Spired.Cli;

/// <summary>The flags that mend what the library says of designs.</summary>
internal static class DesignHints
{
    public static string? For(Warning warning) => warning.Code switch
    {
        "suits_grid_points_only" => "Use --lab, or --noise SIGMA --refine 3.",
        "constant_pulses" => "Add --segments 4.",
        "constant_pulses_of_method" => "Use --method optimal --segments 4.",
        "method_falls_short" => "Use --method optimal.",
        "noise_assumed" => "Give it with --noise.",
        "target_missed" => "The limit on shots is --shots.",
        _ => null,
    };
}
