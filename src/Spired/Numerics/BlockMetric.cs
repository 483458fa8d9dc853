using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>A positive definite matrix of equally large diagonal blocks. With no blocks it is the identity.</summary>
internal sealed class BlockMetric(Matrix[] blocks)
{
    private readonly Matrix[] factors = Array.ConvertAll(blocks, block => new Matrix(block.Rows, block.Rows));
    private bool[]? factoredFor;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Zero(bool[] held, double[] vector)
    {
        for (int i = 0; i < vector.Length; i++)
            vector[i] = held[i] ? 0 : vector[i];
    }

    /// <summary>Overwrites a vector with the inverse of the free variables' part times it. Held variables get zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(bool[] held, double[] vector)
    {
        Zero(held, vector);
        for (int block = 0; block < blocks.Length; block++)
        {
            int size = blocks[block].Rows, first = block * size;
            if (factoredFor is null || !held.AsSpan(first, size).SequenceEqual(factoredFor.AsSpan(first, size)))
                Factor(blocks[block], held.AsSpan(first, size), factors[block]);
            Cholesky.Solve(factors[block], vector.AsSpan(first, size));
        }
        factoredFor = held;
    }

    /// <summary>Any positive definite block leads downhill, so the identity stands in for one that rounding has spoilt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Factor(Matrix block, ReadOnlySpan<bool> held, Matrix factor)
    {
        for (int i = 0; i < block.Rows; i++)
        {
            for (int j = i; j < block.Rows; j++)
                factor[i, j] = i != j && (held[i] || held[j]) ? 0 : block[i, j];
        }
        if (!Cholesky.TryFactor(factor, Workers.Single))
            Matrix.Identity(factor.Rows).CopyTo(factor);
    }
}
