using Spectre.Console;

namespace Spired.Cli;

/// <summary>How progress is shown. The last three are the levels of the paper's code.</summary>
internal enum Display
{
    /// <summary>A bar on a terminal, and nothing elsewhere.</summary>
    Auto,
    Off,

    /// <summary>A line per step.</summary>
    Iter,

    /// <summary>A line per step, with what the step found.</summary>
    IterDetailed,
}

/// <summary>Progress on standard error. Updates may come from any thread.</summary>
internal sealed class ProgressDisplay : IProgress<ProgressUpdate>, IDisposable
{
    /// <summary>A job shorter than this needs no bar, and is spared the time that loading one takes.</summary>
    private const int DelayMs = 500;

    private const int RefreshMs = 100;

    private readonly Terminal terminal;
    private readonly Display display;
    private readonly ManualResetEventSlim finished = new();
    private readonly Thread? painter;
    private volatile ProgressUpdate? latest;

    public ProgressDisplay(Terminal terminal, Display display)
    {
        (this.terminal, this.display) = (terminal, display);
        if (display != Display.Auto || !terminal.IsInteractive)
            return;
        painter = new Thread(PaintWhenSlow) { IsBackground = true };
        painter.Start();
    }

    public void Report(ProgressUpdate value)
    {
        latest = value;
        if (display is Display.Iter or Display.IterDetailed)
        {
            string detail = display == Display.IterDetailed && value.Detail is not null ? $": {value.Detail}" : "";
            terminal.Error.WriteLine(FormattableString.Invariant($"{value.Stage} {value.Done}/{value.Total}{detail}"));
        }
    }

    public void Dispose()
    {
        finished.Set();
        painter?.Join();
        finished.Dispose();
    }

    private void PaintWhenSlow()
    {
        if (!finished.Wait(DelayMs))
            Paint();
    }

    private void Paint()
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal.Error),
            Interactive = InteractionSupport.Yes,
        });
        console.Progress().AutoClear(true).AutoRefresh(false)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(bars =>
            {
                ProgressTask bar = bars.AddTask("Starting");
                do
                {
                    if (latest is { } update)
                        (bar.Description, bar.MaxValue, bar.Value) = (Markup.Escape(update.Stage), Math.Max(1, update.Total), update.Done);
                    bars.Refresh();
                }
                while (!finished.Wait(RefreshMs));
            });
    }
}
