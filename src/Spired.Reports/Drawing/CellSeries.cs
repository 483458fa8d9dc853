using OxyPlot;
using OxyPlot.Series;

namespace Spired.Reports;

/// <summary>A heat map of cells between given borders. OxyPlot's own needs even spacing and two cells each way.</summary>
internal sealed class CellSeries(double[] xEdges, double[] yEdges, Func<int, int, OxyColor> color) : XYAxisSeries
{
    // A drawn cell takes some 100 bytes of SVG and a pixel 5, so only small maps stay vector graphics.
    private const int MostDrawn = 200, UnevenPixels = 200;

    public override void Render(IRenderContext rc)
    {
        (int columns, int rows) = (xEdges.Length - 1, yEdges.Length - 1);
        if (columns * rows > MostDrawn)
        {
            int[] across = CellOfPixel(xEdges), up = CellOfPixel(yEdges);
            var pixels = new OxyColor[across.Length, up.Length];
            for (int x = 0; x < across.Length; x++)
            {
                for (int y = 0; y < up.Length; y++)
                    pixels[x, y] = color(across[x], up[^(y + 1)]);
            }
            ((Canvas)rc).Raster(Area(0, 0, columns, rows), pixels);
            return;
        }
        // The outline in the cell's own colour hides the seams that anti-aliasing leaves between cells.
        foreach (var alike in Enumerable.Range(0, columns * rows).Select(i => (X: i % columns, Y: i / columns)).GroupBy(at => color(at.X, at.Y)))
            rc.DrawRectangles([.. alike.Select(at => Area(at.X, at.Y, at.X + 1, at.Y + 1))], alike.Key, alike.Key, 0.6, EdgeRenderingMode);
    }

    /// <summary>A pixel per cell where cells are equally wide, and otherwise enough pixels to place their borders.</summary>
    private static int[] CellOfPixel(double[] edges)
    {
        int cells = edges.Length - 1;
        double span = edges[^1] - edges[0];
        bool even = edges.Index().All(edge => Math.Abs((edge.Item - edges[0]) / span * cells - edge.Index) < 0.01);
        int pixels = even ? cells : Math.Max(UnevenPixels, 2 * cells);
        return [.. Enumerable.Range(0, pixels).Select(pixel => Array.BinarySearch(edges, edges[0] + span * (pixel + 0.5) / pixels))
            .Select(found => Math.Clamp(found >= 0 ? found : ~found - 1, 0, cells - 1))];
    }

    private OxyRect Area(int left, int bottom, int right, int top) =>
        new(this.Transform(xEdges[left], yEdges[bottom]), this.Transform(xEdges[right], yEdges[top]));
}
