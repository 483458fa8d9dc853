using System.Text.Json;
using Spired.Formats;
using Spired.Kernels;

namespace Spired.Cli;

/// <summary><c>spired devices</c>: what this machine can compute on, and whether it computes correctly.</summary>
internal static class DevicesCommand
{
    private static readonly Setting<bool> Check = new("check", Kinds.Switch,
        "Run each kernel on each usable device against the CPU, and print errors and rates. Exits with 1 if one fails");

    private static readonly Setting<Backend> Only = CommonSettings.Backend with
    {
        Help = "Only this back end's devices, of which one must be usable. auto lists all",
    };

    public static Verb Verb { get; } = new("devices", "List the CPU and GPUs, and check their kernels", Run)
    {
        Details = "Says why a device is unusable, and gives the numbers that --device takes.",
        Settings = [Check, Only, CommonSettings.Threads, .. CommonSettings.Printed],
        Examples = ["spired devices", "spired devices --check --backend cuda"],
    };

    /// <summary>Reports on the devices of these back ends.</summary>
    public static void Report(Invocation call, IEnumerable<DeviceInfo[]> backends, int threads)
    {
        List<Entry> entries = [];
        foreach (DeviceInfo[] devices in backends)
        {
            int usable = 0;
            entries.AddRange(devices.Select(device => new Entry(device, device.Problem is null ? usable++ : null)));
        }
        if (call.Arguments.Get(Check))
            entries = entries.ConvertAll(entry => entry.Number is null ? entry : Checked(call, entry));

        int payingPoints = AutoChoice.PayingPoints(threads);
        call.Print(json => WriteJson(json, entries, payingPoints), text => WriteText(text, entries, payingPoints));
        if (entries.FindAll(entry => entry.Failure is not null) is [_, ..] failed)
            throw new FailureException(string.Join(" ", failed.Select(entry => $"{entry.Device.Name} failed the check: {entry.Failure}.")));
    }

    private static void Run(Invocation call)
    {
        var workers = new Workers(call.Arguments.Find(CommonSettings.Threads) ?? Environment.ProcessorCount);
        Backend only = call.Arguments.Get(Only);
        Report(call, only == Backend.Auto
            ? Enum.GetValues<Backend>().Where(backend => backend != Backend.Auto).Select(backend => Devices.Of(backend, workers))
            : [Devices.Required(Devices.Of(only, workers))], workers.Threads);
    }

    /// <summary>A device that throws is a result too, and the others are still to be checked.</summary>
    private static Entry Checked(Invocation call, Entry entry)
    {
        call.Note($"Checking {entry.Device.Name}");
        List<KernelCheck> checks = [];
        try
        {
            using IDevice device = entry.Device.Open();
            foreach (KernelCheck check in DeviceCheck.Full(device))
            {
                checks.Add(check);
                call.Cancellation.ThrowIfCancellationRequested();
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return entry with { Checks = checks, Failure = error.Message.TrimEnd('.') };
        }
        string[] wrong = [.. checks.Where(check => !check.Passed).Select(check => check.Kernel)];
        return entry with { Checks = checks, Failure = wrong is [] ? null : $"wrong results from {string.Join("; ", wrong)}" };
    }

    private static void WriteText(TextWriter text, List<Entry> entries, int payingPoints)
    {
        text.WriteTable(entries.Select(entry => (string[])
        [
            entry.Device.Backend, TextTable.Figure(entry.Number), entry.Device.Hardware ?? "-",
            entry.Device.MemoryBytes is long bytes ? $"{TextTable.Figure(bytes / 1e9)} GB" : "-",
            entry.Device.Problem is { } problem ? $"unusable, {problem}" : entry.Device.IsGpu ? "usable, a GPU" : "usable, not a GPU",
        ]).Prepend(["Back end", "Device", "Hardware", "Memory", "Status"]));
        text.WriteLine($"\nauto takes a usable GPU that passes a quick check from {payingPoints} grid points on, and otherwise the CPU.");

        foreach (Entry entry in entries.Where(entry => entry.Checks is not null))
        {
            text.WriteLine($"\n{entry.Device.Name}: {(entry.Failure is null ? "passed" : "FAILED")}");
            text.WriteTable(entry.Checks!.Select(check => (string[])
            [
                $"  {check.Kernel}", TextTable.Figure(check.Error, 2), $"{TextTable.Figure(check.Rate / 1e6)} million {check.Unit}/s",
                check.Passed ? "" : $"FAILED: above {TextTable.Figure(KernelCheck.Tolerance)}",
            ]).Prepend(["  Kernel", "Error", "Rate"]));
        }
    }

    private static void WriteJson(Utf8JsonWriter json, List<Entry> entries, int payingPoints)
    {
        json.WriteNumber("auto_gpu_from_points", payingPoints);
        json.WriteStartArray("devices");
        foreach (Entry entry in entries)
        {
            json.WriteStartObject();
            json.WriteString("backend", entry.Device.Backend);
            json.WriteNumberOrNull("device", entry.Number);
            json.WriteString("hardware", entry.Device.Hardware);
            json.WriteBoolean("gpu", entry.Device.IsGpu);
            json.WriteNumberOrNull("memory_bytes", entry.Device.MemoryBytes);
            json.WriteBoolean("usable", entry.Device.Problem is null);
            json.WriteString("problem", entry.Device.Problem);
            if (entry.Checks is not null)
                WriteJson(json, entry.Checks, entry.Failure);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteJson(Utf8JsonWriter json, List<KernelCheck> checks, string? failure)
    {
        json.WriteBoolean("passed", failure is null);
        json.WriteString("failure", failure);
        json.WriteStartArray("kernels");
        foreach (KernelCheck check in checks)
        {
            json.WriteStartObject();
            json.WriteString("kernel", check.Kernel);
            json.WriteNumberOrNull("relative_error", check.Error);
            json.WriteNumberOrNull($"{check.Unit}_per_s", check.Rate);
            json.WriteBoolean("passed", check.Passed);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    /// <summary>A device with its number for --device, if it is usable, and the outcome of its check, if it had one.</summary>
    private sealed record Entry(DeviceInfo Device, int? Number, List<KernelCheck>? Checks = null, string? Failure = null);
}
