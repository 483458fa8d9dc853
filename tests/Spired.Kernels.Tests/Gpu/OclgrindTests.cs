using System.Diagnostics;
using System.Runtime.CompilerServices;
using ILGPU;

namespace Spired.Kernels.Tests;

/// <summary>
/// Oclgrind is an OpenCL driver that reports races and bad accesses. A process has one set of drivers, so it gets its own.
/// </summary>
public class OclgrindTests
{
    private const string Driver = "/usr/lib/oclgrind/liboclgrind-rt-icd.so";

    /// <summary>Enough spins to reach both stages of a fold and a second strip of a tile.</summary>
    [Fact]
    public void Oclgrind_finds_no_race_or_bad_access_in_any_kernel() => UnderOclgrind(
        oclgrind =>
        {
            using var device = new BorrowedDevice(oclgrind, null);
            var problem = new CheckProblem(points: 19, shots: 5, Simd.Group * Candidates.Durations, climbs: 2);
            Assert.All(DeviceCheck.Run(device, problem, timed: false).ToArray(), check => Assert.True(check.Passed, check.ToString()));
            AllKernels.AssertLaunched<FoldRanking>(device.Events);
        },
        findings => Assert.True(findings == "", findings));

    [Fact]
    public void Oclgrind_does_find_a_race_and_a_bad_access() => UnderOclgrind(
        device =>
        {
            DeviceMatrix tooShort = device.Output.Reserve(1, IKernel.MaxGroup - 1);
            device.Queue.LaunchGroups(new Faulty(tooShort.Data), 1, 1);
            device.Queue.Download(tooShort.Data, new Matrix(1, 1));
        },
        findings =>
        {
            Assert.Contains("data race at local memory", findings);
            Assert.Contains("Invalid write of size 8 at global memory", findings);
        });

    /// <summary>Starts the calling test again in a process whose only driver is Oclgrind, where it does the work.</summary>
    private static void UnderOclgrind(Action<GpuDevice> work, Action<string> judge, [CallerMemberName] string test = "")
    {
        if (Environment.GetEnvironmentVariable("OCLGRIND_LOG") is null)
        {
            judge(Findings(test));
            return;
        }
        DeviceInfo found = Assert.Single(GpuCatalog.OpenCL());
        Assert.Contains("Oclgrind", found.Hardware);
        using var device = (GpuDevice)found.Open();
        work(device);
    }

    private static string Findings(string test)
    {
        Require.That(File.Exists(Driver), "Oclgrind");
        using var scratch = new Scratch();
        scratch.Write("oclgrind.icd", Driver);
        string[] arguments = [typeof(OclgrindTests).Assembly.Location, "-method", $"{typeof(OclgrindTests).FullName}.{test}"];
        using var child = Process.Start(new ProcessStartInfo(Require.Program("dotnet"), arguments)
        {
            RedirectStandardOutput = true,
            Environment =
            {
                ["OCL_ICD_VENDORS"] = scratch.Folder,
                ["OCLGRIND_DATA_RACES"] = "1",
                ["OCLGRIND_UNIFORM_WRITES"] = "1",
                ["OCLGRIND_LOG"] = scratch["findings"],
            },
        })!;
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        Assert.True(child.ExitCode == 0 && output.Contains("Total: 1,", StringComparison.Ordinal), output);
        return File.ReadAllText(scratch["findings"]);
    }

    /// <summary>Reads a neighbour's value without a barrier, and writes one past the end.</summary>
    private readonly struct Faulty(ArrayView<double> results) : IKernel
    {
        public void Run(int group)
        {
            ArrayView<double> shared = SharedMemory.Allocate<double>(IKernel.MaxGroup);
            shared[Group.IdxX] = Group.IdxX;
            results[Group.IdxX] = shared[Group.IdxX / 2];
        }
    }
}
