namespace Spired.Cli;

/// <summary>Says how far a study is: a bar on a terminal, and otherwise a line for each cell.</summary>
internal sealed class StudyDisplay : IProgress<StudyProgress>, IDisposable
{
    private const int BarSteps = 10_000;

    private readonly Invocation call;
    private readonly ProgressDisplay bar;
    private readonly bool listsCells;

    public StudyDisplay(Invocation call)
    {
        Display display = call.IsQuiet ? Display.Off : call.Arguments.Get(CommonSettings.Display);
        bool hasBar = display == Display.Auto && call.Terminal.IsInteractive;
        (this.call, listsCells) = (call, display != Display.Off && !hasBar);
        bar = new ProgressDisplay(call.Terminal, hasBar ? Display.Auto : Display.Off);
    }

    public void Report(StudyProgress value)
    {
        bar.Report(new ProgressUpdate($"{value.Finished} of {value.Total} designs", (int)(BarSteps * value.Share), BarSteps));
        if (value.Note is { } note)
            call.Note(note);
        if (value.Warning is { } warning)
            call.Warn(warning);
        if (value.Result is { } result && listsCells)
        {
            string left = value.Finished == value.Total ? "" : $"; about {Duration(value.Left)} left";
            string outcome = result.Status == CellStatus.Done ? "done" : "failed";
            call.Note($"[{value.Finished}/{value.Total}] {result.Cell.Name} {outcome}{left}");
        }
    }

    public void Dispose() => bar.Dispose();

    private static string Duration(TimeSpan time) => time switch
    {
        { TotalSeconds: < 100 } => $"{Math.Ceiling(time.TotalSeconds)} s",
        { TotalMinutes: < 100 } => $"{time.TotalMinutes:0} min",
        _ => $"{time.TotalHours:0.#} h",
    };
}
