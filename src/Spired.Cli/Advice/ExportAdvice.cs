namespace Spired.Cli;

/// <summary>The flags that mend what the library says of exports.</summary>
internal static class ExportAdvice
{
    public static string? For(Warning warning) => warning.Code switch
    {
        _ => null,
    };
}
