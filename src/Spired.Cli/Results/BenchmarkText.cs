using System.Runtime.InteropServices;
using System.Text.Json;
using Spired.Formats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>A device's benchmark, with all that a reader elsewhere needs to make sense of it.</summary>
internal sealed class BenchmarkText(ComputeDevice device, DeviceBenchmark benchmark)
{
    /// <summary>The CPU that the manual's estimates compare with.</summary>
    private const int ManualCores = 16;

    private readonly string cpu = ComputeDevice.List(Backend.Cpu)[0].Name;

    private double? OverManualCores => benchmark.Speedup * benchmark.Threads / ManualCores;

    public void Write(TextWriter text)
    {
        text.WriteLine("\nPlease send the lines below to Spired's maintainers.\n");
        text.WriteLine($"Spired {DesignSummary.ProgramVersion} on {RuntimeInformation.OSDescription}");
        text.WriteLine($"{device.Name} against {benchmark.Threads} thread(s) of {cpu}");
        text.WriteTable(
        [
            ["Method", "K", "Cells", "Timed on the device", "Device (s)", "Its host (s)", "CPU (s)"],
            ["start-up", "", "", "", Figure(benchmark.StartSeconds), "", ""],
            .. benchmark.Parts.Select(part => (string[])
            [
                part.Method.Name(), $"{part.GridPoints}", $"{part.Cells}", $"{part.CellsTimed}",
                Figure(part.DeviceSeconds, absent: "too slow"), Figure(part.HostSeconds), Figure(part.CpuSeconds),
            ]),
        ]);
        text.WriteLine("Times are for all the cells, scaled up from those that were timed. The host works beside the device.");
        text.WriteLine(benchmark.Speedup is double speedup
            ? $"The device is {Figure(speedup)} times as fast as this CPU, and {Figure(OverManualCores)} times as fast as "
                + $"{ManualCores} such threads would be."
            : "The device is too slow to time on the whole study. Keep to the CPU.");
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject("benchmark");
        json.WriteString("program_version", DesignSummary.ProgramVersion);
        json.WriteString("system", RuntimeInformation.OSDescription);
        json.WriteString("device", device.Name);
        json.WriteString("cpu", cpu);
        json.WriteNumber("threads", benchmark.Threads);
        json.WriteNumber("start_s", benchmark.StartSeconds);
        json.WriteNumberOrNull("speedup", benchmark.Speedup);
        json.WriteNumberOrNull("speedup_over_16_threads", OverManualCores);
        json.WriteStartArray("parts");
        foreach (BenchmarkPart part in benchmark.Parts)
        {
            json.WriteStartObject();
            json.WriteString("method", part.Method.Name());
            json.WriteNumber("grid_points", part.GridPoints);
            json.WriteNumber("cells", part.Cells);
            json.WriteNumber("cells_timed", part.CellsTimed);
            json.WriteNumberOrNull("device_s", part.DeviceSeconds);
            json.WriteNumberOrNull("host_s", part.HostSeconds);
            json.WriteNumberOrNull("cpu_s", part.CpuSeconds);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
