namespace Spired.Kernels;

/// <summary>A kind of motion with rough counts of its floating-point operations, which size the launches.</summary>
/// <param name="Motion">What a kernel takes.</param>
/// <param name="StepFlops">For one step.</param>
/// <param name="SlopeFlops">For one step with its derivatives.</param>
internal readonly record struct GpuMotion<TMotion>(TMotion Motion, double StepFlops, double SlopeFlops);

internal static class GpuMotion
{
    /// <summary>A GPU spends about as much on the square root and the division as on all the rest.</summary>
    public const double RotationFlops = 100;

    public static GpuMotion<Rotation<Scalar>> Rotation(Damping _) => new(default, RotationFlops, 2.5 * RotationFlops);

    public static GpuMotion<Relaxing<Scalar>> Relaxing(Damping damping)
    {
        double step = 170 + 35 * damping.Halvings;
        return new(new Relaxing<Scalar>(damping), step, 7 * step);
    }
}
