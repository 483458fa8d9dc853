using System.Text;
using System.Text.Json;
using Spired.Formats;

namespace Spired.Cli;

/// <summary>One run of a command: what it was asked, and the ways in which it may speak.</summary>
internal sealed class Invocation(Arguments arguments, Terminal terminal, CancellationToken cancellation)
{
    private readonly List<Warning> warnings = [];

    public Arguments Arguments => arguments;

    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    public bool IsQuiet => arguments.Get(CommonSettings.Quiet);

    /// <summary>The warnings so far, as they were printed.</summary>
    public IReadOnlyList<Warning> WarningDetails => warnings;

    public IReadOnlyList<string> Warnings => [.. warnings.Select(warning => warning.Message)];

    /// <summary>Something that puts a result in doubt. It is printed even with --quiet, with the flag that mends it.</summary>
    public void Warn(params IEnumerable<Warning> several)
    {
        foreach (Warning warning in several.Select(FlagAdvice.AddTo))
        {
            warnings.Add(warning);
            terminal.Error.WriteLine($"warning: {warning.Message}");
        }
    }

    /// <summary>The warnings so far and their codes, into an open object.</summary>
    public void WriteWarnings(Utf8JsonWriter json)
    {
        json.WriteStrings("warnings", Warnings);
        json.WriteStrings("warning_codes", warnings.Select(warning => warning.Code));
    }

    /// <summary>A remark on standard error, unless --quiet.</summary>
    public void Note(string note)
    {
        if (!IsQuiet)
            terminal.Error.WriteLine(note);
    }

    /// <summary>Ends a command: with --json one object and nothing else, with --quiet nothing, and otherwise the text.</summary>
    /// <param name="members">Writes the object's members.</param>
    /// <param name="text">Writes the same for a person.</param>
    public void Print(Action<Utf8JsonWriter> members, Action<TextWriter> text)
    {
        if (arguments.Get(CommonSettings.Json))
            PrintJson(members);
        else if (!IsQuiet)
            text(terminal.Out);
    }

    /// <summary>Shows progress as --display and --quiet ask. Dispose of it before printing anything else.</summary>
    public ProgressDisplay Progress() => new(terminal, IsQuiet ? Display.Off : arguments.Get(CommonSettings.Display));

    public T WithProgress<T>(Func<IProgress<ProgressUpdate>, T> work)
    {
        using ProgressDisplay progress = Progress();
        return work(progress);
    }

    /// <summary>Opens the back end that --backend, --device and --threads ask for. Where there was a choice, says which.</summary>
    public Engine OpenEngine(int gridPoints)
    {
        var engine = Engine.Open(CommonSettings.EngineOptions(arguments), gridPoints);
        if (engine.HadChoice)
            Note($"Back end: {engine.Name}; {engine.Reason}");
        return engine;
    }

    private void PrintJson(Action<Utf8JsonWriter> members)
    {
        var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, JsonOutput.Layout))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }
        terminal.Out.WriteLine(Encoding.UTF8.GetString(bytes.ToArray()));
    }
}
