using ILGPU;

namespace Spired.Kernels;

/// <summary>A value that a group of threads can reduce.</summary>
internal interface IFoldable<T>
{
    T With(T other);
}

/// <summary>A reduction in shared memory, in a fixed order. It needs nothing of a device but a barrier.</summary>
internal static class GroupFold
{
    private const int Stride = 16;

    /// <summary>The whole group's values combined, for its first thread only. Another call must wait for a barrier.</summary>
    public static T Of<T>(T value) where T : unmanaged, IFoldable<T>
    {
        ArrayView<T> shared = SharedMemory.Allocate<T>(IKernel.MaxGroup);
        shared[Group.IdxX] = value;
        Group.Barrier();
        if (Group.IdxX < Stride)
        {
            for (int other = Group.IdxX + Stride; other < Group.DimX; other += Stride)
                value = value.With(shared[other]);
            shared[Group.IdxX] = value;
        }
        Group.Barrier();
        if (Group.IdxX == 0)
        {
            for (int other = 1; other < Math.Min(Stride, Group.DimX); other++)
                value = value.With(shared[other]);
        }
        return value;
    }
}
