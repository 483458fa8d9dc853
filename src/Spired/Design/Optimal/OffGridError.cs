using Spired.Kernels;

namespace Spired;

/// <summary>
/// The expected squared error for spins that lie anywhere in their cells, plus that for spins on the grid points.
/// The first alone would leave W on the design's own grid as good as singular, and the second costs it next to nothing.
/// </summary>
internal sealed class OffGridError(Grid grid, int refine, double noise, Engine engine) : ICriterion
{
    private readonly ExpectedError between = new(grid, refine, noise, engine), on = new(grid, refine: 1, noise, engine);

    public Grid[] Grids => [.. between.Grids, grid];

    public Matrix Whiten(Matrix response) => between.Whiten(Between(response).Copy());

    public SquaredError Of(Matrix response)
    {
        SquaredError first = between.Of(Between(response).Copy()), second = on.Of(On(response).Copy());
        return new SquaredError(first.Value + second.Value, gradient =>
        {
            first.FillGradient(Between(gradient));
            second.FillGradient(On(gradient));
        });
    }

    private Matrix Between(Matrix response) => response.ColumnRange(0, response.Columns - grid.Count);

    private Matrix On(Matrix response) => response.ColumnRange(response.Columns - grid.Count, grid.Count);
}
