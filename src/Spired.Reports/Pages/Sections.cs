using static Spired.Reports.Numbers;

namespace Spired.Reports;

/// <summary>The parts that the reports of a reconstruction and of a whole run have in common.</summary>
internal static class Sections
{
    /// <summary>The answer in a sentence.</summary>
    public static string Headline(ReconstructionResult result)
    {
        static string Of(string name, AxisSummary axis, string unit) =>
            $"{name} has median {Rounded(axis.Median.Value, axis)}{unit}, with 68% of the sample between " +
            $"{Rounded(axis.Low68.Value, axis)} and {Rounded(axis.High68.Value, axis)}{unit}.";
        Grid grid = result.Distribution.Grid;
        string offset = grid.OffsetHz.Length > 1
            ? Of("The offset", result.OffsetHz, " Hz")
            : $"The offset is taken as {Short(grid.OffsetHz[0], 6)} Hz.";
        string alpha = grid.Alpha.Length > 1
            ? Of("The RF scale error α", result.Alpha, "")
            : $"The RF scale error α is taken as {Short(grid.Alpha[0], 6)}.";
        return $"{offset} {alpha}";
    }

    public static Page Answer(this Page page, Design design, ReconstructionResult result, Distribution? truth)
    {
        static IEnumerable<string> Row(string name, AxisSummary axis, double scale = 1, double zero = 0)
        {
            string Cell(Estimate estimate, double from) => Text(estimate, value => Rounded(from + scale * value, axis, scale));
            return [name, Cell(axis.Mean, zero), Cell(axis.Median, zero), Cell(axis.Width, 0), Cell(axis.Low68, zero),
                Cell(axis.High68, zero)];
        }
        Grid grid = result.Distribution.Grid;
        double nominalHz = NominalHz(design);
        List<IEnumerable<string>> rows = grid.OffsetHz.Length > 1 ? [Row(Axes.Offset, result.OffsetHz)] : [];
        if (grid.Alpha.Length > 1)
            rows.AddRange(Row(Axes.Alpha, result.Alpha), Row(Wording.RfField(nominalHz), result.Alpha, nominalHz, nominalHz));
        page.Figure(DistributionFigures.Answer(result, truth, nominalHz));
        if (rows.Count > 0)
            page.Table(["", "Mean", "Median", "Standard deviation", "16th percentile", "84th percentile"], rows);
        string correlation = result.Correlation is { } estimate
            ? "The correlation of α with the offset is "
                + $"{Text(estimate, value => Minus(Math.Round(value, 2) + 0.0, "0.00")).Replace('\n', ' ')}. "
            : "";
        page.Paragraph(correlation
            + (result.Lower is null ? "This solver gives no intervals; the regularized solver does." : "Brackets hold 95% intervals."));
        if (result.Outside is { Value: > 0 } outside)
        {
            page.Paragraph($"Of the sample, {Text(outside, share => Short(100 * share, 2) + "%").Replace('\n', ' ')} lies beyond "
                + "the design's grid. The table describes the whole sample, and each cell's mass is a share of the part in the grid.");
        }
        if (grid.Alpha.Length > 1)
            page.Paragraph(Weighting(result));
        return result is { Lower: { } lower, Upper: { } upper } && !DistributionFigures.IsCurve(grid)
            ? page.Figure(DistributionFigures.Intervals(lower, result.Distribution, upper))
            : page;
    }

    public static Page Fit(this Page page, string heading, Design design, ReconstructionResult result)
    {
        string source =
            result.NoiseSource switch { NoiseSource.Given => "as given", NoiseSource.Sigmas => "from the sigma column", _ => "estimated" };
        List<(string, string)> facts =
        [
            ("Solver", $"{result.Options.Solver.ToString().ToLowerInvariant()}: {result.StopReason}"),
            ("Readings fitted", $"{Whole(result.Fitted.Readings.Length)} of {Whole(design.Readings)}"),
            ("RMS residual", Short(result.ResidualRms)),
            ("Noise", result.Noise is null ? "unknown" : $"{Short(result.Noise)}, {source}"),
        ];
        if (result.Options.Calibrate)
            facts.Add(("Receiver",
                $"gain {Short(result.Gain.Magnitude, 5)}, phase {Minus(double.RadiansToDegrees(result.Gain.Phase), "0.0")}°"));
        facts.AddRange(InstrumentFacts(result));
        if (result.PenaltyWeight is not null)
            facts.Add(("Penalty weight",
                $"{Short(result.PenaltyWeight)}, {(result.Options.PenaltyWeight is null ? "chosen from the data" : "as given")}"));
        if (result.KktResidual is not null)
            facts.Add(("KKT residual", Short(result.KktResidual, 2)));
        return page.Section(heading).Figure(FitFigures.Fit(design, result)).Facts(facts);
    }

