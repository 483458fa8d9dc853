using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>
/// The passes over all defects on the CPU. They are bound by memory, so each does as much as it can on one visit, and takes two
/// rows at a time. Rows are padded to a whole <see cref="Simd.Group"/>.
/// </summary>
internal abstract class DefectKernels
{
    /// <summary>A matrix of zeros whose rows are padded, and each begin on a cache line.</summary>
    public static unsafe Matrix Aligned(int rows, int columns)
    {
        int stride = Simd.Padded(columns) + Simd.Group;
        double[] entries = GC.AllocateArray<double>(checked(rows * stride), pinned: true);
        fixed (double* first = entries)
        {
            int toNextCacheLine = (int)(-(nint)first / sizeof(double) & (Simd.Group - 1));
            return new Matrix(entries, rows, stride).ColumnRange(toNextCacheLine, Simd.Padded(columns));
        }
    }

    /// <summary>The signals of two defects under a pulse's two rows: x and y of the first, then of the second.</summary>
    public abstract void Signals(Matrix twoDefects, Matrix response, Span<double> signals);

    /// <summary>
    /// <see cref="RowGain.Apply"/> for both rows of a pulse, on an even number of defects in turn. A row of
    /// <paramref name="gains"/> holds what its defect takes and gives for x, then for y.
    /// </summary>
    public abstract void Sweep(Matrix defects, Matrix gains, Matrix g);

    /// <summary>
    /// Adds mixing·changes to the signals of some defects, and returns each one's largest squared signal. There are four changes.
    /// </summary>
    public abstract void UpdateScreen(Matrix signals, Matrix mixing, Matrix changes, Span<double> maxima);
}

internal sealed unsafe class DefectKernels<T> : DefectKernels where T : unmanaged, ISimd<T>
{
    [SkipLocalsInit]
    [MethodImpl(Jit.VectorLoop)]
    public override void Signals(Matrix twoDefects, Matrix response, Span<double> signals)
    {
        const int G = Simd.Group;
        double* sums = stackalloc double[4 * G];
        fixed (double* u = twoDefects.Row(0), v = twoDefects.Row(1), x = response.Row(0), y = response.Row(1))
        {
            // The partial sums are those of the widest vector. Narrower ones take two of its parts on each pass.
            for (nint lane = 0; lane < G; lane += 2 * T.Count)
            {
                Transverse<T> uLow = default, vLow = default, uHigh = default, vHigh = default;
                for (nint i = lane, width = twoDefects.Columns; i < width; i += G)
                {
                    var m = new Transverse<T>(T.Load(x + i), T.Load(y + i));
                    uLow = uLow.Plus(T.Load(u + i), m);
                    vLow = vLow.Plus(T.Load(v + i), m);
                    if (T.Count < G)
                    {
                        m = new Transverse<T>(T.Load(x + i + T.Count), T.Load(y + i + T.Count));
                        uHigh = uHigh.Plus(T.Load(u + i + T.Count), m);
                        vHigh = vHigh.Plus(T.Load(v + i + T.Count), m);
                    }
                }
                Store(uLow, vLow, sums + lane);
                if (T.Count < G)
                    Store(uHigh, vHigh, sums + lane + T.Count);
            }
        }

        // The partial sums are added in pairs, in one order at every width.
        for (int i = 0; i < 4; i++, sums += G)
            signals[i] = sums[0] + sums[1] + (sums[2] + sums[3]) + (sums[4] + sums[5] + (sums[6] + sums[7]));
    }

    [MethodImpl(Jit.VectorLoop)]
    public override void Sweep(Matrix defects, Matrix gains, Matrix g)
    {
        fixed (double* first = defects, firstGain = gains, gx = g.Row(0), gy = g.Row(1))
        {
            for (nint row = 0; row < defects.Rows; row += 2)
            {
                double* u = first + row * defects.RowStride, v = u + defects.RowStride;
                double* a = firstGain + row * gains.RowStride, b = a + gains.RowStride;
                T a0 = T.Of(a[0]), a1 = T.Of(a[1]), a2 = T.Of(a[2]), a3 = T.Of(a[3]);
                T b0 = T.Of(b[0]), b1 = T.Of(b[1]), b2 = T.Of(b[2]), b3 = T.Of(b[3]);
                for (nint i = 0, width = defects.Columns; i < width; i += T.Count)
                {
                    T x = T.Load(gx + i), y = T.Load(gy + i);
                    RowGain.Apply(RowGain.Apply(T.Load(u + i), ref x, a0, a1), ref y, a2, a3).Store(u + i);
                    RowGain.Apply(RowGain.Apply(T.Load(v + i), ref x, b0, b1), ref y, b2, b3).Store(v + i);
                    x.Store(gx + i);
                    y.Store(gy + i);
                }
            }
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    public override void UpdateScreen(Matrix signals, Matrix mixing, Matrix changes, Span<double> maxima)
    {
        changes.CheckShape(4, signals.Columns);
        nint count = signals.Columns / 2, stride = changes.RowStride;
        double* lanes = stackalloc double[Simd.Group];
        fixed (double* firstSignal = signals, firstChange = changes)
        {
            for (int row = 0; row < signals.Rows; row++)
            {
                T m0 = T.Of(mixing[row, 0]), m1 = T.Of(mixing[row, 1]), m2 = T.Of(mixing[row, 2]), m3 = T.Of(mixing[row, 3]);
                T largest = default;
                double* x = firstSignal + (nint)row * signals.RowStride, dx = firstChange;
                for (double* end = x + count; x < end; x += T.Count, dx += T.Count)
                {
                    var m = new Transverse<T>(Mix(x, dx, stride, m0, m1, m2, m3), Mix(x + count, dx + count, stride, m0, m1, m2, m3));
                    largest = T.Max(largest, m.Dot(m));
                }
                largest.Store(lanes);
                maxima[row] = Vectors.MaxMagnitude(new ReadOnlySpan<double>(lanes, T.Count));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Mix(double* signal, double* change, nint stride, T m0, T m1, T m2, T m3)
    {
        T sum = T.Fma(m1, T.Load(change + stride), T.Fma(m0, T.Load(change), T.Load(signal)));
        sum = T.Fma(m3, T.Load(change + 3 * stride), T.Fma(m2, T.Load(change + 2 * stride), sum));
        sum.Store(signal);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Transverse<T> first, Transverse<T> second, double* sums)
    {
        first.X.Store(sums);
        first.Y.Store(sums + Simd.Group);
        second.X.Store(sums + 2 * Simd.Group);
        second.Y.Store(sums + 3 * Simd.Group);
    }
}
