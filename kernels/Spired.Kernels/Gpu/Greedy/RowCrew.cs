using ILGPU;

namespace Spired.Kernels;

/// <summary>The neighbouring threads that share a row of a matrix. Together they read 128 bytes at a time, a whole cache line.</summary>
internal static class RowCrew
{
    public const int Size = 16;

    /// <summary>Fewer than <see cref="Size"/> only on the emulator, whose groups have one thread.</summary>
    public static int Threads => Math.Min(Size, Group.DimX);

    /// <summary>The calling thread's number in its crew.</summary>
    public static int Member => Group.IdxX % Threads;

    /// <summary>The groups that it takes to give each of these rows a crew.</summary>
    public static int Groups(int rows, int groupSize) => (rows * Math.Min(Size, groupSize) + groupSize - 1) / groupSize;

    /// <summary>The calling thread's row, from its group's number among those.</summary>
    public static int Row(int group) => IKernel.Thread(group) / Threads;

    /// <summary>The sums of two values over the crew, in a fixed order. The whole group must call this.</summary>
    public static void Sum(ref double one, ref double other)
    {
        ArrayView<double> shared = SharedMemory.Allocate<double>(2 * IKernel.MaxGroup);
        shared[Group.IdxX] = one;
        shared[IKernel.MaxGroup + Group.IdxX] = other;
        Group.Barrier();
        one = other = 0;
        for (int first = Group.IdxX - Member, thread = first; thread < first + Threads; thread++)
        {
            one += shared[thread];
            other += shared[IKernel.MaxGroup + thread];
        }
        Group.Barrier();
    }
}
