using Spired.Kernels;

namespace Spired;

/// <summary>The unknowns of the regularized fit, or a change in them. A batch of changes has a column for each.</summary>
internal sealed class Coefficients
{
    /// <summary>The logarithm of the receiver's gain, and its phase.</summary>
    public const int GainCount = 2;

    private readonly Matrix all;
    private readonly int terms, ripples;

    /// <summary>All zero.</summary>
    public Coefficients(Observations observations, int columns = 1)
    {
        (terms, ripples) = (observations.Measurement.Instrument.Count, observations.Shapes.RippleCount);
        all = new Matrix(GainCount + terms + Shapes.TrendCount + ripples + observations.Grid.Count, columns);
    }

    private Coefficients(Coefficients other) => (all, terms, ripples) = (other.all.Copy(), other.terms, other.ripples);

    /// <summary>The <see cref="Gain"/>, and then the <see cref="Terms"/>.</summary>
    public Matrix Instrument => all.RowRange(0, GainCount + terms);

    public Span<double> Gain => Columns.Entries(all.RowRange(0, GainCount));

    /// <summary>The terms of the instrument's effects, each in units of its scale.</summary>
    public Span<double> Terms => Columns.Entries(all.RowRange(GainCount, terms));

    public Matrix Trend => all.RowRange(GainCount + terms, Shapes.TrendCount);

    public Matrix Ripple => all.RowRange(GainCount + terms + Shapes.TrendCount, ripples);

    /// <summary>Each point's own departure from the smooth log-density.</summary>
    public Matrix Speckle => all.RowRange(FirstSpeckle, all.Rows - FirstSpeckle);

    private int FirstSpeckle => GainCount + terms + Shapes.TrendCount + ripples;

    public Coefficients Copy() => new(this);

    public Coefficients Plus(double factor, Coefficients other)
    {
        Coefficients sum = Copy();
        Vectors.AddScaled(Columns.Entries(sum.all), factor, Columns.Entries(other.all));
        return sum;
    }

    /// <summary>The trend and the ripples at every point.</summary>
    public Matrix SmoothField(Shapes shapes)
    {
        Matrix field = shapes.Ripples(Ripple);
        Columns.AddProduct(shapes.Trend.Transposed, Trend, field);
        return field;
    }
}
