namespace Spired.Cli;

/// <summary>The flags that mend what the library says of studies and devices.</summary>
internal static class StudyAdvice
{
    public static string? For(Warning warning) => warning.Code switch
    {
        _ => null,
    };
}
