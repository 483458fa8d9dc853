using ILGPU.Algorithms;
using ILGPU.Algorithms.ScanReduceOperations;

namespace Spired.Kernels;

/// <summary>A way to find the best of the contenders that a group's threads hold.</summary>
internal interface IRanking
{
    /// <summary>The group's best, for its first thread only.</summary>
    static abstract Ranked Best(Ranked own);
}

/// <summary>By the reductions of ILGPU.Algorithms, which shuffle within warps. A maximum is the same in any order.</summary>
internal readonly struct ShuffleRanking : IRanking
{
    public static Ranked Best(Ranked own)
    {
        double top = GroupExtensions.AllReduce<double, MaxDouble>(own.Score);
        return new Ranked(top, GroupExtensions.AllReduce<int, MinInt32>(own.Score == top ? own.Number : int.MaxValue));
    }
}

/// <summary>For OpenCL, where ILGPU.Algorithms calls optional built-ins that PoCL, among others, lacks.</summary>
internal readonly struct FoldRanking : IRanking
{
    public static Ranked Best(Ranked own) => GroupFold.Of(own);
}
