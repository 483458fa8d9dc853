using Spired.Kernels;

namespace Spired;

/// <summary>How a GPU did when it was tried: its engine and its speed, or else why it is of no use.</summary>
internal sealed record Audition(Engine? Engine, double Speed = 0, string? Problem = null);

/// <summary>What <see cref="Backend.Auto"/> takes, and why.</summary>
internal static class AutoChoice
{
    /// <summary>The first GPU from this number on that is right and fast, or else the CPU.</summary>
    /// <param name="gridPoints">The size of the job.</param>
    /// <param name="workers">The CPU's threads.</param>
    /// <param name="number">The first usable GPU to try.</param>
    /// <param name="findGpus">Lists the GPUs.</param>
    /// <param name="time">How many times as fast as the CPU an engine is, or null if it is slower.</param>
    public static Engine Choose(int gridPoints, Workers workers, int number, Func<DeviceInfo[]> findGpus, Func<Engine, double?> time)
    {
        Engine Cpu(string reason, bool hadChoice) =>
            new(new CpuDevice(Simd.Native, workers), workers) { Reason = reason, HadChoice = hadChoice };
        int least = Engine.GpuFromPoints(workers.Threads);
        if (gridPoints < least)
            return Cpu(FormattableString.Invariant($"a GPU would not repay its start-up below {least} grid points"), hadChoice: false);
        if (findGpus() is not [_, ..] gpus)
            return Cpu("no GPU was found", hadChoice: false);

        List<DeviceInfo> refused = [.. gpus.Where(gpu => gpu.Problem is not null)];
        foreach (DeviceInfo gpu in Devices.Usable(gpus).Skip(number))
        {
            Audition audition = Try(gpu, workers, time, tooSlow: "in a brief timing it was slower than the CPU", CancellationToken.None);
            if (audition.Engine is { } engine)
            {
                string reason = FormattableString.Invariant(
                    $"it passed a numerical check, and in a brief timing it was {audition.Speed:0.0} times as fast as the CPU");
                return new Engine(engine.Device, workers)
                {
                    Reason = refused is [] ? reason : $"{reason}. Passed over {Devices.Problems(refused)}",
                    HadChoice = true,
                };
            }
            refused.Add(gpu with { Problem = audition.Problem });
        }
        return Cpu(refused is [] ? $"there is no GPU {number}" : $"no GPU is of use. {Devices.Problems(refused)}", hadChoice: true);
    }

    /// <summary>Opens, checks and times a GPU. Whatever its driver throws, the job can still run on the CPU.</summary>
    public static Audition Try(DeviceInfo gpu, Workers workers, Func<Engine, double?> time, string tooSlow, CancellationToken cancellation)
    {
        Engine? engine = null;
        Audition? audition = null;
        try
        {
            if (gpu.Problem is not null)
                return new Audition(null, Problem: gpu.Problem);
            engine = new Engine(gpu.Open(), workers);
            audition = WrongKernel(engine.Device, cancellation) is { } wrong ? new(null, Problem: wrong)
                : time(engine) is double speed ? new(engine, speed)
                : new(null, Problem: tooSlow);
            return audition;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new Audition(null, Problem: $"it could not run the kernels: {error.Message}");
        }
        finally
        {
            if (audition?.Engine is null)
                engine?.Dispose();
        }
    }

    private static string? WrongKernel(IDevice device, CancellationToken cancellation)
    {
        foreach (KernelCheck check in DeviceCheck.Quick(device))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!check.Passed)
                return FormattableString.Invariant($"it failed the numerical check: its {check.Kernel} is off by {check.Error:G2}");
        }
        return null;
    }
}
