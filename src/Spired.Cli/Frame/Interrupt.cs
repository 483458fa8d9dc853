using System.Runtime.InteropServices;

namespace Spired.Cli;

/// <summary>Turns Ctrl-C and a scheduler's SIGTERM into cancellation, so that a command can save what it has.</summary>
internal sealed class Interrupt : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupt() =>
        registrations =
            [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    // Files are written whole or not at all, so a command that is slow to notice can be ended anywhere.
    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        bool again = source.IsCancellationRequested;
        Task.Delay(again ? TimeSpan.Zero : Patience).ContinueWith(_ => Environment.Exit(Application.Interrupted), TaskScheduler.Default);
        source.Cancel();
    }
}
