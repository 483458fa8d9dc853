namespace Spired;

/// <summary>Which options differ from their defaults, and what is said where a method has no use for them.</summary>
internal static class StatedOptions
{
    private static readonly GreedyOptions Paper = new();

    private static readonly (DesignOption Option, string Name, Func<DesignOptions, bool> IsStated)[] Known =
    [
        (DesignOption.Segments, "segments", options => options.Segments > 1),
        (DesignOption.Readout, "a readout", options => options.Readings > 1),
        (DesignOption.TargetError, "a target error", options => options.TargetError is not null),
        (DesignOption.Refine, "a refined grid", options => options.Refine > 1),
        (DesignOption.Extend, "a design to extend", options => options.Extend is not null),
        (DesignOption.Iterations, "iterations", options => options.Iterations is not null),
        (DesignOption.Basis, "the basis", options => options.Greedy.Basis != Paper.Basis),
        (DesignOption.Fit, "the fitting step", options => options.Greedy.Fit != Paper.Fit),
        (DesignOption.Orthonormalize, "orthonormalization", options => options.Greedy.Orthonormalize),
        (DesignOption.Tol1, "tol1", options => options.Greedy.Tol1 != Paper.Tol1),
        (DesignOption.Tol2, "tol2", options => options.Greedy.Tol2 != Paper.Tol2),
        (DesignOption.TolSvd, "tol_svd", options => options.Greedy.TolSvd != Paper.TolSvd),
    ];

    public static void RefuseSegmentsAndReadout(this DesignOptions options) => options.Refuse(DesignOption.Segments | DesignOption.Readout,
        "GRA and OGRA keep the paper's single constant pulse with one reading. Segments and a readout need the optimal or random method.");

    public static void RefuseOptimalOptions(this DesignOptions options) => options.Refuse(
        DesignOption.TargetError | DesignOption.Extend | DesignOption.Refine,
        "A target error, a design to extend and a refined grid need the optimal method.");

    public static void RefuseGreedyOptions(this DesignOptions options) => InputException.ThrowIf(options.Greedy != Paper,
        $"The basis, the fitting step, orthonormalization and the tolerances are settings of GRA and OGRA only.");

    public static void Refuse(this DesignOptions options, DesignOption refused, string reason) =>
        InputException.ThrowIf(Known.Any(known => refused.HasFlag(known.Option) && known.IsStated(options)), $"{reason}");

    /// <summary>A warning for each option that is stated and that the method does not go by.</summary>
    public static IEnumerable<Warning> Ignored(this DesignOptions options, IDesignMethod method) => Known
        .Where(known => !method.Uses.HasFlag(known.Option) && known.IsStated(options))
        .Select(known => new Warning("option_ignored", $"{method.Title} has no use for {known.Name}, and ignores it.",
            ("option", (int)known.Option)));
}
