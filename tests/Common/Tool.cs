using System.Diagnostics;

namespace Spired.Testing;

/// <summary>Another program, run as a process of its own. One that is still running is ended with the test.</summary>
internal sealed class Tool : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Task<string> output, error;

    public Tool(string program, IEnumerable<string> words, (string Name, string Value)[]? environment = null, string? folder = null)
    {
        var start = new ProcessStartInfo(program, words) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.WorkingDirectory = folder;
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        Process = Process.Start(start)!;
        (output, error) = (Process.StandardOutput.ReadToEndAsync(), Process.StandardError.ReadToEndAsync());
    }

    public Process Process { get; }

    /// <summary>Runs a program, which must succeed.</summary>
    public static (string Out, string Error) Run(
        string program, IEnumerable<string> words, (string Name, string Value)[]? environment = null, string? folder = null)
    {
        using var tool = new Tool(program, words, environment, folder);
        var (code, output, error) = tool.Wait();
        Assert.True(code == 0, $"{program} ended with {code}: {error}");
        return (output, error);
    }

    /// <summary>Waits until something has come about.</summary>
    public static void Until(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
            Assert.True(clock.Elapsed < Patience, "What the test waited for did not happen.");
    }

    public (int Code, string Out, string Error) Wait()
    {
        Assert.True(Process.WaitForExit(Patience), $"{Process.StartInfo.FileName} did not end.");
        return (Process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        if (!Process.HasExited)
            Process.Kill(entireProcessTree: true);
        Process.Dispose();
    }
}
