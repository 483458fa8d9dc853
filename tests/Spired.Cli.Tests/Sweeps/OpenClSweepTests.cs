using System.Globalization;
using System.Text.RegularExpressions;
using static Spired.Cli.Tests.Studies;

namespace Spired.Cli.Tests;

/// <summary>What whole sweeps on 10 × 10 points ask of a device, by PoCL's own record of every launch and transfer.</summary>
public sealed class OpenClSweepTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory, InlineData("gra", 150, 0.35e6), InlineData("ogra", 400, 0.7e6)]
    public void Eight_cells_share_their_launches_and_move_little_and_each_comes_out_as_it_would_alone(
        string method, int transfers, double bytesPerCell)
    {
        var one = Sweep($"--method {method} --tf 24 --delta1 0.2 --seed 2", "one");
        var eight = Sweep($"--method {method} --tf 16,24 --delta1 0.2,0.4 --seed 1,2", "eight");

        Assert.InRange(eight.Launches, 100, 2 * one.Launches);
        Assert.InRange(eight.Transfers.Length, 1, transfers);
        Assert.InRange(eight.Transfers.Sum() / 8.0, 1, bytesPerCell);
        string design = Assert.Single(Results(scratch["one"]))["design"];
        Assert.Equal(File.ReadAllText(scratch[$"one/{design}"]), File.ReadAllText(scratch[$"eight/{design}"]));
    }

    private (int Launches, long[] Transfers) Sweep(string lists, string folder)
    {
        Tool.Run(Executable, Outcome.Words(scratch, $"sweep --grid 10x10 {lists} --backend opencl --device {Pocl.Number()} -o @{folder}"),
            [("POCL_TRACING", "text"), ("POCL_TRACING_OPT", scratch["trace"])]);
        Assert.All(Results(scratch[folder]), row => Assert.StartsWith("opencl", row["backend"].TrimStart('"')));
        string trace = File.ReadAllText(scratch["trace"]);
        return (Regex.Count(trace, @"ndrange_kernel \| complete"), [.. Regex.Matches(trace, @"_buffer \| complete .* size=(\d+)")
            .Select(transfer => long.Parse(transfer.Groups[1].Value, CultureInfo.InvariantCulture))]);
    }
}
