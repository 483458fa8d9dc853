using Spired.Formats;

namespace Spired.Cli;

/// <summary>The settings that several commands share: the hardware, the seed, the output and how arrays are read.</summary>
internal static class CommonSettings
{
    public const string Computing = "Computing", Printing = "Output", Arrays = "Array files (.mat, .npy)";

    public static readonly Setting<Backend> Backend = new("backend", Kinds.Choice<Backend>("auto", "cpu", "cuda", "opencl", "ilgpu-cpu"),
        "Where the kernels run. For a large job, auto takes a GPU that passes a numerical check and wins a brief timing")
    { Group = Computing, Default = "auto" };

    public static readonly Setting<int> Device = new("device", Kinds.Count(least: 0), "Which of the back end's usable devices, from 0")
    { Group = Computing, Default = "0" };

    public static readonly Setting<int> Threads = new("threads", Kinds.Count(), "The most CPU threads. Results do not depend on it")
    { Group = Computing, Otherwise = "all", Sample = "4" };

    public static readonly Setting<long> Seed =
        new("seed", Kinds.Seed, "The same seed gives the same result") { Group = Computing, Default = "1" };

    public static readonly Setting<bool> Json = new("json", Kinds.Switch, "Print the summary as JSON, and nothing else on standard output")
    { Group = Printing };

    public static readonly Setting<bool> Quiet =
        new("quiet", Kinds.Switch, "Print only warnings and errors") { Group = Printing, Alias = "-q" };

    public static readonly Setting<Display> Display = new("display", Kinds.Choice<Display>("auto", "off", "iter", "iter-detailed"),
        "Progress on standard error: a bar on a terminal, none, a line per step, or a line with each step's figures")
    { Group = Printing, Default = "auto", KnownAs = ["Display_GRA", "verbose", "progress"] };

    public static readonly Setting<string> Variable = new("variable", Kinds.Text("NAME"), "The variable to take from a .mat file")
    { Group = Arrays, Otherwise = "P_star for a truth, signals for signals, or else the only one", Sample = "P_star", KnownAs = ["var"] };

    public static readonly Setting<VectorOrder> Order = new("vector-order", Kinds.Choice<VectorOrder>("alpha-first", "offset-first"),
        "Which axis a vector of K values runs through first. Of an alpha x offset matrix, MATLAB's P(:) is alpha-first and NumPy's "
        + "P.ravel() is offset-first")
    { Group = Arrays, Default = "alpha-first", KnownAs = ["order"] };

    /// <summary>What a command takes that opens an engine.</summary>
    public static IReadOnlyList<Setting> Hardware { get; } = [Backend, Device, Threads];

    /// <summary>What every command takes.</summary>
    public static IReadOnlyList<Setting> Printed { get; } = [Json, Quiet];

    /// <summary>-o, which is required where it has no default.</summary>
    public static Setting<string> Output(string hint, string help, string? byDefault = null) =>
        new("output", Kinds.Path(hint), help) { Alias = "-o", Group = Printing, Default = byDefault, KnownAs = ["out"] };

    public static EngineOptions EngineOptions(Arguments arguments) =>
        new() { Backend = arguments.Get(Backend), Device = arguments.Get(Device), Threads = arguments.Find(Threads) };

    public static ArraySelection Selection(Arguments arguments, Setting<string>? variable = null) =>
        new(arguments.Find(variable ?? Variable), arguments.Get(Order));
}
