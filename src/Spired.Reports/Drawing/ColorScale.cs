using OxyPlot;

namespace Spired.Reports;

/// <summary>Maps values to colours. Panels that share one can be compared by eye.</summary>
internal sealed record ColorScale(double Min, double Max, IList<OxyColor> Colors)
{
    private static readonly IList<OxyColor> Viridis = OxyPalettes.Viridis(256).Colors;
    private static readonly OxyColor[] BlueToRed = [.. Enumerable.Range(-127, 255).Select(step => Diverging(step / 127.0))];

    /// <summary>The colour of a cell without a value.</summary>
    public static OxyColor Missing { get; } = OxyColor.FromRgb(0xE4, 0xE4, 0xE4);

    public OxyColor this[double value] =>
        double.IsNaN(value) ? Missing : Colors[(int)Math.Clamp((value - Min) / (Max - Min) * Colors.Count, 0, Colors.Count - 1)];

    /// <summary>Viridis over the finite values.</summary>
    public static ColorScale Sequential(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        (double min, double max) = (finite.Min(), finite.Max());
        return max - min > 1e-9 * Math.Abs(max) ? new ColorScale(min, max, Viridis) : new ColorScale(min - 1, max + 1, Viridis);
    }

    /// <summary>Blue below zero and red above, out to the largest magnitude.</summary>
    public static ColorScale AboutZero(IEnumerable<double> values)
    {
        // Probabilities sum to 1, so a difference below 1e-16 is rounding, and an exact zero still needs a scale.
        double reach = values.Where(double.IsFinite).Select(Math.Abs).Append(1e-16).Max();
        return new ColorScale(-reach, reach, BlueToRed);
    }

    /// <summary>Each arm is a straight line from near white in Ottosson's Oklab space, where equal steps look equal.</summary>
    private static OxyColor Diverging(double position)
    {
        double far = Math.Abs(position), lightness = 0.98 - 0.54 * far;
        var (sin, cos) = double.SinCosPi((position < 0 ? 256 : 27) / 180.0);
        (double a, double b) = (0.14 * far * cos, 0.14 * far * sin);
        double l = Math.Pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
        double m = Math.Pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
        double s = Math.Pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
        return OxyColor.FromRgb(
            Srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
            Srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
            Srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s));
    }

    private static byte Srgb(double linear) =>
        (byte)Math.Round(255 * Math.Clamp(linear <= 0.0031308 ? 12.92 * linear : 1.055 * Math.Pow(linear, 1 / 2.4) - 0.055, 0, 1));
}
