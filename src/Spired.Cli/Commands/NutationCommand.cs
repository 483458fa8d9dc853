namespace Spired.Cli;

/// <summary>spired nutation: the distribution of the RF field, from a series of pulse lengths.</summary>
internal static class NutationCommand
{
    public static Verb Verb { get; } = new("nutation", "Find the distribution of the RF field from a nutation experiment",
        _ => throw new FailureException("This command is not written yet."))
    { Settings = [.. CommonSettings.Printed], Examples = ["spired nutation --json"] };
}
