using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Spired.Bench;

/// <summary>
/// Adds counters to a kernel's OpenCL source, which ILGPU writes with one operation to a line. Each thread counts its instructions,
/// the memory that it is the first to touch, and the cycles that it would take with a GPU to itself. PoCL shares the host's
/// address space, so the kernel leaves its counts in the tables of a <see cref="LaunchCounter"/>.
/// </summary>
internal sealed partial class CountingSource
{
    /// <summary>Cycles from reading a sector that the group has not touched to having it, as from device memory.</summary>
    private const int MissCycles = 500;

    private const int BarrierCycles = 40;

    /// <summary>
    /// A warp of 32 takes four cycles to pass through a quarter of an A100's multiprocessor in double precision, else two.
    /// </summary>
    private const int DoubleIssueCycles = 4, OtherIssueCycles = 2;

    private static readonly Operation Move = new(0, 0, 0, 0), Arithmetic = new(1, 0, 0, 8), Division = new(10, 2, 0, 120),
        Integer = new(0, 1, 0, 5), IntegerDivision = new(0, 20, 0, 100), Access = new(0, 0, 1, 30);

    private readonly StringBuilder counted = new();
    private readonly HashSet<string> globalTypes = [], globalPointers = [];

    /// <summary>When each value of the current straight run of code is ready, in cycles from the run's start.</summary>
    private readonly Dictionary<string, int> ready = [];

    private Operation run;

    /// <summary>The source with counters. The addresses are those of <see cref="LaunchCounter"/>'s tables.</summary>
    public static string Of(string source, nint groups, nint readers, nint writers)
    {
        int body = source.IndexOf('{', source.IndexOf("kernel void", StringComparison.Ordinal)) + 1;
        var counting = new CountingSource();
        counting.globalTypes.UnionWith(GlobalType().Matches(source).Select(match => match.Groups[1].Value));
        foreach (string line in source[body..].Split('\n'))
            counting.Add(line.Trim());
        return source[..body] + Invariant($$"""

            global int* all = (global int*){{groups}}UL;
            global int* mine = all + {{LaunchCounter.Slots}} * (1 + get_group_id(0));
            volatile global int* readers = (global int*){{readers}}UL;
            volatile global int* writers = (global int*){{writers}}UL;
            int first = all[0], serial = first + get_group_id(0);
            int doubles = 0, others = 0, accesses = 0, cycles = 0, missed = 0, cached = 0, stored = 0;
            #define TOUCH(table, pointer, stall) { volatile global int* last = table + ((ulong)(pointer) / {{LaunchCounter.SectorBytes}} \
                % {{LaunchCounter.Sectors}}); int by = *last; \
                if (by != serial) { *last = serial; cached++; stored += by < first; missed |= stall; } }
            #define RAISE(slot, value) if (value > mine[slot]) atomic_max(mine + slot, value);
            #define LEAVE { int warp = 3 * (1 + get_local_id(0) / 32); RAISE(0, cycles) atomic_add(mine + 1, cached); \
                atomic_add(mine + 2, stored); RAISE(warp, doubles) RAISE(warp + 1, others) RAISE(warp + 2, accesses) }

            """) + counting.counted;
    }

    private void Add(string line)
    {
        if (Declaration().Match(line) is { Success: true } declared)
        {
            if (globalTypes.Contains(declared.Groups[1].Value))
                globalPointers.Add(declared.Groups[2].Value);
        }
        else if (Assignment().Match(line) is { Success: true } assignment)
        {
            Count(assignment.Groups[1].Value, assignment.Groups[2].Value);
        }
        else if (line.StartsWith("barrier", StringComparison.Ordinal))
        {
            // All threads go on at the time of the last to arrive.
            EndRun();
            counted.AppendLine(Invariant($"RAISE(0, cycles) {line} cycles = mine[0] + {BarrierCycles};"));
        }
        else if (Jump().IsMatch(line))
        {
            run = line.StartsWith("if", StringComparison.Ordinal) ? run.Then(Integer, run.Cycles) : run;
            EndRun();
            counted.AppendLine(line.StartsWith("return", StringComparison.Ordinal) ? "LEAVE" : "");
        }
        counted.AppendLine(line);
    }

    private void Count(string target, string value)
    {
        bool isStore = target.StartsWith('*'), isLoad = value.StartsWith('*');
        if ((isStore || isLoad) && Variable().Match(isStore ? target : value).Value is var pointer && globalPointers.Contains(pointer))
            counted.AppendLine(isStore ? $"TOUCH(writers, {pointer}, 0)" : $"TOUCH(readers, {pointer}, 1)");
        Operation operation = isStore || isLoad ? Access : Classify(value);
        int start = Variable().Matches(value).Select(input => ready.GetValueOrDefault(input.Value)).DefaultIfEmpty().Max();
        run = run.Then(isStore ? operation with { Cycles = 0 } : operation, start);
        if (!isStore)
            ready[Variable().Match(target).Value] = start + operation.Cycles;
    }

    private static Operation Classify(string value) => (value.Contains("(double)"), value.Contains(" / ") || value.Contains(" % ")) switch
    {
        _ when Copy().IsMatch(value) => Move,
        (true, var divides) => divides || value.Contains("sqrt") ? Division : Arithmetic,
        (false, var divides) => divides ? IntegerDivision : Integer,
    };

    /// <summary>
    /// A run takes as long as its longest chain of dependent operations, or as issuing them all. Its reads overlap one another, but
    /// not those of the next run: no loop is taken to be unrolled beyond what ILGPU does.
    /// </summary>
    private void EndRun()
    {
        int cycles = Math.Max(run.Cycles, DoubleIssueCycles * run.Doubles + OtherIssueCycles * (run.Others + run.Accesses));
        if (run != default)
        {
            counted.AppendLine(Invariant($"doubles += {run.Doubles}; others += {run.Others}; accesses += {run.Accesses};"));
            counted.AppendLine(Invariant($"cycles += {cycles} + {MissCycles} * missed; missed = 0;"));
        }
        run = default;
        ready.Clear();
    }

    [GeneratedRegex(@"typedef global .*\* (\w+);")]
    private static partial Regex GlobalType();

    [GeneratedRegex(@"^(\w+) (var\d+);")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^([^=]*var\d+[^=]*?) = +(.*);")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^(if|goto|switch|return)\b|^\w+: ;")]
    private static partial Regex Jump();

    [GeneratedRegex(@"var\d+")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^[-+\w.]+$")]
    private static partial Regex Copy();

    /// <summary>
    /// Instructions in double precision, other instructions, reads and writes of memory, and the cycles until the result.
    /// </summary>
    private readonly record struct Operation(int Doubles, int Others, int Accesses, int Cycles)
    {
        public Operation Then(Operation next, int start) =>
            new(Doubles + next.Doubles, Others + next.Others, Accesses + next.Accesses, Math.Max(Cycles, start + next.Cycles));
    }
}
