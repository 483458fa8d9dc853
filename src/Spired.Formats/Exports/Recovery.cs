using static System.FormattableString;

namespace Spired.Formats;

/// <summary>The delay in which the magnetization returns to equilibrium between shots.</summary>
internal sealed record Recovery(double Seconds, Warning[] Warnings)
{
    /// <summary>After five T1, 99.3% of the magnetization is back.</summary>
    private const double FullT1s = 5;

    /// <summary>Five T1 of a typical liquid sample.</summary>
    private const double UsualS = 5;

    public static Recovery For(Problem problem, double? statedS)
    {
        double? fullS = problem.Relaxation is { T1S: < double.PositiveInfinity } relaxation ? FullT1s * relaxation.T1S : null;
        double seconds = InputException.Positive(statedS ?? fullS ?? UsualS, "The recovery delay");
        return !(seconds < fullS) ? new(seconds, []) : new(seconds,
        [
            new Warning("recovery_short",
                Invariant($"A recovery of {seconds:G3} s is less than {FullT1s} T1, ")
                    + "so shots will not start from equilibrium as the model assumes.",
                ("recovery_s", seconds), ("needed_s", fullS.Value)),
        ]);
    }
}
