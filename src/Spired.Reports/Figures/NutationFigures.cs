using System.Numerics;
using OxyPlot;
using Spired.Kernels;

namespace Spired.Reports;

/// <summary>A nutation curve with its fit, and the distribution of the RF field behind it.</summary>
internal static class NutationFigures
{
    private const double Width = 760;

    public static Figure Curve(NutationResult nutation)
    {
        const double Height = 220, Gap = 16;
        ReconstructionResult result = nutation.Reconstruction;
        Segment[] pulses = [.. nutation.Signals.Readings.Select(reading => nutation.Design.Shots[reading.ShotIndex].Segments[0])];
        var (title, along) = Abscissa(nutation, pulses);
        double end = 1.02 * pulses.Max(along);
        Complex phase = Phase(nutation, pulses);
        (Segment Pulse, Complex Value)[] fit = Fit(result, pulses),
            measured = [.. pulses.Zip(nutation.Signals.Readings, (p, r) => (p, r.Value))],
            left = [.. pulses.Zip(result.Residuals.Readings, (pulse, reading) => (pulse, reading.Value))];
        int parts = nutation.Signals.RealOnly ? 1 : 2;
        double Part(Complex value, int part) => part == 0 ? (value * phase).Real : (value * phase).Imaginary;
        IEnumerable<double> Parts(IEnumerable<(Segment, Complex Value)> points) =>
            points.SelectMany(point => Enumerable.Range(0, parts).Select(part => Part(point.Value, part)));

        double band = 2 * (result.Noise ?? 0), reach = Parts(left).Select(Math.Abs).Append(band).Max();
        var curve = new Panel(Axes.Linear(null, 0, end), Axes.Around("Signal (receiver units)", Parts(fit.Concat(measured))));
        var residuals = new Panel(Axes.Linear(title, 0, end), Axes.Around("Residual", [-reach, reach]))
            .Band([new(0, -band), new(end, -band)], [new(0, band), new(end, band)], Panel.Faint);
        foreach (var (part, name) in ((string[])["In phase", "Out of phase"]).Take(parts).Index())
        {
            IEnumerable<DataPoint> Points((Segment Pulse, Complex Value)[] points) =>
                points.Select(point => new DataPoint(along(point.Pulse), Part(point.Value, part))).OrderBy(point => point.X);
            curve.Line(Points(fit), Panel.Tint(Panel.Color(part), 0.4), part == 0 ? "Fit" : null)
                .Dots(Points(measured), Panel.Color(part), name);
            residuals.Dots(Points(left), Panel.Color(part));
        }
        return new Figure("curve", "The nutation curve with its fit, and the residuals. The grey band is twice the noise each way, and "
            + "should hold about 95% of them.").Add(curve.Legend(), 0, 0, Width, Height).Add(residuals, 0, Height + Gap, Width, 100);
    }

    /// <summary>The density on the solver's fine grid, in the band of its draws.</summary>
    public static Figure Distribution(NutationResult nutation)
    {
        ReconstructionResult result = nutation.Reconstruction;
        var (unit, scale) = FieldUnit(nutation);
        double nominal = scale * (nutation.NominalHz ?? 1);
        double mode = nominal * nutation.RelativeField.Mode.Value, median = nominal * nutation.RelativeField.Median.Value;
        double[] fields = [.. result.Fine!.Grid.Alpha.Select(alpha => nominal * (1 + alpha))];
        // Per percent of the mode, so that the height means the same at any field. Single points are speckled, so three are averaged.
        double Density(IReadOnlyList<double> mass, int point) =>
            mode / (fields[1] - fields[0]) * Enumerable.Range(point - 1, 3).Where(i => i >= 0 && i < mass.Count).Average(i => mass[i]);
        DataPoint[] Quantile(double share) => [.. fields.Select((field, point) => new DataPoint(field,
            Math.Max(0, result.Draws.Select(draw => Density(draw, point)).Order().ElementAt((int)(share * result.Draws.Length)))))];
        DataPoint[] best = [.. fields.Select((field, point) => new DataPoint(field, Density(result.Fine.Probability, point)))];
        DataPoint[] upper = Quantile(0.975);
        double top = 1.05 * Math.Min(upper.Max(point => point.Y), 2 * best.Max(point => point.Y));
        var panel = new Panel(Axes.Linear($"RF field ({unit})", 0, fields[^1]), Axes.Linear("% of the sample per 1% of the mode", 0, top))
            .Band(Quantile(0.025), upper, Panel.Color(0)).Line(best, Panel.Color(0), "Distribution")
            .Line([new(mode, 0), new(mode, top)], Panel.Faint, "Mode", LineStyle.Dash)
            .Line([new(median, 0), new(median, top)], Panel.Faint, "Median", LineStyle.Dot);
        return new Figure("distribution", "The distribution of the RF field. The band is its 95% interval.")
            .Add(panel.Legend(), 0, 0, Width, 260);
    }

