using ILGPU;
using ILGPU.Backends.EntryPoints;

namespace Spired.Kernels;

/// <summary>A GPU kernel with its arguments. Its groups are independent, so any run of them can be a launch of its own.</summary>
internal interface IKernel
{
    /// <summary>The most threads in a group, which every GPU allows whatever registers a kernel needs.</summary>
    const int MaxGroup = 256;

    /// <summary>What one thread of this group does.</summary>
    void Run(int group);

    /// <summary>The calling thread's number among those of all groups.</summary>
    static int Thread(int group) => group * Group.DimX + Group.IdxX;

    /// <summary>The method that ILGPU compiles.</summary>
    static EntryPointDescription EntryPoint<TKernel>() where TKernel : struct, IKernel =>
        EntryPointDescription.FromExplicitlyGroupedKernel(((Action<int, TKernel>)Enter).Method);

    static void Enter<TKernel>(int firstGroup, TKernel kernel) where TKernel : struct, IKernel => kernel.Run(firstGroup + ILGPU.Grid.IdxX);
}
