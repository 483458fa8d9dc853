namespace Spired;

/// <summary>A measurement with its response on one grid, for one setting of the instrument's terms.</summary>
internal sealed class Observations
{
    public Observations(Measurement measurement, FineGrid fine, double[] terms)
        : this(measurement, fine, fine.Points(), null, terms)
    {
    }

    private Observations(Measurement measurement, FineGrid fine, Grid grid, Shapes? shapes, double[] terms)
    {
        (Measurement, Fine, Grid, Terms) = (measurement, fine, grid, terms);
        Shapes = shapes ?? new Shapes(fine.Cells, grid);
        Response = new GridResponse(measurement, grid, measurement.Instrument.Play(terms));
    }

    public Measurement Measurement { get; }

    public FineGrid Fine { get; }

    public Grid Grid { get; }

    public Shapes Shapes { get; }

    /// <summary>The terms that <see cref="Response"/> is exact for.</summary>
    public double[] Terms { get; }

    public GridResponse Response { get; }

    public Observations With(double[] terms, Measurement? measurement = null) => new(measurement ?? Measurement, Fine, Grid, Shapes, terms);
}