    /// <summary>The signs that were assumed, and each effect that was kept.</summary>
    public static IEnumerable<(string Name, string Value)> InstrumentFacts(ReconstructionResult result)
    {
        ReconstructionOptions options = result.Options;
        if (options.Conjugate || options.MirrorOffsets)
            yield return ("Signs",
                $"signals {(options.Conjugate ? "" : "not ")}conjugated, offsets {(options.MirrorOffsets ? "" : "not ")}mirrored");
        foreach (var (effect, size) in result.Instrument)
            yield return (effect.Description,
                $"{Short(size.Value)} ({Short(size.Lower)} to {Short(size.Upper ?? double.PositiveInfinity)})");
        if (options is { Calibrate: true, Solver: Solver.Regularized, Effects: not { Count: 0 } } && result.Instrument.IsEmpty)
            yield return ("Instrument", "the signals call for no effect");
    }

    /// <summary>Which of the two distributions a report shows.</summary>
    public static string Weighting(ReconstructionResult result) => result.Options.Receive == Reception.Reciprocal
        ? "This distribution counts every spin alike, as a field map does: the weight 1 + α of a coil that both transmits and receives "
            + "has been taken out."
        : "This distribution counts each spin by the signal that it gives, which is what robust pulses should be designed for. "
            + "If one coil both transmits and receives, it leans to higher α than a field map does.";

    public static Page Designs(this Page page, IReadOnlyList<NamedDesign> designs) => page
        .Section("Pulses").Figure(DesignFigures.Pulses(designs))
        .Table(["Design", "Shots", "Readings", "Pulse time (s)", "Readout time (s)", "RF energy (Hz²·s)"], designs.Select(named => new[]
        {
            named.Name, Whole(named.Design.Shots.Length), Whole(named.Design.Readings),
            Short(named.Quality.PulseTimeS), Short(named.Quality.ReadoutTimeS), Short(named.Quality.RfEnergyHz2S),
        }))
        .Listings(designs)
        .Section("Singular values").Figure(DesignFigures.SingularValues(designs))
        .Table(["Design", "Rank", "Condition number of W", "Noise gain", "Its lower limit"], designs.Select(named => new[]
        {
            named.Name, $"{Whole(named.Quality.Rank)} of {Whole(named.Design.Problem.Grid.Count)}",
            Wording.OrSingular(named.Quality.ConditionNumber), Wording.OrSingular(named.Quality.NoiseGain),
            Short(named.Quality.NoiseGainLimit),
        }));

    private static Page Listings(this Page page, IReadOnlyList<NamedDesign> designs)
    {
        const int MostRows = 400;
        foreach (var (name, design, _) in designs)
        {
            var segments = design.Shots.SelectMany((shot, i) => shot.Segments.Select(segment => (Shot: i + 1, Segment: segment)));
            page.Folded($"{name}: {(segments.Skip(MostRows).Any() ? $"the first {Whole(MostRows)} segments" : "every segment")}",
                ["Shot", "u_x (Hz)", "u_y (Hz)", "Duration (ms)"], segments.Take(MostRows).Select(row => new[]
                {
                    Whole(row.Shot), Short(row.Segment.UxHz, 5), Short(row.Segment.UyHz, 5), Short(1e3 * row.Segment.DurationS, 5),
                }));
        }
        return page;
    }

    /// <summary>The field that α is turned into Hz for: that of all the pulses, as in a nutation experiment, or else the limit.</summary>
    private static double NominalHz(Design design)
    {
        double[] fields = [.. design.Shots.SelectMany(shot => shot.Segments).Select(segment => segment.FieldHz)
            .Where(fieldHz => fieldHz > 0)];
        return fields.Length > 0 && fields.Min() > (1 - 1e-6) * fields.Max() ? fields[0] : design.Problem.Limits.MaxAmplitudeHz;
    }

    private static string Text(Estimate estimate, Func<double, string> number) =>
        number(estimate.Value) + (estimate is { Lower: { } lower, Upper: { } upper } ? $"\n({number(lower)} to {number(upper)})" : "");

    /// <summary>To the third digit of the distribution's width, which is what places a figure within it.</summary>
    private static string Rounded(double value, AxisSummary axis, double scale = 1)
    {
        double width = scale * Math.Max(axis.Width.Value, axis.HalfRange68.Value);
        int decimals = width > 0 ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(width)), 0, 12) : 3;
        return Minus(Math.Round(value, decimals) + 0.0, $"F{Whole(decimals)}");
    }
}