    /// <summary>The unit to show fields in, and the factor that turns the result's figures into it.</summary>
    public static (string Unit, double Scale) FieldUnit(NutationResult nutation) => nutation.FieldHz?.Mode.Value switch
    {
        null => ("× nominal", 1),
        < 5000 => ("Hz", 1),
        _ => ("kHz", 1e-3),
    };

    private static (string Title, Func<Segment, double> Along) Abscissa(NutationResult nutation, Segment[] pulses) =>
        nutation.NominalHz is null ? ("Nominal flip angle (°)", pulse => 360 * pulse.FieldHz * pulse.DurationS)
        : pulses.Max(pulse => pulse.DurationS) < 5e-3 ? ("Pulse length (µs)", pulse => 1e6 * pulse.DurationS)
        : ("Pulse length (ms)", pulse => 1e3 * pulse.DurationS);

    /// <summary>What turns the curve's main part onto the real axis, with its first lobe upward.</summary>
    private static Complex Phase(NutationResult nutation, Segment[] pulses)
    {
        Complex[] fitted = [.. nutation.Reconstruction.Fitted.Readings.Select(reading => reading.Value)];
        double largest = fitted.Max(Complex.Abs);
        Complex squares = fitted.Aggregate(Complex.Zero, (sum, m) => sum + m / largest * (m / largest));
        Complex phase = Complex.FromPolarCoordinates(1, -squares.Phase / 2);
        double Sine(Segment pulse) => double.SinPi(2 * nutation.RelativeField.Mode.Value * pulse.FieldHz * pulse.DurationS);
        return pulses.Zip(fitted, (pulse, value) => Sine(pulse) * (value * phase).Real).Sum() < 0 ? -phase : phase;
    }

    /// <summary>A smooth curve where the pulses differ in length alone, and otherwise the fit at each of them.</summary>
    private static (Segment, Complex)[] Fit(ReconstructionResult result, Segment[] pulses)
    {
        if (pulses.Any(pulse => (pulse.UxHz, pulse.UyHz) != (pulses[0].UxHz, pulses[0].UyHz)))
            return [.. pulses.Zip(result.Fitted.Readings, (pulse, reading) => (pulse, reading.Value))];
        int points = Math.Clamp(8 * pulses.Length, 300, 2000);
        double longestS = pulses.Max(pulse => pulse.DurationS);
        Segment[] dense = [.. Enumerable.Range(0, points + 1).Select(i => pulses[0] with { DurationS = longestS * i / points })];
        double[] values = Products.Of(result.ResponseTo([.. dense.Select(pulse => new Shot([pulse]))]), [.. result.Fine!.Probability]);
        Complex Recorded(Complex value) => result.Options.Conjugate ? Complex.Conjugate(value) : value;
        return [.. dense.Select((pulse, i) => (pulse, Recorded(result.Gain * new Complex(values[2 * i], values[2 * i + 1]))))];
    }
}
