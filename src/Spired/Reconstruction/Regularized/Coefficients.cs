using Spired.Kernels;

namespace Spired;

/// <summary>The unknowns of the regularized fit, or a change in them.</summary>
internal sealed class Coefficients
{
    private readonly double[] all;
    private readonly int ripples;

    /// <summary>All zero.</summary>
    public Coefficients(Shapes shapes)
        : this(new double[2 + Shapes.TrendCount + shapes.RippleCount + shapes.LogArea.Length], shapes.RippleCount)
    {
    }

    private Coefficients(double[] all, int ripples) => (this.all, this.ripples) = (all, ripples);

    /// <summary>The logarithm of the receiver's gain, and its phase.</summary>
    public Span<double> Gain => all.AsSpan(0, 2);

    public Span<double> Trend => all.AsSpan(2, Shapes.TrendCount);

    public Span<double> Ripple => all.AsSpan(2 + Shapes.TrendCount, ripples);

    /// <summary>Each point's own departure from the smooth log-density.</summary>
    public Span<double> Speckle => all.AsSpan(2 + Shapes.TrendCount + ripples);

    public Coefficients Plus(double factor, Coefficients other)
    {
        double[] sum = [.. all];
        Vectors.AddScaled(sum, factor, other.all);
        return new Coefficients(sum, ripples);
    }

    /// <summary>The trend and the ripples at every point.</summary>
    public double[] SmoothField(Shapes shapes)
    {
        double[] field = shapes.Ripples(Ripple);
        Vectors.AddScaled(field, 1, Products.Of(Trend, shapes.Trend));
        return field;
    }
}
