namespace Spired.Cli;

/// <summary>The flags that mend what the library says of designs.</summary>
internal static class DesignHints
{
    public static string? For(Warning warning) => warning.Code switch
    {
        _ => null,
    };
}
