using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spired.Kernels.Tests;

/// <summary>Runs one launch of a PTX kernel. Each thread goes on alone until it has to meet the others.</summary>
internal sealed class PtxMachine(PtxProgram program, byte[] parameters, DeviceMemory memory, int groupSize)
{
    private const int Warp = 32;

    private readonly PtxInstruction[] code = [.. program.Instructions];
    private readonly long[][] registers = [.. Enumerable.Range(0, groupSize).Select(_ => program.StartingValues.ToArray())];
    private readonly int[] next = new int[groupSize];
    private readonly byte[] shared = new byte[program.SharedBytes];

    public void Run(int group)
    {
        Array.Fill(shared, byte.MaxValue);
        for (int thread = 0; thread < groupSize; thread++)
            (registers[thread][0], registers[thread][1], registers[thread][2], registers[thread][3], next[thread]) =
                (thread, groupSize, group, thread % Warp, 0);
        while (true)
        {
            for (int thread = 0; thread < groupSize; thread++)
                next[thread] = RunAlone(registers[thread], next[thread]);
            PtxInstruction meeting = code[next[0]];
            if (next.AsSpan().ContainsAnyExcept(next[0]))
                throw new InvalidOperationException($"Not all threads came to {meeting.Text}");
            if (meeting.Kind == PtxKind.Return)
                return;
            if (meeting.Kind == PtxKind.ShuffleDown)
                Shuffle(meeting);
            Array.Fill(next, next[0] + 1);
        }
    }

    private static long Read(Span<byte> bytes) => bytes.Length switch
    {
        8 => MemoryMarshal.Read<long>(bytes),
        4 => MemoryMarshal.Read<int>(bytes),
        _ => bytes[0],
    };

    private static void Write(Span<byte> bytes, long value) =>
        MemoryMarshal.AsBytes(new Span<long>(ref value))[..bytes.Length].CopyTo(bytes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RunAlone(long[] r, int at)
    {
        for (; ; at++)
        {
            PtxInstruction step = code[at];
            if (step.Guard >= 0 && (r[step.Guard] != 0) == step.GuardIsNegated)
                continue;
            switch (step.Kind)
            {
                case PtxKind.Compute:
                    r[step.Target] = step.Compute!(r[step.A], r[step.B], r[step.C]);
                    break;
                case PtxKind.Branch:
                    at = step.Target - 1;
                    break;
                case PtxKind.Load:
                    r[step.Target] = Read(Bytes(step, r));
                    break;
                case PtxKind.Store:
                    Write(Bytes(step, r), r[step.B]);
                    break;
                case PtxKind.CompareAndSwap:
                    long old = Read(Bytes(step, r));
                    Write(Bytes(step, r), old == r[step.B] ? r[step.C] : old);
                    r[step.Target] = old;
                    break;
                case PtxKind.ReduceMin:
                    Write(Bytes(step, r), Math.Min(Read(Bytes(step, r)), r[step.B]));
                    break;
                default:
                    return at;
            }
        }
    }

    private void Shuffle(PtxInstruction step)
    {
        long[] offered = Array.ConvertAll(registers, r => r[step.A]);
        for (int thread = 0; thread < groupSize; thread++)
        {
            long distance = registers[thread][step.B];
            registers[thread][step.Target] = offered[thread % Warp + distance < Warp ? thread + distance : thread];
        }
    }

    private Span<byte> Bytes(PtxInstruction step, long[] r)
    {
        long address = r[step.A] + step.Offset;
        if ((address & (step.Bytes - 1)) != 0)
            throw new InvalidOperationException($"A misaligned address in {step.Text}");
        return step.Space == "global"
            ? memory.At(address, step.Bytes)
            : (step.Space == "shared" ? shared : parameters).AsSpan(checked((int)address), step.Bytes);
    }
}

/// <summary>Device memory in which every access is checked. An address holds its allocation's number above its offset.</summary>
internal sealed class DeviceMemory
{
    /// <summary>Far above any address of the host, so that a copy's direction can be told from its pointers.</summary>
    private const long Base = 1L << 60;

    private readonly List<byte[]> allocations = [];

    public static bool Holds(long address) => address >= Base;

    /// <summary>New memory reads as NaN.</summary>
    public long Allocate(long bytes)
    {
        allocations.Add(new byte[bytes]);
        Array.Fill(allocations[^1], byte.MaxValue);
        return Base + ((allocations.Count - 1L) << 32);
    }

    public void Free(long address) => allocations[(int)((address - Base) >> 32)] = [];

    public Span<byte> At(long address, int bytes) => allocations[checked((int)((address - Base) >> 32))].AsSpan((int)address, bytes);
}
