namespace Spired.Kernels;

/// <summary>What operations count for in the work that a launch declares.</summary>
internal static class GroupWork
{
    /// <summary>The instructions that a division or a square root becomes: an approximation and its Newton steps.</summary>
    public const double Division = 10;
}
