using System.Runtime.InteropServices;
using Spired.Kernels;

namespace Spired.Formats;

/// <summary>A 64-bit FNV-1a hash. It guards against accidents, and unlike SHA-256 needs no native library.</summary>
internal readonly record struct Fingerprint(ulong Value)
{
    private const ulong Start = 0xCBF29CE484222325, Prime = 0x100000001B3;

    /// <summary>Everything that a design's steps depend on, including the build of the code that takes them.</summary>
    public static Fingerprint Of(Problem problem, DesignOptions options, string backend)
    {
        // Records print all their values in full, so an option added later is covered too.
        string settings = $"{typeof(Problem).Module.ModuleVersionId} {typeof(Matrix).Module.ModuleVersionId} {backend} "
            + $"{problem.Limits} {problem.Relaxation} {options}";
        Fingerprint key = new Fingerprint(Start).With(MemoryMarshal.AsBytes(settings.AsSpan()))
            .With(problem.Grid.Alpha.AsSpan()).With(problem.Grid.OffsetHz.AsSpan());
        foreach (Shot shot in options.Extend?.Shots ?? [])
            key = key.With(MemoryMarshal.Cast<Segment, double>(shot.Segments.AsSpan())).With(shot.ReadoutS.AsSpan());
        return options.Greedy.Basis == Basis.Canonical ? key : key.With(options.Greedy.Basis.Functions(problem.Grid.Count, options.Seed));
    }

    public Fingerprint With(Matrix values) => Enumerable.Range(0, values.Rows).Aggregate(this, (key, row) => key.With(values.Row(row)));

    public Fingerprint With(ReadOnlySpan<double> values) => With(BitConverter.GetBytes(values.Length)).With(MemoryMarshal.AsBytes(values));

    private Fingerprint With(ReadOnlySpan<byte> bytes)
    {
        ulong value = Value;
        foreach (byte next in bytes)
            value = (value ^ next) * Prime;
        return new Fingerprint(value);
    }
}
