using OxyPlot;
using static Spired.Reports.Tests.Examples;

namespace Spired.Reports.Tests;

public class FigureTests
{
    private static readonly Grid Grid = Problem(3, 4).Grid;

    [Fact]
    public void Offset_runs_to_the_right_and_alpha_upwards_on_a_scale_that_all_maps_share()
    {
        Distribution truth = Mass((2, 0, 1)), found = Mass((2, 0, 0.5), (0, 3, 0.5));

        Bitmap[] maps = Bitmaps(TruthFigures.Compare("test", "", truth, [("Found", 1, found)]).Draw().Marks);

        // Matplotlib's viridis at 1, 0 and a half.
        Assert.Equal(["#fde725", "#440154"], Corners(maps[0]), CloseColors);
        Assert.Equal(["#21918c", "#21918c"], Corners(maps[1]), CloseColors);
        OxyColor[] difference = Array.ConvertAll(Corners(maps[2]), OxyColor.Parse);
        Assert.True(difference[0].B > 2 * difference[0].R && difference[1].R > 2 * difference[1].B,
            "Too little is blue, and too much is red.");
    }

    [Fact]
    public void Cells_of_an_uneven_grid_get_their_own_widths()
    {
        var grid = new Grid([0, 0.1], [0, 1, 9]);
        Panel panel = DistributionFigures.Map(grid, point => grid.OffsetHzAt(point) == 9 ? OxyColors.White : OxyColors.Black);

        Bitmap map = Bitmaps(new Figure("test", "").Add(panel, 0, 0, 100, 100).Draw().Marks)[0];

        // The borders are at −0.5, 0.5, 5 and 13.
        Assert.Equal(8 / 13.5, map.Rgb.Average(value => value / 255.0), 0.005);
    }

    [Fact]
    public void Colour_scales_change_evenly_in_lightness()
    {
        // CIE L*, which owes nothing to the colour spaces that the scales were made in.
        static double Lightness(OxyColor color)
        {
            static double Linear(byte value) => value <= 10 ? value / 255.0 / 12.92 : Math.Pow((value / 255.0 + 0.055) / 1.055, 2.4);
            return 116 * Math.Cbrt(0.2126 * Linear(color.R) + 0.7152 * Linear(color.G) + 0.0722 * Linear(color.B)) - 16;
        }
        ColorScale difference = ColorScale.AboutZero([1]);
        foreach (var (scale, end) in new[] { (ColorScale.Sequential([0, 1]), 1), (difference, 1), (difference, -1) })
        {
            double[] steps = [.. Enumerable.Range(0, 8)
                .Select(i => Lightness(scale[end * (i + 1) / 8.0]) - Lightness(scale[end * i / 8.0]))];
            Assert.All(steps, step => Assert.InRange(step / steps.Average(), 0.8, 1.2));
        }
    }

    private static Distribution Mass(params (int Alpha, int Offset, double Mass)[] cells) => new(Grid, Enumerable.Range(0, Grid.Count)
        .Select(point => cells.Where(cell => Grid.IndexOf(cell.Alpha, cell.Offset) == point).Sum(cell => cell.Mass)));

    private static Bitmap[] Bitmaps(IEnumerable<Mark> marks) =>
        [.. marks.SelectMany(mark => mark switch { Bitmap bitmap => [bitmap], Clipped clipped => Bitmaps(clipped.Marks), _ => [] })];

    /// <summary>The top left and bottom right pixels.</summary>
    private static string[] Corners(Bitmap bitmap) =>
        ["#" + Convert.ToHexString(bitmap.Rgb[..3]), "#" + Convert.ToHexString(bitmap.Rgb[^3..])];

    private static bool CloseColors(string one, string other) =>
        OxyColor.ColorDifference(OxyColor.Parse(one), OxyColor.Parse(other)) < 0.03;
}
