using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>One shot of a <see cref="ShotBatch"/> and one lane of spins, wherever a back end keeps them.</summary>
internal interface IShotAccess<T> where T : struct, ILane<T>
{
    ShotExtent Extent { get; }

    /// <summary>An entry of <see cref="ShotBatch.Controls"/>.</summary>
    double Control(int index);

    double ReadoutS(int reading);

    /// <summary>e^{−τ/T2} at a reading.</summary>
    double Decay(int reading);

    /// <summary>The spins' entries in the two matrix rows of a reading.</summary>
    Transverse<T> ReadRows(int reading);

    void WriteRows(int reading, Transverse<T> signal);

    /// <summary>Keeps the state before a segment for the backward pass.</summary>
    void SaveState(int segment, Vec<T> m);

    Vec<T> LoadState(int segment);

    /// <summary>Takes the spins' share of the derivative in an entry of <see cref="ShotBatch.Controls"/>.</summary>
    void AddSlope(int index, T slope);
}

/// <summary>
/// A whole shot for a lane of spins: forwards for its signals, and backwards for their gradient. Each loop is a method
/// of its own because the JIT stops inlining vector arithmetic in a larger one.
/// </summary>
internal static class Sequence
{
    /// <summary>Writes the signal of each reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Play<T, TMotion, TShot>(TMotion motion, TShot shot, T scale, T offset)
        where T : struct, ILane<T> where TMotion : struct, IMotion<T> where TShot : struct, IShotAccess<T>
    {
        Vec<T> m = Forward(motion, shot, scale, offset, save: false);
        var signal = new Transverse<T>(m.X, m.Y);
        for (int reading = shot.Extent.FirstReading; reading < shot.Extent.EndReading; reading++)
            shot.WriteRows(reading, signal.Precess(offset * T.Of(shot.ReadoutS(reading)), T.Of(shot.Decay(reading))));
    }

    /// <summary>Adds the derivatives, in every control, of the signals weighted by the matrix rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pullback<T, TMotion, TShot>(TMotion motion, TShot shot, T scale, T offset)
        where T : struct, ILane<T> where TMotion : struct, IMotion<T> where TShot : struct, IShotAccess<T>
    {
        // The transpose of free precession is precession the other way.
        var weights = new Transverse<T>(T.Of(0), T.Of(0));
        for (int reading = shot.Extent.FirstReading; reading < shot.Extent.EndReading; reading++)
            weights = weights.Plus(T.Of(shot.Decay(reading)),
                shot.ReadRows(reading).Precess(offset * T.Of(-shot.ReadoutS(reading)), T.Of(1)));
        Backward(motion, shot, scale, offset, Forward(motion, shot, scale, offset, save: true), new Vec<T>(weights.X, weights.Y, T.Of(0)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vec<T> Forward<T, TMotion, TShot>(TMotion motion, TShot shot, T scale, T offset, bool save)
        where T : struct, ILane<T> where TMotion : struct, IMotion<T> where TShot : struct, IShotAccess<T>
    {
        Vec<T> m = Vec<T>.Equilibrium;
        for (int segment = shot.Extent.FirstSegment; segment < shot.Extent.EndSegment; segment++)
        {
            if (save)
                shot.SaveState(segment, m);
            m = motion.Step(m, Field(shot, segment, scale, offset), T.Of(shot.Control(3 * segment + 2)));
        }
        return m;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Backward<T, TMotion, TShot>(TMotion motion, TShot shot, T scale, T offset, Vec<T> m, Vec<T> adjoint)
        where T : struct, ILane<T> where TMotion : struct, IMotion<T> where TShot : struct, IShotAccess<T>
    {
        for (int segment = shot.Extent.EndSegment - 1; segment >= shot.Extent.FirstSegment; segment--)
        {
            Vec<T> before = shot.LoadState(segment);
            StepSlopes<T> slopes =
                motion.Pull(before, m, adjoint, Field(shot, segment, scale, offset), T.Of(shot.Control(3 * segment + 2)));
            shot.AddSlope(3 * segment, scale * slopes.FieldX);
            shot.AddSlope(3 * segment + 1, scale * slopes.FieldY);
            shot.AddSlope(3 * segment + 2, slopes.Duration);
            m = before;
            adjoint = slopes.Before;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec<T> Field<T, TShot>(TShot shot, int segment, T scale, T offset)
        where T : struct, ILane<T> where TShot : struct, IShotAccess<T> =>
        new(scale * T.Of(shot.Control(3 * segment)), scale * T.Of(shot.Control(3 * segment + 1)), offset);
}
