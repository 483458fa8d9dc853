using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>Responses and their gradients on the CPU. Threads share out the shots, and lanes hold spins.</summary>
internal sealed unsafe class CpuShots<T, TMotion>(Ensemble ensemble, Workers workers)
    where T : unmanaged, ISimd<T> where TMotion : struct, IMotion<T>
{
    private const int FlopsPerStep = 80;

    private readonly double[] scale = Padded(ensemble.Scale), offset = Padded(ensemble.OffsetHz);

    public void Respond(TMotion motion, ShotBatch shots, Matrix response) =>
        ForEachShot(shots, response, access => Respond(motion, access));

    public double[] Pullback(TMotion motion, ShotBatch shots, Matrix weights)
    {
        var gradient = new double[shots.Controls.Length];
        ForEachShot(shots, weights, access => Pullback(motion, access, gradient));
        return gradient;
    }

    private static double[] Padded(double[] values) => [.. values, .. new double[Simd.Group]];

    private void ForEachShot(ShotBatch shots, Matrix matrix, Action<Access> kernel)
    {
        matrix.CheckShape(shots.Rows, ensemble.Points);
        double flops = (double)FlopsPerStep * ensemble.Points * (shots.Controls.Length / 3 + shots.ReadoutS.Length);
        fixed (double* controls = shots.Controls, readoutS = shots.ReadoutS, decays = ensemble.Decays(shots), rows = matrix)
        {
            var batch = new Access { Controls = controls, Times = readoutS, Decays = decays, Rows = rows, RowStride = matrix.RowStride };
            workers.For(shots.Shots.Length, flops, shot => kernel(batch with { Extent = shots.Shots[shot] }));
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    private void Respond(TMotion motion, Access shot)
    {
        fixed (double* spinScale = scale, spinOffset = offset)
        {
            for (int point = 0; point < ensemble.Points; point += T.Count, shot.Rows += T.Count)
            {
                shot.Lanes = Math.Min(T.Count, ensemble.Points - point);
                Sequence.Play(motion, shot, T.Load(spinScale + point), T.Load(spinOffset + point));
            }
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    private void Pullback(TMotion motion, Access shot, double[] gradient)
    {
        int first = 3 * shot.Extent.FirstSegment, controls = 3 * shot.Extent.EndSegment - first;

        // A control's slope is summed in a group of partial sums, which is the same at every vector width.
        fixed (double* spinScale = scale, spinOffset = offset, sums = new double[2 * controls * Simd.Group])
        {
            shot.States = (Vec<T>*)(sums + controls * Simd.Group);
            for (int point = 0; point < ensemble.Points; point += T.Count, shot.Rows += T.Count)
            {
                shot.Lanes = Math.Min(T.Count, ensemble.Points - point);
                shot.Slopes = sums + point % Simd.Group;
                Sequence.Pullback(motion, shot, T.Load(spinScale + point), T.Load(spinOffset + point));
            }
            for (int i = 0; i < controls * Simd.Group; i++)
                gradient[first + i / Simd.Group] += sums[i];
        }
    }

    private struct Access : IShotAccess<T>
    {
        public double* Controls, Times, Decays, Rows, Slopes;
        public Vec<T>* States;
        public nint RowStride;

        /// <summary>The lanes that hold real spins: fewer than all at the end of a row.</summary>
        public int Lanes;

        public ShotExtent Extent { get; init; }

        public readonly double Control(int index) => Controls[index];

        public readonly double ReadoutS(int reading) => Times[reading];

        public readonly double Decay(int reading) => Decays[reading];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Transverse<T> ReadRows(int reading) => new(Load(Row(2 * reading)), Load(Row(2 * reading + 1)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void WriteRows(int reading, Transverse<T> signal)
        {
            Store(signal.X, Row(2 * reading));
            Store(signal.Y, Row(2 * reading + 1));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void SaveState(int segment, Vec<T> m) => Unsafe.WriteUnaligned(States + (segment - Extent.FirstSegment), m);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vec<T> LoadState(int segment) => Unsafe.ReadUnaligned<Vec<T>>(States + (segment - Extent.FirstSegment));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddSlope(int index, T slope)
        {
            double* sum = Slopes + (index - 3 * Extent.FirstSegment) * Simd.Group;
            (T.Load(sum) + slope).Store(sum);
        }

        private static T LoadSome(double* source, int lanes)
        {
            T value = default;
            new ReadOnlySpan<double>(source, lanes).CopyTo(new Span<double>(&value, lanes));
            return value;
        }

        private static void StoreSome(T value, double* target, int lanes) =>
            new ReadOnlySpan<double>(&value, lanes).CopyTo(new Span<double>(target, lanes));

        private readonly double* Row(int row) => Rows + row * RowStride;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly T Load(double* source) => Lanes == T.Count ? T.Load(source) : LoadSome(source, Lanes);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void Store(T value, double* target)
        {
            if (Lanes == T.Count)
                value.Store(target);
            else
                StoreSome(value, target, Lanes);
        }
    }
}
