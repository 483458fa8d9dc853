namespace Spired.Cli;

/// <summary>The flags that mend what the library says of studies and devices.</summary>
internal static class StudyAdvice
{
    public static string? For(Warning warning) => warning.Code switch
    {
        "study_folder_taken" => "Give another folder with -o.",
        "device_retired" or "cell_moved" => "`spired devices --check` tests the device.",
        _ => null,
    };
}
