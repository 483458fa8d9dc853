using System.Text.Json;
using Spired.Kernels;

namespace Spired.Cli.Tests;

public class DevicesTests
{
    [Fact]
    public void Every_back_end_is_listed_with_a_number_or_the_reason_that_it_is_unusable()
    {
        JsonElement[] devices = [.. Outcome.Of("devices", "--json").Succeeded().Json.GetProperty("devices").EnumerateArray()];
        Assert.Equal(["cpu", "cuda", "opencl", "ilgpu-cpu"],
            devices.Select(device => device.GetProperty("backend").GetString()).Distinct());
        Assert.All(devices, device =>
        {
            bool usable = device.GetProperty("usable").GetBoolean();
            Assert.Equal(usable ? JsonValueKind.Number : JsonValueKind.Null, device.GetProperty("device").ValueKind);
            Assert.Equal(usable, device.GetProperty("problem").GetString() is null);
        });
    }

    [Fact]
    public void The_check_gives_each_kernel_an_error_and_a_rate()
    {
        JsonElement cpu = Outcome.Of("devices", "--check", "--backend", "cpu", "--json").Succeeded().Json.GetProperty("devices")[0];
        Assert.True(cpu.GetProperty("passed").GetBoolean());
        Assert.Equal(12, cpu.GetProperty("kernels").GetArrayLength());
        Assert.InRange(cpu.GetProperty("kernels")[0].GetProperty("relative_error").GetDouble(), 0, 1e-13);
        Assert.True(cpu.GetProperty("kernels")[0].GetProperty("rotations_per_s").GetDouble() > 0);
    }

    [Fact]
    public void A_device_that_is_wrong_or_crashes_fails_the_check_and_the_others_are_still_reported()
    {
        using StringWriter output = new(), error = new();
        var call = new Invocation(CommandLine.Parse(["devices", "--check"], output)!, new Terminal(output, error), default);
        DeviceInfo[] devices =
        [
            new("cuda", "Crashing", () => throw new InvalidOperationException("The driver fell over.")),
            DeviceInfo.Missing("cuda", "no doubles"),
            new("cuda", "Wrong", () => new SkewedDevice(double.NaN)),
        ];
        string message = Assert.Throws<FailureException>(() =>
            DevicesCommand.Report(call, ComputeDevice.Of(Backend.Cuda, devices, threads: 1), threads: 1)).Message;
        Assert.Contains("cuda (Crashing) failed the check: The driver fell over.", message);
        Assert.Contains("cuda (Wrong) failed the check: wrong results from response;", message);
        Assert.Matches(@"cuda +1 +Wrong", output.ToString());
        Assert.Contains("unusable, no doubles", output.ToString());
        Assert.Matches("gradient +NaN .* FAILED", output.ToString());
    }

    [Fact]
    public void A_device_that_is_not_there_is_refused_before_any_work()
    {
        using var scratch = new Scratch();
        Outcome.Of(scratch, "design --method gra --backend cuda --device 99 -o @design.json").Refused("cuda");
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void A_benchmark_needs_a_device_to_time()
    {
        Outcome.Of("devices", "--benchmark", "--device", "99").Refused("no usable GPU with the number 99");
        Outcome.Of("devices", "--device", "1").Refused("needs --benchmark");
    }

    [Fact]
    public void A_benchmark_prints_its_parts_and_the_ratio_of_their_sums()
    {
        ComputeDevice device = ComputeDevice.List(Backend.Cpu, threads: 2)[0];
        var benchmark = DeviceBenchmark.Run(Devices.Of(Backend.Cpu, Workers.Single)[0], threads: 2,
            [[.. ReferenceStudy.Jobs(DesignMethod.Gra, 3)], [.. ReferenceStudy.Jobs(DesignMethod.Ogra, 3).Take(5)]], default);
        using var text = new StringWriter();

        new BenchmarkText(device, benchmark).Write(text);

        Assert.Matches(@"gra +9 +60 +\d+ .*\n.*ogra +9 +5 +\d", text.ToString());
        var (gra, ogra) = (benchmark.Parts[0], benchmark.Parts[1]);
        double studyS = ogra.DeviceSeconds!.Value + Math.Max(ogra.HostSeconds!.Value, gra.DeviceSeconds!.Value) + gra.HostSeconds!.Value;
        Assert.Equal((gra.CpuSeconds + ogra.CpuSeconds)!.Value / (benchmark.StartSeconds + studyS), benchmark.Speedup!.Value, 1e-12);
        Assert.Contains($"{TextTable.Figure(benchmark.Speedup / 8)} times as fast as 16", text.ToString());
    }
}
