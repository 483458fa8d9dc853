using System.Numerics;
using OxyPlot;

namespace Spired.Reports;

/// <summary>How well a reconstruction explains its signals.</summary>
internal static class FitFigures
{
    private const int MostPoints = 400;

    /// <summary>The signals and the model's values for them, above their differences.</summary>
    public static Figure Fit(Design design, ReconstructionResult result)
    {
        const double Width = 820, Height = 170, Gap = 16;
        int[] firstOfShot = new int[design.Shots.Length];
        for (int shot = 1; shot < firstOfShot.Length; shot++)
            firstOfShot[shot] = firstOfShot[shot - 1] + design.Shots[shot - 1].ReadoutS.Length;

        // Of a run of readings too close to tell apart, the worst fitted is kept, so that thinning hides no outlier.
        int run = (result.Fitted.Readings.Length + MostPoints - 1) / MostPoints;
        (int At, Complex Fitted, Complex Residual)[] shown = [.. result.Fitted.Readings
            .Zip(result.Residuals.Readings,
                (fit, residual) => (At: firstOfShot[fit.ShotIndex] + fit.ReadingIndex + 1, Fitted: fit.Value, Residual: residual.Value))
            .Chunk(run).Select(readings => readings.MaxBy(reading => reading.Residual.Magnitude))];

        string unit = result.Options.Calibrate ? "receiver units" : "M_0";
        double band = 2 * (result.Noise ?? 0), reach = shown.SelectMany(at => Parts(at.Residual)).Select(Math.Abs).Append(band).Max();
        var signals = new Panel(Axes.Count(null, design.Readings),
            Axes.Around($"Signal ({unit})", shown.SelectMany(at => Parts(at.Fitted).Concat(Parts(at.Fitted + at.Residual)))));
        string along = design.Readings == design.Shots.Length ? "Shot" : "Reading, counted through all shots";
        var residuals = new Panel(Axes.Count(along, design.Readings), Axes.Around("Residual", [-reach, reach]));
        residuals.Band([new(0, -band), new(design.Readings + 1, -band)], [new(0, band), new(design.Readings + 1, band)], Panel.Faint);
        foreach (var (part, name) in new[] { (0, "x"), (1, "y") }.Take(result.Fitted.RealOnly ? 1 : 2))
        {
            OxyColor color = Panel.Color(part);
            signals.Line(shown.Select(at => new DataPoint(at.At, Parts(at.Fitted)[part])), Panel.Tint(color, 0.5), $"{name} fitted")
                .Dots(shown.Select(at => new DataPoint(at.At, Parts(at.Fitted + at.Residual)[part])), color, $"{name} measured");
            residuals.Dots(shown.Select(at => new DataPoint(at.At, Parts(at.Residual)[part])), color);
        }
        string caption = "The measured signals with the model's fit, and the residuals."
            + (band > 0 ? " The grey band is twice the noise each way, and should hold at least 95% of them." : "")
            + (run > 1 ? $" Of every {Numbers.Whole(run)} readings, the worst fitted is drawn." : "");
        return new Figure("fit", caption).Add(signals.Legend(), 0, 0, Width, Height).Add(residuals, 0, Height + Gap, Width, 120);
    }

    private static double[] Parts(Complex value) => [value.Real, value.Imaginary];
}
