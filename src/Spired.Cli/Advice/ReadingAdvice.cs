namespace Spired.Cli;

/// <summary>The flags that mend what the library says of the reading of signals.</summary>
internal static class ReadingAdvice
{
    public static string? For(Warning warning) => warning.Code switch
    {
        _ => null,
    };
}
