using Spired.Kernels;

namespace Spired;

/// <summary>A device that works for a study. Its engine stays open from batch to batch, since it compiles kernels on first use.</summary>
/// <param name="Engine">The device, with the threads that prepare and save its cells.</param>
/// <param name="Speed">How many CPU threads it is worth. Devices that were asked for by name count as equals.</param>
internal sealed record StudyDevice(Engine Engine, double Speed)
{
    /// <summary>A GPU keeps about one core busy with its cells' files and its launches, and has to earn that twice over.</summary>
    private const double LeastSpeed = 2;

    /// <summary>The opened device, or null if it had to prove itself and did not.</summary>
    public static StudyDevice? Open(DeviceInfo info, StudyHardware hardware, StudyLog log, CancellationToken cancellation)
    {
        var workers = new Workers(Math.Max(1, hardware.Threads / hardware.Devices.Count));
        if (!hardware.IsAuto)
            return new StudyDevice(new Engine(info.Open(), workers), Speed: 1);

        Audition audition = AutoChoice.Try(info, workers, engine => hardware.Time(engine, LeastSpeed, cancellation),
            tooSlow: FormattableString.Invariant($"in a brief timing it was slower than {LeastSpeed} CPU threads"), cancellation);
        if (audition.Engine is null)
        {
            log.Note($"Passed over {info.Name}: {audition.Problem}");
            return null;
        }
        log.Note($"{info.Name} joins the CPU. In a brief timing it did the work of {audition.Speed:0} CPU threads.");
        return new StudyDevice(audition.Engine, audition.Speed);
    }
}
