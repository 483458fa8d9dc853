using Spired.Kernels;

namespace Spired;

/// <summary>What <see cref="Backend.Auto"/> takes, and why.</summary>
internal static class AutoChoice
{
    private const string Passed = "it passed a numerical check against the CPU, and the job is large enough to pay for it";

    /// <summary>
    /// Starting ILGPU and compiling the kernels takes over a second. A greedy design takes about K³ rotations, of which a CPU
    /// thread does a billion in that time, so below this not even an infinitely fast GPU would finish first.
    /// </summary>
    public static int PayingPoints(int threads) => (int)Math.Round(1000 * Math.Cbrt(threads));

    /// <summary>The first GPU from this number on that passes the quick check, or null for the CPU.</summary>
    public static (IDevice? Gpu, string Reason) Choose(int gridPoints, int threads, int number, Func<DeviceInfo[]> findGpus)
    {
        if (gridPoints < PayingPoints(threads))
            return (null, $"a GPU would not repay its start-up below {PayingPoints(threads)} grid points");

        DeviceInfo[] gpus = findGpus();
        List<DeviceInfo> refused = [.. gpus.Where(gpu => gpu.Problem is not null)];
        foreach (DeviceInfo gpu in gpus.Where(gpu => gpu.Problem is null).Skip(number))
        {
            var (device, problem) = OpenChecked(gpu);
            if (device is not null)
                return (device, refused is [] ? Passed : $"{Passed}. Passed over {Devices.Problems(refused)}");
            refused.Add(gpu with { Problem = problem });
        }
        return (null, refused is not [] ? $"no GPU is usable. {Devices.Problems(refused)}" : gpus is []
            ? "no GPU was found"
            : $"there is no GPU {number}");
    }

    /// <summary>Whatever a driver throws, the job can still run on the CPU.</summary>
    private static (IDevice? Device, string? Problem) OpenChecked(DeviceInfo gpu)
    {
        IDevice? device = null;
        string problem;
        try
        {
            device = gpu.Open();
            if (DeviceCheck.Quick(device).FirstOrDefault(check => !check.Passed) is not { } failed)
                return (device, null);
            problem = FormattableString.Invariant($"it failed the numerical check: its {failed.Kernel} is off by {failed.Error:G2}");
        }
        catch (Exception error)
        {
            problem = $"it could not run the kernels: {error.Message}";
        }
        Release(device);
        return (null, problem);
    }

    private static void Release(IDevice? device)
    {
        try
        {
            device?.Dispose();
        }
        catch (Exception)
        {
            // After a fault, a driver may report it again on every call, and it has been noted already.
        }
    }
}
