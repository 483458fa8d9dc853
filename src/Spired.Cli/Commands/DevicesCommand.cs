using System.Text.Json;
using Spired.Formats;

namespace Spired.Cli;

/// <summary><c>spired devices</c>: what this machine can compute on, whether it computes correctly, and how fast.</summary>
internal static class DevicesCommand
{
    private static readonly Setting<bool> Check = new("check", Kinds.Switch,
        "Run each kernel on each usable device against the CPU, and print errors and rates. Exits with 1 if one fails");

    private static readonly Setting<bool> Benchmark = new("benchmark", Kinds.Switch,
        "Check a GPU, and then time it against the CPU on a study of 240 cells. It takes about a minute");

    private static readonly Setting<Backend> Only = CommonSettings.Backend with
    {
        Help = "Only this back end's devices, of which one must be usable. auto lists all",
    };

    private static readonly Setting<int> Timed = CommonSettings.Device with { Help = "Which usable device --benchmark times, from 0" };

    public static Verb Verb { get; } = new("devices", "List the CPU and GPUs, check their kernels, and time them", Run)
    {
        Details = "Says why a device is unusable, and gives the numbers that --device takes.",
        Settings = [Check, Benchmark, Only, Timed, CommonSettings.Threads, .. CommonSettings.Printed],
        Examples = ["spired devices", "spired devices --check --backend cuda", "spired devices --benchmark"],
    };

    /// <summary>Reports on these devices.</summary>
    public static void Report(Invocation call, IReadOnlyList<ComputeDevice> devices, int threads)
    {
        ComputeDevice? timed = call.Arguments.Get(Benchmark) ? ToTime(call.Arguments, devices) : null;
        Dictionary<ComputeDevice, DeviceReport> reports = [];
        foreach (ComputeDevice device in devices.Where(device => device == timed || (call.Arguments.Get(Check) && device.Problem is null)))
        {
            call.Note($"Checking {device.Name}");
            reports[device] = device.Check(call.Cancellation);
        }
        BenchmarkText? benchmark = null;
        if (timed is not null && reports[timed].Failure is null)
        {
            call.Note($"Timing {timed.Name} against {threads} CPU thread(s), for about a minute");
            benchmark = new BenchmarkText(timed, timed.Benchmark(call.Cancellation));
        }

        call.Print(
            json =>
            {
                WriteJson(json, devices, reports, threads);
                benchmark?.Write(json);
            },
            text =>
            {
                WriteText(text, devices, reports, threads);
                benchmark?.Write(text);
            });
        string[] failures = [.. reports.Where(pair => pair.Value.Failure is not null)
            .Select(pair => $"{pair.Key.Name} failed the check: {pair.Value.Failure}.")];
        if (failures.Length > 0)
            throw new FailureException(string.Join(" ", failures));
    }

    private static void Run(Invocation call)
    {
        if (!call.Arguments.Get(Benchmark))
            call.Arguments.RefuseFlags([Timed], "needs --benchmark");
        int threads = call.Arguments.Find(CommonSettings.Threads) ?? Environment.ProcessorCount;
        Report(call, ComputeDevice.List(call.Arguments.Get(Only), threads), threads);
    }

    /// <summary>The first real GPU of that number, or any device of a back end that was named.</summary>
    private static ComputeDevice ToTime(Arguments arguments, IReadOnlyList<ComputeDevice> devices) =>
        devices.FirstOrDefault(device => device.Number == arguments.Get(Timed) && (device.IsGpu || arguments.Get(Only) != Backend.Auto))
        ?? throw new InputException($"--benchmark finds no usable GPU with the number {arguments.Get(Timed)}. `spired devices` lists "
            + "what there is, and --backend names a device that is not a GPU.");

    private static void WriteText(
        TextWriter text, IReadOnlyList<ComputeDevice> devices, Dictionary<ComputeDevice, DeviceReport> reports, int threads)
    {
        text.WriteTable(devices.Select(device => (string[])
        [
            device.BackendName, TextTable.Figure(device.Number), device.Hardware ?? "-",
            device.MemoryBytes is long bytes ? $"{TextTable.Figure(bytes / 1e9)} GB" : "-",
            device.Problem is { } problem ? $"unusable, {problem}" : device.IsGpu ? "usable, a GPU" : "usable, not a GPU",
        ]).Prepend(["Back end", "Device", "Hardware", "Memory", "Status"]));
        if (devices.Any(device => device is { IsGpu: true, Problem: null }))
        {
            text.WriteLine($"\nauto checks and times a GPU for a long sweep, and for one design from {Engine.GpuFromPoints(threads)} "
                + "grid points on.");
        }

        foreach (var (device, report) in reports)
        {
            text.WriteLine($"\n{device.Name}: {(report.Failure is null ? "passed" : "FAILED")}");
            text.WriteTable(report.Kernels.Select(kernel => (string[])
            [
                $"  {kernel.Kernel}", TextTable.Figure(kernel.Error, 2), $"{TextTable.Figure(kernel.Rate / 1e6)} million {kernel.Unit}/s",
                kernel.Passed ? "" : "FAILED",
            ]).Prepend(["  Kernel", "Error", "Rate"]));
        }
    }

    private static void WriteJson(
        Utf8JsonWriter json, IReadOnlyList<ComputeDevice> devices, Dictionary<ComputeDevice, DeviceReport> reports, int threads)
    {
        json.WriteNumber("auto_gpu_from_points", Engine.GpuFromPoints(threads));
        json.WriteStartArray("devices");
        foreach (ComputeDevice device in devices)
        {
            json.WriteStartObject();
            json.WriteString("backend", device.BackendName);
            json.WriteNumberOrNull("device", device.Number);
            json.WriteString("hardware", device.Hardware);
            json.WriteBoolean("gpu", device.IsGpu);
            json.WriteNumberOrNull("memory_bytes", device.MemoryBytes);
            json.WriteBoolean("usable", device.Problem is null);
            json.WriteString("problem", device.Problem);
            if (reports.TryGetValue(device, out DeviceReport? report))
                WriteJson(json, report);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteJson(Utf8JsonWriter json, DeviceReport report)
    {
        json.WriteBoolean("passed", report.Failure is null);
        json.WriteString("failure", report.Failure);
        json.WriteStartArray("kernels");
        foreach (KernelResult kernel in report.Kernels)
        {
            json.WriteStartObject();
            json.WriteString("kernel", kernel.Kernel);
            json.WriteNumberOrNull("relative_error", kernel.Error);
            json.WriteNumberOrNull($"{kernel.Unit}_per_s", kernel.Rate);
            json.WriteBoolean("passed", kernel.Passed);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
