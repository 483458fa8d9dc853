using static System.FormattableString;

namespace Spired;

/// <summary>What a user should know before relying on a fit, in plain words. Likely causes come before their symptoms.</summary>
internal sealed class Diagnostics(Measurement measurement, Fit fit, Summaries summaries, CancellationToken cancellation)
{
    public IEnumerable<Warning> Warnings()
    {
        var signs = new SignWarnings(measurement, fit);
        var misfit = new MisfitWarnings(measurement, fit, summaries);
        var design = new WeakDesignWarnings(measurement, fit, summaries, cancellation);

        // With the wrong signs or scale, the distribution's shape and its errors say nothing of the sample or the design.
        if (signs.Wrong() is { } wrongSigns)
            return ((Warning?[])[Missing(), wrongSigns, misfit.Uncalibrated(), misfit.Unexplained(), Unfinished()]).OfType<Warning>();
        if (misfit.AreRawCounts)
            return ((Warning?[])[Missing(), signs.Open(), misfit.Uncalibrated(), Unfinished()]).OfType<Warning>();
        Warning?[] all =
        [
            Missing(), signs.Open(), misfit.Uncalibrated(), Narrow("alpha", summaries.Alpha), Narrow("offset", summaries.OffsetHz),
            misfit.Outlier(), misfit.Unexplained(), design.Weak(), design.Aliased(), Improper(), Outside(),
            Edge("alpha", summaries.Alpha), Edge("offset", summaries.OffsetHz), Unfinished(),
        ];
        return all.OfType<Warning>();
    }

    public static string Listed(int[] shots) =>
        (shots.Length == 1 ? "shot " : "shots ") + string.Join(", ", shots.Take(10).Select(shot => shot + 1))
            + (shots.Length > 10 ? ", …" : "");

    private static Warning? Narrow(string name, AxisSummary axis) => !axis.IsUnresolved ? null : new Warning("narrow_peak",
        $"The peak is too narrow in {name} for the fine grid, so its width is only an upper limit. Narrow the {name} range.");

    /// <summary>An outer row that holds well over its even share, or over its neighbour's.</summary>
    private static Warning? Edge(string name, AxisSummary axis)
    {
        const double Noticeable = 0.04, WellOver = 1.5;
        double[] rows = axis.WholeMarginal;
        if (rows.Length < 3)
            return null;
        bool Piled(double outer, double inner) => outer > Noticeable && outer > WellOver * Math.Min(inner, 1.0 / rows.Length);
        bool low = Piled(rows[0], rows[1]), high = Piled(rows[^1], rows[^2]);
        double mass = (low ? rows[0] : 0) + (high ? rows[^1] : 0);
        string edges = low && high ? "two edges" : low ? "lower edge" : "upper edge";
        return !low && !high ? null : new Warning("edge_pile",
            Invariant($"{100 * mass:F0}% of the mass is piled at the {edges} of the {name} range. The sample may reach beyond the grid: ")
            + "widen the range, and meanwhile trust the median more than the mean and the width.", ("share", mass));
    }

    private Warning? Missing()
    {
        Design design = measurement.Design;
        var present = measurement.Signals.Readings.CountBy(reading => reading.ShotIndex).ToDictionary();
        int[] lacking = [.. Enumerable.Range(0, design.Shots.Length)
            .Where(shot => present.GetValueOrDefault(shot) < design.Shots[shot].ReadoutS.Length)];
        int missing = design.Readings - measurement.Signals.Readings.Length;
        return missing == 0 ? null : new Warning("missing_readings",
            Invariant($"The signals are missing {missing} of the design's {design.Readings} readings, from {Listed(lacking)}. ")
            + "The answer rests on the rest.", ("readings", missing));
    }

    private Warning? Improper()
    {
        const double MostNegative = 0.05, MostOffTotal = 0.1;
        double negative = summaries.Cells.Sum(cell => Math.Max(0, -cell.Value)), total = summaries.Cells.Sum(cell => cell.Value);
        return negative <= MostNegative && Math.Abs(total - 1) <= MostOffTotal ? null : new Warning("no_distribution",
            Invariant($"This is no distribution: its mass adds up to {total:G3}, and its negative part to {negative:G2}. ")
            + "The SVD solver constrains nothing, but the regularized solver does.", ("total", total), ("negative", negative));
    }

    /// <summary>A tail beyond the grid is part of a good result. A large part of the sample there means that the grid is wrong.</summary>
    private Warning? Outside()
    {
        const double LargePart = 0.25;
        return summaries.Outside is not { Value: > LargePart and var share } ? null : new Warning("outside_grid",
            Invariant($"{100 * share:F0}% of the sample lies beyond the grid. The fine distribution and the summary figures include it, ")
            + "but the grid's cells describe only the rest, and the shots were not designed for it. Design again for a wider range.",
            ("share", share));
    }

    private Warning? Unfinished() => fit.Converged ? null : new Warning("not_converged",
        $"The solver {fit.StopReason}, so this is its best answer so far and not the optimum. Allow more iterations.",
        ("iterations", fit.Iterations));
}
