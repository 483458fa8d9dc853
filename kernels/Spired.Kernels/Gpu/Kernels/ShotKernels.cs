using ILGPU;

namespace Spired.Kernels;

/// <summary>A <see cref="ShotBatch"/> on the device, with matrices that have a column per spin.</summary>
internal struct DeviceShots
{
    public int Count;
    public ArrayView<ShotExtent> Extents;
    public ArrayView<double> Controls, ReadoutS, Decays;

    /// <summary>The response, or the weights of a pullback.</summary>
    public DeviceMatrix Rows;

    /// <summary>
    /// For a pullback, three rows per segment: the state before it, replaced by the slopes of its controls once it has served.
    /// </summary>
    public DeviceMatrix Tape;
}

/// <summary>One thread's shot and spin.</summary>
internal readonly struct DeviceShot(DeviceShots shots, int shot, int point) : IShotAccess<Scalar>
{
    public ShotExtent Extent => shots.Extents[shot];

    public double Control(int index) => shots.Controls[index];

    public double ReadoutS(int reading) => shots.ReadoutS[reading];

    public double Decay(int reading) => shots.Decays[reading];

    public Transverse<Scalar> ReadRows(int reading) => new(new(shots.Rows[2 * reading, point]), new(shots.Rows[2 * reading + 1, point]));

    public void WriteRows(int reading, Transverse<Scalar> signal)
    {
        shots.Rows[2 * reading, point] = signal.X.Value;
        shots.Rows[2 * reading + 1, point] = signal.Y.Value;
    }

    public void SaveState(int segment, Vec<Scalar> m)
    {
        shots.Tape[3 * segment, point] = m.X.Value;
        shots.Tape[3 * segment + 1, point] = m.Y.Value;
        shots.Tape[3 * segment + 2, point] = m.Z.Value;
    }

    public Vec<Scalar> LoadState(int segment) =>
        new(new(shots.Tape[3 * segment, point]), new(shots.Tape[3 * segment + 1, point]), new(shots.Tape[3 * segment + 2, point]));

    public void AddSlope(int index, Scalar slope) => shots.Tape[index, point] = slope.Value;
}

/// <summary>The response matrix, a thread per shot and spin.</summary>
internal readonly struct RespondKernel<TMotion>(TMotion motion, DeviceSpins spins, DeviceShots shots) : IKernel
    where TMotion : struct, IMotion<Scalar>
{
    public void Run(int group)
    {
        int shot = IKernel.Thread(group) / spins.Points, point = IKernel.Thread(group) % spins.Points;
        if (shot < shots.Count)
            Sequence.Play(motion, new DeviceShot(shots, shot, point), spins.Scale(point), spins.OffsetHz(point));
    }
}

/// <summary>Each spin's share of the gradient, a thread per shot and spin.</summary>
internal readonly struct PullbackKernel<TMotion>(TMotion motion, DeviceSpins spins, DeviceShots shots) : IKernel
    where TMotion : struct, IMotion<Scalar>
{
    public void Run(int group)
    {
        int shot = IKernel.Thread(group) / spins.Points, point = IKernel.Thread(group) % spins.Points;
        if (shot < shots.Count)
            Sequence.Pullback(motion, new DeviceShot(shots, shot, point), spins.Scale(point), spins.OffsetHz(point));
    }
}
