using System.Diagnostics;

namespace Spired.Kernels;

/// <summary>How one kernel did on a device.</summary>
/// <param name="Kernel">What was run.</param>
/// <param name="Error">The largest difference from the CPU, over the largest result.</param>
/// <param name="Rate">The units of work done in a second, transfers included, if it was timed.</param>
/// <param name="Unit">What the work is counted in.</param>
internal sealed record KernelCheck(string Kernel, double Error, double? Rate, string Unit)
{
    /// <summary>Sums in another order differ by some 1e-15, and a fused product in a phase of 300 radians by 1e-13.</summary>
    public const double Tolerance = 1e-11;

    /// <summary>NaN fails.</summary>
    public bool Passed => Error <= Tolerance;
}

/// <summary>Runs every kernel on a device, with and without relaxation, and compares it with the CPU.</summary>
internal static class DeviceCheck
{
    private static readonly TimeSpan TimedFor = TimeSpan.FromSeconds(0.05);

    /// <summary>On a few spins, so that it takes no longer than compiling the kernels.</summary>
    public static IEnumerable<KernelCheck> Quick(IDevice device) =>
        Run(device, new CheckProblem(points: 37, shots: 9, candidates: Simd.Group * Candidates.Durations, climbs: 2), timed: false);

    /// <summary>At the size of a 20 × 20 design, with rates. The quick check goes first, so that no rate includes compiling.</summary>
    public static IEnumerable<KernelCheck> Full(IDevice device) => Quick(device).Zip(
        Run(device, new CheckProblem(points: 400, shots: 200, candidates: 2048, climbs: 8), timed: true),
        (quick, full) => full with { Error = Math.Max(quick.Error, full.Error) });

    public static IEnumerable<KernelCheck> Run(IDevice device, CheckProblem problem, bool timed)
    {
        using var cpu = new CpuDevice(Simd.OfWidth(128), Workers.Single);
        foreach (bool relaxes in (bool[])[false, true])
        {
            using IEngine reference = cpu.Load(problem.Spins(relaxes)), engine = device.Load(problem.Spins(relaxes));
            string suffix = relaxes ? ", relaxing" : "";
            foreach (Probe<IEngine> probe in problem.EngineProbes())
                yield return Compare(probe with { Name = probe.Name + suffix }, engine, reference, timed);
            foreach (Probe<IDevice> probe in problem.GreedyProbes(relaxes))
                yield return Compare(probe with { Name = probe.Name + suffix }, device, cpu, timed);
        }
        yield return Compare(problem.GramProbe(), device, cpu, timed);
        yield return Compare(AlgebraProbe.On(problem.Spins(relaxes: false)), device, cpu, timed);
    }

    private static KernelCheck Compare<T>(Probe<T> probe, T tested, T reference, bool timed)
    {
        var clock = Stopwatch.StartNew();
        double[] actual = probe.Run(tested);
        int runs = 1;
        for (; timed && clock.Elapsed < TimedFor; runs++)
            actual = probe.Run(tested);
        double? rate = timed ? probe.Work * runs / clock.Elapsed.TotalSeconds : null;

        double[] expected = probe.Expect?.Invoke(reference, actual) ?? probe.Run(reference);
        double error = Vectors.MaxMagnitude([.. actual.Zip(expected, (a, e) => a - e)]) / Vectors.MaxMagnitude(expected);
        return new KernelCheck(probe.Name, error, rate, probe.Unit);
    }
}
