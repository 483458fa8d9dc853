namespace Spired.Cli;

/// <summary>The flags that mend what the library says of simulations and reconstructions.</summary>
internal static class ReconstructionAdvice
{
    public static string? For(Warning warning) => warning.Code switch
    {
        _ => null,
    };
}
