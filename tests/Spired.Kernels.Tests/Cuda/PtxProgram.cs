using System.Globalization;
using System.Text.RegularExpressions;

namespace Spired.Kernels.Tests;

internal enum PtxKind
{
    Compute,
    Load,
    Store,
    Branch,
    Barrier,
    ShuffleDown,
    CompareAndSwap,
    ReduceMin,
    Return,
}

/// <summary>An instruction whose operands are registers. <see cref="A"/> holds the address of one that touches memory.</summary>
internal sealed record PtxInstruction(PtxKind Kind, string Text)
{
    public int Guard = -1, Target, A, B, C, Offset, Bytes;
    public bool GuardIsNegated;
    public string Space = "";
    public Func<long, long, long, long>? Compute;
}

/// <summary>A kernel's PTX, parsed. Constants and addresses of variables become registers with a starting value.</summary>
internal sealed class PtxProgram
{
    private readonly Dictionary<string, int> registers = new() { ["%tid.x"] = 0, ["%ntid.x"] = 1, ["%ctaid.x"] = 2, ["%laneid"] = 3 };
    private readonly List<(PtxInstruction Branch, string Label)> branches = [];

    public PtxProgram(string ptx)
    {
        Dictionary<string, int> labels = [];
        foreach (string line in ptx[ptx.IndexOf(".entry", StringComparison.Ordinal)..].Split('\n', StringSplitOptions.TrimEntries).Skip(1))
        {
            if (Regex.Match(line, @"^\.(param|shared) (?:\.align (\d+) )?\.b(\d+) (\w+)(?:\[(\d+)\])?") is { Success: true } variable)
                Declare(variable.Groups);
            else if (line.EndsWith(':'))
                labels[line[..^1]] = Instructions.Count;
            else if (line.EndsWith(';') && !line.StartsWith(".reg", StringComparison.Ordinal))
                Parse(line);
        }
        foreach (var (branch, label) in branches)
            branch.Target = labels[label];
    }

    public List<PtxInstruction> Instructions { get; } = [];

    public List<long> StartingValues { get; } = [0, 0, 0, 0];

    public int ParameterBytes { get; private set; }

    public int SharedBytes { get; private set; }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private void Declare(GroupCollection parts)
    {
        int size = Number(parts[3].Value) / 8, alignment = parts[2].Success ? Number(parts[2].Value) : size;
        bool shared = parts[1].Value == "shared";
        int address = ((shared ? SharedBytes : ParameterBytes) + alignment - 1) / alignment * alignment;
        int end = address + size * (parts[5].Success ? Number(parts[5].Value) : 1);
        (SharedBytes, ParameterBytes) = shared ? (end, ParameterBytes) : (SharedBytes, end);
        registers[parts[4].Value] = StartingValues.Count;
        StartingValues.Add(address);
    }

    private int Register(string operand)
    {
        if (registers.TryAdd(operand, StartingValues.Count))
        {
            // A register that is read before it is written gives NaN, or an address that faults.
            StartingValues.Add(Regex.IsMatch(operand, @"^%[a-z]+\d+$") ? -1
                : operand.StartsWith("0d", StringComparison.Ordinal) ? Convert.ToInt64(operand[2..], 16)
                : long.Parse(operand, CultureInfo.InvariantCulture));
        }
        return registers[operand];
    }

    private void Parse(string line)
    {
        string[] words = line.Split([' ', '\t', ',', ';', '{', '}'], StringSplitOptions.RemoveEmptyEntries);
        string? guard = words[0].StartsWith('@') ? words[0] : null;
        string opcode = words[guard is null ? 0 : 1];
        foreach (PtxInstruction instruction in Decode(opcode, words[(guard is null ? 1 : 2)..], line))
        {
            if (guard is not null)
                (instruction.Guard, instruction.GuardIsNegated) = (Register(guard.TrimStart('@', '!')), guard.Contains('!'));
            Instructions.Add(instruction);
        }
    }

    private PtxInstruction[] Decode(string opcode, string[] operands, string line)
    {
        int Operand(int index) => index < operands.Length ? Register(operands[index]) : 0;
        PtxInstruction Access(PtxKind kind, string address, int element = 0)
        {
            string[] parts = address.Trim('[', ']').Split('+');
            int bytes = Number(opcode[(opcode.LastIndexOf('.') + 2)..]) / 8;
            return new(kind, line)
            {
                A = Register(parts[0]),
                Offset = (parts.Length > 1 ? Number(parts[1]) : 0) + element * bytes,
                Bytes = bytes,
                Space = opcode.Split('.').FirstOrDefault(part => part is "param" or "shared") ?? "global",
            };
        }

        switch (opcode.Split('.')[0])
        {
            case "ld":
                return [.. operands[..^1].Select((_, i) => Access(PtxKind.Load, operands[^1], i) with { Target = Operand(i) })];
            case "st":
                return [.. operands[1..].Select((_, i) => Access(PtxKind.Store, operands[0], i) with { B = Operand(i + 1) })];
            case "bra":
                branches.Add((new(PtxKind.Branch, line), operands[0]));
                return [branches[^1].Branch];
        }
        return [opcode switch
        {
            "ret" => new(PtxKind.Return, line),
            "bar.sync" => new(PtxKind.Barrier, line),
            "shfl.sync.down.b32" when operands[3..] is ["31", "4294967295"] =>
                new(PtxKind.ShuffleDown, line) { Target = Operand(0), A = Operand(1), B = Operand(2) },
            "atom.cas.shared.b64" =>
                Access(PtxKind.CompareAndSwap, operands[1]) with { Target = Operand(0), B = Operand(2), C = Operand(3) },
            "red.min.shared.s32" => Access(PtxKind.ReduceMin, operands[0]) with { B = Operand(1) },
            _ => new(PtxKind.Compute, line) { Compute = PtxArithmetic.Of(opcode), Target = Operand(0), A = Operand(1), B = Operand(2),
                C = Operand(3) },
        }];
    }
}
