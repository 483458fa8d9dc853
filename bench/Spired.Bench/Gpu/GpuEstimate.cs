using Spired.Kernels;
using Spired.Kernels.Tests;

namespace Spired.Bench;

/// <summary>What a GPU would gain on a study, from what one cell of each kind does on PoCL. Needs Linux, PoCL and ptxas.</summary>
internal static class GpuEstimate
{
    private const int Cores = 16, StudyCells = 240;
    private const int HostCells = 8, WarmUpSide = 10;

    /// <summary>The share of a cell's work that stays on the host when a device does the rest.</summary>
    public static void Host(RatioTable table)
    {
        using Engine pocl = CellMeter.OpenPocl(), cpu = Engine.Cpu(threads: 1);
        foreach (var (method, side) in ReferenceStudy.Parts.Where(part => part.Side == ReferenceStudy.Parts[0].Side))
        {
            double Seconds(Engine engine)
            {
                CellMeter.HostSeconds(ReferenceStudy.Jobs(method, WarmUpSide).Take(HostCells), engine);
                return CellMeter.HostSeconds(ReferenceStudy.Jobs(method, side).Take(HostCells), engine);
            }
            (double host, double whole) = (Seconds(pocl), Seconds(cpu));
            table.AtMost(0.1, host / whole, $"The host's CPU time for {HostCells} cells of {method.Name()} at K = {side * side} on OpenCL",
                $"{host:G3} s", $"the CPU back end, {whole:G3} s");
        }
    }

    /// <summary>Estimates for the reference study, and for as many cells on each of its grids alone.</summary>
    public static void Study(RatioTable table)
    {
        using Engine pocl = CellMeter.OpenPocl(), cpu = Engine.Cpu(threads: 1);
        var counter = new LaunchCounter(((GpuDevice)pocl.Device).Queue);
        List<Part> parts = [];
        foreach (var (method, side) in ReferenceStudy.Parts)
        {
            StudyJob warmUp = ReferenceStudy.Jobs(method, WarmUpSide).First(), job = ReferenceStudy.Jobs(method, side).First();
            CellMeter.Count(warmUp, pocl, counter);
            CellMeter.HostSeconds([warmUp], cpu);
            parts.Add(new Part(job, CellMeter.Count(job, pocl, counter), Enumerable.Range(0, 2).Min(_ => CellMeter.HostSeconds([job], cpu))));
            parts[^1].PrintProfile(GpuModel.All[0], ReferenceStudy.CellsInAPart);
        }

        foreach (GpuModel gpu in GpuModel.All)
        {
            Report(table, gpu, parts, "K = 400 and 1600", wanted: gpu == GpuModel.All[0] ? 8 : null);
            foreach (var grid in parts.GroupBy(part => part.Job.Cell.Points))
                Report(table, gpu, [.. grid], $"K = {grid.Key}", wanted: null);
        }
    }

    private static void Report(RatioTable table, GpuModel gpu, List<Part> parts, string grids, double? wanted)
    {
        int cells = StudyCells / parts.Count;
        double Seconds(Func<LaunchTime, double> total) => GpuModel.StartS + parts.Sum(part => part.Seconds(gpu, cells, total));
        double seconds = Seconds(time => time.Overlapped), cpuSeconds = parts.Sum(part => cells * part.CpuSeconds) / Cores;
        string work = $"Estimate: {StudyCells} cells at {grids} on an {gpu.Name}";
        string ours = $"{seconds:G3} s ({Seconds(time => time.InTurn):G3} s with no overlap)", cores = $"{Cores} cores, {cpuSeconds:G3} s";
        if (wanted is double least)
            table.AtLeast(least, cpuSeconds / seconds, work, ours, cores);
        else
            table.Note(cpuSeconds / seconds, work, ours, cores);
    }

    /// <summary>A cell that stands for all of its method and grid, with its counts and its time on one core.</summary>
    private sealed record Part(StudyJob Job, CellCounts Counts, double CpuSeconds)
    {
        private readonly Dictionary<Type, Assembled> kernels = Counts.Launches.Select(launch => launch.Kernel).Distinct()
            .ToDictionary(kernel => kernel, kernel => Ptxas.Assemble(Ptxas.Compile(8, [kernel])[0], "sm_80"));

        /// <summary>The host and the device take turns, and so do the batches.</summary>
        public double Seconds(GpuModel gpu, int cells, Func<LaunchTime, double> total) => Batches.Of(cells, BatchOn(gpu)).Sum(batch =>
            Counts.Launches.Sum(launch => total(gpu.Time(launch, batch.Count, kernels[launch.Kernel])))
            + CallSeconds(gpu, batch.Count) + HostSeconds(batch.Count));

        /// <summary>Where the time of one batch would go, on standard error.</summary>
        public void PrintProfile(GpuModel gpu, int cells)
        {
            cells = Math.Min(cells, BatchOn(gpu));
            Console.Error.WriteLine($"{Job.Cell.Name}: {CpuSeconds:G3} s on one core. {cells} cells on an {gpu.Name}: "
                + $"{Counts.Launches.Count} launches, {CallSeconds(gpu, cells):F3} s of calls and transfers, {HostSeconds(cells):F3} s on the host "
                + $"({Counts.LeadingS:F4} s + {Counts.ClosingS:F4} s a cell)");
            foreach (var launches in Counts.Launches.GroupBy(launch => launch.Kernel))
            {
                LaunchTime[] times = [.. launches.Select(launch => gpu.Time(launch, cells, kernels[launches.Key]))];
                Console.Error.WriteLine($"  {launches.Key.Name,-26} {times.Sum(time => time.Overlapped):F3} s: "
                    + $"arithmetic {times.Sum(time => time.Arithmetic):F3}, memory {times.Sum(time => time.Memory):F3}, "
                    + $"chains {times.Sum(time => time.Chains):F3}. A cell: {launches.Sum(launch => launch.Doubles):0.0e0} doubles' instructions "
                    + $"({launches.Sum(launch => launch.DeclaredFlops):0.0e0} declared), {launches.Sum(launch => launch.Others):0.0e0} others, "
                    + $"{launches.Sum(launch => launch.Accesses):0.0e0} accesses, {launches.Sum(launch => launch.MemoryBytes):0.0e0} bytes "
                    + $"({launches.Sum(launch => launch.CacheBytes):0.0e0} from cache), {kernels[launches.Key].Registers} registers");
            }
        }

        private int BatchOn(GpuModel gpu) => (int)(gpu.Limits.ResidentDoubles / Job.Memory);

        /// <summary>Each time the queue is full, there is a wait and perhaps one more launch.</summary>
        private double CallSeconds(GpuModel gpu, int cells) => cells * Counts.BusBytes / GpuModel.BusBytesPerS + GpuModel.CallS
            * (Counts.Launches.Count + Counts.OtherCalls + 2 * cells * Counts.Launches.Sum(launch => launch.DeclaredFlops) / gpu.Limits.LaunchFlops);

        /// <summary>The cores share the cells once the device is done. Before that, one thread does all.</summary>
        private double HostSeconds(int cells) => cells * Counts.LeadingS + Math.Ceiling((double)cells / Cores) * Counts.ClosingS;
    }
}
