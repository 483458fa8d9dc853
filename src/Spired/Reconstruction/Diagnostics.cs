using static System.FormattableString;

namespace Spired;

/// <summary>What a user should know before relying on a fit, in plain words. Likely causes come before their symptoms.</summary>
internal sealed class Diagnostics(Measurement measurement, Fit fit, Summaries summaries, DesignQuality quality)
{
    private readonly ReconstructionOptions options = measurement.Options;

    private bool Regularized => options.Solver == Solver.Regularized;

    private bool IsUnresolved => summaries.Alpha.IsUnresolved || summaries.OffsetHz.IsUnresolved;

    public IEnumerable<string> Warnings() => new[]
    {
        Missing(), Conjugated(), Mirrored(), Uncalibrated(), Narrow("alpha", summaries.Alpha), Narrow("offset", summaries.OffsetHz),
        Outlier(), Misfit(), Weak(), Aliased(), Improper(),
        Edge("alpha", summaries.Alpha), Edge("offset", summaries.OffsetHz),
        fit.Converged
            ? null
            : $"The solver {fit.StopReason}, so this is its best answer so far and not the optimum. Allow more iterations.",
    }.OfType<string>();

    private static string Listed(int[] shots) =>
        (shots.Length == 1 ? "shot " : "shots ") + string.Join(", ", shots.Take(10).Select(shot => shot + 1))
            + (shots.Length > 10 ? ", …" : "");

    private string? Missing()
    {
        Design design = measurement.Design;
        var present = measurement.Signals.Readings.CountBy(reading => reading.ShotIndex).ToDictionary();
        int[] lacking = [.. Enumerable.Range(0, design.Shots.Length)
            .Where(shot => present.GetValueOrDefault(shot) < design.Shots[shot].ReadoutS.Length)];
        int missing = design.Readings - measurement.Signals.Readings.Length;
        return missing == 0 ? null
            : Invariant($"The signals are missing {missing} of the design's {design.Readings} readings, from {Listed(lacking)}. ")
                + "The answer rests on the rest.";
    }

    private string? Conjugated() => !fit.ConjugateFitsBetter ? null
        : options.Conjugate ? "The signals fit much better without being conjugated. Leave out --conjugate."
        : "The conjugated signals fit much better, so the instrument's sense of rotation is probably the opposite of the model's. "
            + "Use --conjugate.";

    /// <summary>
    /// Under fields along one axis, the signal of −Δ is the conjugate of that of Δ but for a phase, which calibration absorbs.
    /// </summary>
    private string? Mirrored()
    {
        var offsets = measurement.Design.Problem.Grid.OffsetHz;
        Segment[] segments = [.. measurement.Measured.Shots.SelectMany(shot => shot.Segments)];
        Segment axis = segments.MaxBy(segment => segment.FieldHz);
        bool oneAxis = segments.All(other => Math.Abs(axis.UxHz * other.UyHz - axis.UyHz * other.UxHz) <= 0.01 * Math.Pow(axis.FieldHz, 2));
        return !options.Calibrate || !oneAxis || offsets[0] >= 0 || offsets[^1] <= 0 || fit.ConjugateFitsBetter ? null
            : "These pulses all lie along one axis, so the signals cannot show the instrument's sense of rotation. If it is not the one "
                + "assumed, every offset has the wrong sign, and --conjugate mirrors them.";
    }

    private static string? Narrow(string name, AxisSummary axis) => !axis.IsUnresolved ? null
        : $"The peak is too narrow in {name} for the fine grid, so its width is only an upper limit. Narrow the {name} range.";

    private string? Aliased() => Regularized && fit.Mass.Grid.Count > summaries.Cells.Length
        ? DesignAdvice.OffGrid(measurement.Measured, measurement.Engine)
        : null;

    private string? Uncalibrated()
    {
        if (options.Calibrate)
            return null;
        double largest = measurement.Signals.Readings.Max(reading => reading.Value.Magnitude);
        return largest > 1.2 + 5 * (measurement.StatedNoise ?? 0)
            ? Invariant($"The signals reach {largest:G3}, and the full magnetization gives 1. If they are raw counts, use --calibrate.")
            : !fit.GainIsOff || fit.ConjugateFitsBetter ? null
            : "The signals fit much better at another receiver gain or phase. Use --calibrate. If the receiver is calibrated, "
                + "part of the sample probably lies outside the grid.";
    }

    /// <summary>A shot whose χ² has less than one chance in 10,000 among so many, by the scatter of a typical value.</summary>
    private string? Outlier()
    {
        const double MedianOfNormal = 0.6745;
        if (fit.Surprises is not { } surprises || fit.ConjugateFitsBetter || fit.GainIsOff || IsUnresolved)
            return null;
        var shots = surprises.Select((value, i) => (measurement.Signals.Readings[i / 2].ShotIndex, Value: value))
            .GroupBy(pair => pair.ShotIndex).ToArray();
        double typical = Math.Max(0.7, surprises.Select(Math.Abs).Order().ElementAt(surprises.Length / 2) / MedianOfNormal);
        double rarity = Math.Log(1e4 * shots.Length);
        int[] outlying = [.. from shot in shots
                             let count = shot.Count()
                             let chiSquared = shot.Sum(pair => pair.Value * pair.Value) / (typical * typical)
                             where chiSquared > 4 * count + 2 * Math.Sqrt(count * rarity) + 2 * rarity
                             select shot.Key];
        return shots.Length < 8 || outlying.Length == 0 ? null
            : $"An outlier: {Listed(outlying)} cannot be reconciled with the other shots. "
                + "Measure again, or leave those rows out of the signals.";
    }

