using System.Diagnostics;
using System.Text.Json;

namespace Spired.Bench;

/// <summary>A finished process: its wall time, its peak memory, and the JSON that it printed.</summary>
internal sealed record Outcome(double Seconds, double Gigabytes, JsonElement Output)
{
    public double this[string field] => Output.GetProperty(field).GetDouble();
}

/// <summary>
/// Runs the program and the baselines as whole processes, in a scratch folder. Needs gcc, GNU time and Python with SciPy.
/// </summary>
internal sealed class Programs : IDisposable
{
    private static readonly string Python = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";

    private readonly Dictionary<string, Outcome> paperRuns = [];
    private string? published;

    public Scratch Scratch { get; } = new();

    /// <summary>The program compiled ahead of time, as users install it.</summary>
    private string Published => published ??= Publish();

    public Outcome Spired(string arguments, int repeats = 1, params string[] paths) => Best(repeats,
        [Published, .. arguments.Split(' '), .. paths, "--backend", "cpu", "--json", "--quiet"]);

    /// <summary>The paper's algorithm in NumPy. It is slow, so each command line runs for the first benchmark that wants it.</summary>
    public Outcome Paper(string arguments, int repeats = 1) => paperRuns.TryGetValue(arguments, out Outcome? known)
        ? known
        : paperRuns[arguments] = Best(repeats, [Python, Baseline("paper_numpy.py"), .. arguments.Split(' ')]);

    public double DenseSeconds(string arguments) => Best(1, [Python, Baseline("dense.py"), .. arguments.Split(' ')])["seconds"];

    /// <summary>Compiles a C baseline, and returns the largest value of a rate over a few runs.</summary>
    public double Rate(string source, string flags, string field)
    {
        Run(["gcc", .. flags.Split(' '), Baseline(source), "-lm", "-o", "baseline"]);
        return Enumerable.Range(0, 3).Max(_ => Run([Scratch["baseline"]])[field]);
    }

    public void Dispose() => Scratch.Dispose();

    private static string Baseline(string name) => Path.Combine(Repository.Root, "bench", "baselines", name);

    private string Publish()
    {
        string project = Path.Combine(Repository.Root, "src", "Spired.Cli");
        using var dotnet =
            Process.Start("dotnet", ["publish", project, "--output", Scratch["program"], "--verbosity", "quiet", "--nologo"]);
        dotnet.WaitForExit();
        return dotnet.ExitCode == 0
            ? Scratch["program/Spired.Cli"]
            : throw new InvalidOperationException("The program could not be published.");
    }

    private Outcome Best(int repeats, string[] command) =>
        Enumerable.Range(0, repeats).Select(_ => Run(command)).MinBy(run => run.Seconds)!;

    private Outcome Run(string[] command)
    {
        var start = new ProcessStartInfo("/usr/bin/time", ["--format=%M", "--output=memory", .. command])
        {
            WorkingDirectory = Scratch.Folder,
            RedirectStandardOutput = true,
        };

        // These would hold OpenBLAS to kernels for an older processor.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");

        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"'{string.Join(' ', command)}' ended with code {process.ExitCode}.");
        return new Outcome(seconds, JsonElement.Parse(File.ReadAllText(Scratch["memory"])).GetDouble() * 1024 / 1e9,
            JsonElement.Parse(output.Length > 0 ? output : "{}"));
    }
}
