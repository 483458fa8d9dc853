using ILGPU;
using ILGPU.Runtime;

namespace Spired.Kernels;

/// <summary>Device memory that is used again and again, and grows when it must.</summary>
internal sealed class DeviceBuffer<T>(GpuQueue queue) : IDisposable where T : unmanaged
{
    private MemoryBuffer1D<T, Stride1D.Dense>? buffer;

    /// <summary>Room for this many. The contents are lost if the buffer has to grow.</summary>
    public ArrayView<T> Reserve(int length)
    {
        if (buffer is null || buffer.Length < length)
        {
            // Doubling keeps a design, whose needs grow with every step, to a handful of allocations.
            int doubled = (int)Math.Min(2 * (buffer?.Length ?? 0), queue.Limits.BufferDoubles);
            Dispose();
            buffer = queue.Allocate<T>(Math.Max(Math.Max(length, doubled), 1));
        }
        return buffer.View;
    }

    public ArrayView<T> Upload(ReadOnlySpan<T> values)
    {
        ArrayView<T> view = Reserve(values.Length);
        queue.Upload(values, view);
        return view;
    }

    public void Dispose()
    {
        if (buffer is not null)
            queue.Free(buffer);
        buffer = null;
    }
}

/// <summary>A <see cref="DeviceBuffer{T}"/> that holds one matrix at a time.</summary>
internal sealed class MatrixBuffer(GpuQueue queue) : IDisposable
{
    private readonly DeviceBuffer<double> buffer = new(queue);

    public DeviceMatrix Reserve(int rows, int columns) => new(buffer.Reserve(checked(rows * columns)), rows, columns);

    public DeviceMatrix Upload(Matrix matrix) => queue.Upload(matrix, Reserve(matrix.Rows, matrix.Columns).Data);

    public void Dispose() => buffer.Dispose();
}
