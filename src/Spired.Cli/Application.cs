namespace Spired.Cli;

/// <summary>Where the program prints.</summary>
/// <param name="Out">Results.</param>
/// <param name="Error">Progress, warnings and errors.</param>
/// <param name="IsInteractive">Whether a person is watching <paramref name="Error"/>, so that progress bars are of use.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive = false);

/// <summary>The program: its commands, and how each outcome becomes a message and an exit code.</summary>
internal static class Application
{
    public const int Done = 0, Failed = 1, BadInput = 2, Interrupted = 130;

    /// <summary>The commands, in the order that help lists them.</summary>
    public static IReadOnlyList<Verb> Verbs { get; } =
    [
        RunCommand.Verb,
        DesignCommand.Verb,
        SimulateCommand.Verb,
        ReconstructCommand.Verb,
        NutationCommand.Verb,
        InspectCommand.Verb,
        ExportCommand.Verb,
        SweepCommand.Verb,
        InitCommand.Verb,
        DevicesCommand.Verb,
    ];

    public static int Run(string[] words, Terminal terminal, CancellationToken cancellation = default)
    {
        try
        {
            if (CommandLine.Parse(words, terminal.Out) is { } arguments)
                arguments.Verb.Run(new Invocation(arguments, terminal, cancellation));
            return Done;
        }
        catch (Exception error)
        {
            var (code, message) = Explain(error is AggregateException several ? several.Flatten().InnerExceptions[0] : error);
            terminal.Error.WriteLine(message);
            return code;
        }
    }

    private static (int Code, string Message) Explain(Exception error) => error switch
    {
        InputException refusal => (BadInput, $"error: {FlagAdvice.AddTo(refusal)}"),
        OperationCanceledException => (Interrupted, "Interrupted."),
        FailureException or IOException or UnauthorizedAccessException => (Failed, $"error: {error.Message}"),
        OutOfMemoryException => (Failed, "error: The memory ran out. Use fewer grid points, shots or readings."),
        _ when Environment.GetEnvironmentVariable("SPIRED_DEBUG") == "1" => (Failed, $"error: {error}"),
        _ => (Failed, $"error: {error.Message} ({error.GetType().Name}; set SPIRED_DEBUG=1 to see where it arose)"),
    };
}

/// <summary>A command could not finish, through no fault of its input.</summary>
internal sealed class FailureException(string message) : Exception(message);
