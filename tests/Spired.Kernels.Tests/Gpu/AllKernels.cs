namespace Spired.Kernels.Tests;

/// <summary>Every kernel in the product, found by reflection so that a new one cannot escape the checks.</summary>
internal static class AllKernels
{
    private static readonly Type[] Motions = [typeof(Rotation<Scalar>), typeof(Relaxing<Scalar>)];
    private static readonly Type[] Lines = [typeof(RotationLine<Scalar>), typeof(RelaxingLine<Scalar>)];

    /// <summary>Those that a back end with this way of ranking runs.</summary>
    public static Type[] With<TRanking>() where TRanking : IRanking =>
    [
        .. typeof(IKernel).Assembly.GetTypes().Where(type => type.IsValueType && type.IsAssignableTo(typeof(IKernel))).SelectMany(kernel =>
            kernel == typeof(WorstFittedKernel<>) ? [kernel.MakeGenericType(typeof(TRanking))]
            : kernel == typeof(LinesKernel<>) ? Lines.Select(line => kernel.MakeGenericType(line))
            : kernel.IsGenericType ? Motions.Select(motion => kernel.MakeGenericType(motion))
            : [kernel]),
    ];

    public static void AssertLaunched<TRanking>(IEnumerable<GpuEvent> events) where TRanking : IRanking =>
        Assert.Equal(With<TRanking>().ToHashSet(), events.Select(happened => happened.Kernel).OfType<Type>().ToHashSet());
}
