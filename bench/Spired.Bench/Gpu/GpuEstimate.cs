using Spired.Kernels;
using Spired.Kernels.Tests;

namespace Spired.Bench;

/// <summary>What a GPU would gain on a study, from what one cell of each kind does on PoCL. Needs Linux, PoCL and ptxas.</summary>
internal static class GpuEstimate
{
    private const int Cores = 16, StudyCells = 240;
    private const int HostCells = 16;

    /// <summary>Many cells of this side have the host's code compiled as well as it is in a long study.</summary>
    private const int WarmUpSide = 5;

    /// <summary>The share of a cell's work that stays on the host when a device does the rest.</summary>
    public static void Host(RatioTable table)
    {
        using Engine pocl = CellMeter.OpenPocl(), cpu = Engine.Cpu(threads: 1);
        foreach (var (method, side) in ReferenceStudy.Parts.Where(part => part.Side == ReferenceStudy.Parts[0].Side))
        {
            double Seconds(Engine engine)
            {
                CellMeter.HostTime(ReferenceStudy.Jobs(method, WarmUpSide), engine);
                return CellMeter.HostTime(ReferenceStudy.Jobs(method, side).Take(HostCells), engine).TotalS;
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
            StudyJob[] warmUp = [.. ReferenceStudy.Jobs(method, WarmUpSide)], jobs = [.. ReferenceStudy.Jobs(method, side).Take(HostCells)];
            CellMeter.HostTime(warmUp, cpu);
            HostTime(warmUp, pocl);
            BatchTime host = HostTime(jobs, pocl);
            double cpuSeconds = Math.Min(CellMeter.HostTime(jobs[..1], cpu).TotalS, CellMeter.HostTime(jobs[..1], cpu).TotalS);
            CellCounts counts = CellMeter.Count(jobs[0], pocl, counter);
            parts.Add(new Part(jobs[0], counts, host.DeviceS / HostCells, host.HostS / HostCells, cpuSeconds));
            parts[^1].PrintProfile(GpuModel.All[0], ReferenceStudy.CellsInAPart);
        }

        foreach (GpuModel gpu in GpuModel.All)
        {
            Report(table, gpu, parts, "K = 400 and 1600", wanted: gpu == GpuModel.All[0] ? 8 : null);
            foreach (var grid in parts.GroupBy(part => part.Job.Cell.Points))
                Report(table, gpu, [.. grid], $"K = {grid.Key}", wanted: null);
        }
    }

    private static BatchTime HostTime(StudyJob[] batch, Engine pocl)
    {
        using var instant = new Engine(InstantDevice.Replaying(batch[0], pocl.Device), Workers.Single);
        return CellMeter.HostTime(batch, instant);
    }

    private static void Report(RatioTable table, GpuModel gpu, List<Part> parts, string grids, double? wanted)
    {
        int cells = StudyCells / parts.Count;
        double Seconds(Func<LaunchTime, double> total) =>
            GpuModel.StartS + BatchTime.OfStudy(
                parts.OrderByDescending(part => part.Job.Cost).SelectMany(part => part.Times(gpu, cells, total)));
        double seconds = Seconds(time => time.Overlapped), cpuSeconds = parts.Sum(part => cells * part.CpuSeconds) / Cores;
        string work = $"Estimate: {StudyCells} cells at {grids} on an {gpu.Name}";
        string ours = $"{seconds:G3} s ({Seconds(time => time.InTurn):G3} s with no overlap)", cores = $"{Cores} cores, {cpuSeconds:G3} s";
        if (wanted is double least)
            table.AtLeast(least, cpuSeconds / seconds, work, ours, cores);
        else
            table.Note(cpuSeconds / seconds, work, ours, cores);
    }

    /// <summary>A cell that stands for all of its method and grid.</summary>
    /// <param name="Job">The cell.</param>
    /// <param name="Counts">What it asks of a device.</param>
    /// <param name="LeadingS">The host's CPU time for each cell of a batch until it releases the device, without the launches.</param>
    /// <param name="ClosingS">Its time for each cell after that, for the figures of merit and the files.</param>
    /// <param name="CpuSeconds">The cell's time on one core of the CPU back end.</param>
    private sealed record Part(StudyJob Job, CellCounts Counts, double LeadingS, double ClosingS, double CpuSeconds)
    {
        private readonly Dictionary<Type, Assembled> kernels = Counts.Launches.Select(launch => launch.Kernel).Distinct()
            .ToDictionary(kernel => kernel, kernel => Ptxas.Assemble(Ptxas.Compile(8, [kernel])[0], "sm_80"));

        /// <summary>Until the device is released, one thread of the host takes turns with it. Then the cores share the cells.</summary>
        public IEnumerable<BatchTime> Times(GpuModel gpu, int cells, Func<LaunchTime, double> total) =>
            Batches.Of(cells, BatchOn(gpu)).Select(batch => new BatchTime(
                Counts.Launches.Sum(launch => total(gpu.Time(launch, batch.Count, kernels[launch.Kernel])))
                    + CallSeconds(gpu, batch.Count) + batch.Count * LeadingS,
                ClosingSeconds(batch.Count)));

        /// <summary>Where the time of one batch would go, on standard error.</summary>
        public void PrintProfile(GpuModel gpu, int cells)
        {
            cells = Math.Min(cells, BatchOn(gpu));
            Console.Error.WriteLine($"{Job.Cell.Name} takes one core {CpuSeconds:G3} s. {cells} such cells on an {gpu.Name}:\n"
                + $"  {CallSeconds(gpu, cells):F3} s for {Counts.Launches.Count} launches and {Counts.BusBytes / 1e6:G3} MB a cell\n"
                + $"  {cells * LeadingS:F3} s while the device waits for the host, and {ClosingSeconds(cells):F3} s after it");
            foreach (var launches in Counts.Launches.GroupBy(launch => launch.Kernel))
            {
                string Time(Func<LaunchTime, double> of) =>
                    $"{launches.Sum(launch => of(gpu.Time(launch, cells, kernels[launches.Key]))):F3}";
                string Count(Func<LaunchCount, double> of) => $"{launches.Sum(of):0.0e0}";
                Console.Error.WriteLine($"  {Time(time => time.Overlapped)} s in {launches.Key.Name}: "
                    + $"arithmetic {Time(time => time.Arithmetic)}, memory {Time(time => time.Memory)}, "
                    + $"chains {Time(time => time.Chains)}. A cell: {Count(launch => launch.Doubles)} double and "
                    + $"{Count(launch => launch.Others)} other instructions, "
                    + $"{Count(launch => launch.Accesses)} accesses, {Count(launch => launch.MemoryBytes)} bytes of memory, "
                    + $"{Count(launch => launch.CacheBytes)} of cache; {kernels[launches.Key].Registers} registers");
            }
        }

        private int BatchOn(GpuModel gpu) => CellMemory.CellsThatFit(
            GreedyCells.ShapeOf(Job.Problem, Job.Options, isOrdered: Job.Options.Method == DesignMethod.Gra), gpu.Limits);

        /// <summary>
        /// Each cell's factor takes two transfers. Each time the queue is full, there is a wait and perhaps one more launch.
        /// </summary>
        private double CallSeconds(GpuModel gpu, int cells)
        {
            double waits = cells * Counts.Launches.Sum(launch => launch.DeclaredFlops) / gpu.Limits.LaunchFlops;
            return GpuModel.CallS * (Counts.Launches.Count + Counts.OtherCalls + 2 * cells + 2 * waits)
                + cells * Counts.BusBytes / GpuModel.BusBytesPerS;
        }

        private double ClosingSeconds(int cells) => Math.Ceiling((double)cells / Cores) * ClosingS;
    }
}
