using OxyPlot;
using OxyPlot.Series;

namespace Spired.Reports;

/// <summary>A heat map of cells between given borders. OxyPlot's own needs even spacing and two cells each way.</summary>
internal sealed class CellSeries(double[] xEdges, double[] yEdges, Func<int, int, OxyColor> color) : XYAxisSeries
{
    // Some PDF readers blur an image whatever it asks for, so each cell gets several pixels and keeps sharp borders.
    private const int FewestPixels = 120, UnevenPixels = 400;

    public override void Render(IRenderContext rc)
    {
        int[] across = CellOfPixel(xEdges), up = CellOfPixel(yEdges);
        int stride = 3 * across.Length;
        var rgb = new byte[stride * up.Length];
        for (int y = 0; y < up.Length; y++)
        {
            if (y > 0 && up[^(y + 1)] == up[^y])
            {
                Array.Copy(rgb, (y - 1) * stride, rgb, y * stride, stride);
                continue;
            }
            OxyColor pixel = default;
            for (int x = 0, at = y * stride; x < across.Length; x++, at += 3)
            {
                pixel = x > 0 && across[x] == across[x - 1] ? pixel : color(across[x], up[^(y + 1)]);
                (rgb[at], rgb[at + 1], rgb[at + 2]) = (pixel.R, pixel.G, pixel.B);
            }
        }
        var area = new OxyRect(this.Transform(xEdges[0], yEdges[0]), this.Transform(xEdges[^1], yEdges[^1]));
        ((Canvas)rc).Add(new Bitmap(area, across.Length, up.Length, rgb));
    }

    /// <summary>A whole number of pixels per cell where cells are equally wide, and otherwise enough to place their borders.</summary>
    private static int[] CellOfPixel(double[] edges)
    {
        int cells = edges.Length - 1;
        double span = edges[^1] - edges[0];
        bool even = Enumerable.Range(0, cells).All(i => Math.Abs((edges[i] - edges[0]) / span * cells - i) < 0.01);
        var cellOf = new int[cells == 1 ? 1 : even ? cells * (1 + FewestPixels / cells) : Math.Max(UnevenPixels, 2 * cells)];
        for (int pixel = 0, cell = 0; pixel < cellOf.Length; pixel++)
        {
            while (cell < cells - 1 && edges[cell + 1] < edges[0] + span * (pixel + 0.5) / cellOf.Length)
                cell++;
            cellOf[pixel] = cell;
        }
        return cellOf;
    }
}