    private string? Misfit()
    {
        string causes = Regularized
            ? "Spins outside the grid, relaxation, pulses not played as designed, or a peak too narrow for the fine grid do this. "
                + "The intervals allow for it only as if it were noise."
            : "This solver takes the spins to lie on the grid points: for a real sample use --solver regularized.";
        if (measurement.StatedNoise is not double stated)
        {
            // The regularized solver's intervals say what ordinary noise costs. The paper's solvers have no other way to tell.
            double rms = Math.Sqrt(measurement.Values.Average(value => value * value)), share = (fit.Scatter ?? 0) / rms;
            return share > (Regularized ? 0.3 : 0.06)
                ? Invariant($"The residuals are {100 * share:F0}% of the signals. Unless that is the noise, the model misfits. {causes}")
                : null;
        }
        double scatter = (Regularized ? fit.Noise : fit.Scatter) ?? 0;
        double limit = Regularized ? Descent.Leeway : Math.Max(1.5, 1 + 3.5 / Math.Sqrt(fit.Freedom));
        return scatter > limit * Math.Max(stated, Regularized ? Descent.NoiseFloor * fit.Gain.Magnitude : 1e-12)
            ? Invariant($"The model misfits by more than the noise: the residuals imply {scatter * measurement.Unit:G3}, ")
                + Invariant($"which is {scatter / stated:F1} times the noise of {stated * measurement.Unit:G3}. {causes}")
            : null;
    }

    private string? Weak()
    {
        const double TooMuch = 0.15;
        const string Remedy = "Use more shots, or a better design; spired inspect says what to change.";
        int points = summaries.Cells.Length, determined = quality.SingularValues.Count(value => value > 1e-4);
        if (Regularized ? determined < 0.8 * points : quality.IsIllPosed)
        {
            string rest = Regularized
                ? "Smoothness fills in the rest."
                : "Other distributions may fit as well, and the least noise can change this one.";
            string finding = determined < points
                ? Invariant($"they determine only {determined} of its {points} unknowns")
                : Invariant($"their noise gain is {quality.NoiseGain:G2}");
            return $"The problem is ill-posed: the shots are too weak for the grid, as {finding}. {rest} {Remedy}";
        }

        // A 95% interval is 4.9 mean errors wide, and total variation is half the summed error.
        // Positivity tames the noise gain of least squares.
        double? noise = fit.Noise / fit.Gain.Magnitude;
        double misplaced = Regularized ? summaries.Cells.Sum(cell => cell.Upper - cell.Lower ?? 0) / 9.8 : 0;
        if (misplaced > TooMuch)
        {
            return "The design is too weak for the grid at this noise: "
                + Invariant($"about {100 * Math.Min(1, misplaced):F0}% of the mass may lie in the wrong cells. {Remedy}");
        }
        return !Regularized && noise * quality.NoiseGain > TooMuch
            ? Invariant($"The design is too weak for the grid at this noise or misfit: it amplifies their {noise:G2} to an error of ")
                + Invariant(
                    $"{noise * quality.NoiseGain:G2}. {(quality.Advice.IsEmpty ? "Only less of them, or more shots, will help." : Remedy)}")
            : null;
    }

    private string? Improper()
    {
        double negative = summaries.Cells.Sum(cell => Math.Max(0, -cell.Value)), total = summaries.Cells.Sum(cell => cell.Value);
        return negative > 0.05 || Math.Abs(total - 1) > 0.1
            ? Invariant($"This is no distribution: its mass adds up to {total:G3}, and its negative part to {negative:G2}. ")
                + "The SVD solver constrains nothing; use --solver regularized."
            : null;
    }

    /// <summary>An outer row that holds well over its even share, or over its neighbour's.</summary>
    private static string? Edge(string name, AxisSummary axis)
    {
        var marginal = axis.Marginal;
        if (marginal.Length < 3)
            return null;
        bool Piled(double outer, double inner) => outer > 0.04 && (outer > 1.5 * inner || outer > 1.5 / marginal.Length);
        bool low = Piled(marginal[0].Value, marginal[1].Value), high = Piled(marginal[^1].Value, marginal[^2].Value);
        double mass = (low ? marginal[0].Value : 0) + (high ? marginal[^1].Value : 0);
        string edges = low && high ? "two edges" : low ? "lower edge" : "upper edge";
        return !low && !high ? null : Invariant($"{100 * mass:F0}% of the mass is piled at the {edges} of the {name} range. ")
            + "The sample may reach beyond the grid: widen the range, and meanwhile trust the median more than the mean and the width.";
    }
}
