using Point = (double U, double V);

namespace Spired.Bench;

/// <summary>Families of samples whose spins all lie off the grid. Positions run from 0 to 1 across the grid's cells.</summary>
internal static class AccuracyTruths
{
    /// <summary>A tilted Gaussian on a lattice of 40,000 weighted spins, so that it is smooth.</summary>
    public static Sample SmoothGaussian(Grid grid, int seed)
    {
        var shape = new GaussianShape(new SeededRandom(seed, stream: 1));
        return Truths.Stretch(grid, Truths.Lattice(grid).Select(point => (point.U, point.V, shape.Density(point))));
    }

    /// <summary>The same Gaussians as 20,000 spins drawn at random, whose counts scatter from cell to cell.</summary>
    public static Sample DrawnGaussian(Grid grid, int seed)
    {
        var random = new SeededRandom(seed, stream: 1);
        var shape = new GaussianShape(random);
        return Inside(grid, Enumerable.Range(0, 20_000).Select(_ => shape.Draw(random)));
    }

    /// <summary>
    /// A skewed peak one or two cells wide, with exponential tails, side lumps and a curved ridge, of 4,000 to 20,000 voxels.
    /// Every third is clipped to the grid's range.
    /// </summary>
    public static Sample SkewedPeak(Grid grid, int seed)
    {
        var random = new SeededRandom(seed, stream: 2);
        Point centre = (random.Uniform(0.25, 0.75), random.Uniform(0.25, 0.75));
        List<(double Share, Func<Point> Draw)> parts =
        [
            (1, Skewed(random, centre, 0.025, 0.07)),
            (random.Uniform(0.1, 0.4), Skewed(random, centre, 0.1, 0.2)),
            (random.Uniform(0, 0.25), Ridge(random, centre)),
        ];
        for (int lumps = (int)random.Uniform(1, 4); lumps > 0; lumps--)
            parts.Add((random.Uniform(0.03, 0.15), Skewed(random, (random.Uniform(0.05, 0.95), random.Uniform(0.05, 0.95)), 0.02, 0.06)));
        double voxels = random.Uniform(4_000, 20_000) / parts.Sum(part => part.Share), rim = 0.5 / grid.Alpha.Length;
        IEnumerable<Point> points = parts.SelectMany(part => Enumerable.Range(0, (int)(voxels * part.Share)).Select(_ => part.Draw()));
        return Inside(grid,
            seed % 3 == 2 ? points.Select(point => (Math.Clamp(point.U, rim, 1 - rim), Math.Clamp(point.V, rim, 1 - rim))) : points);
    }

    /// <summary>The skewed peaks as a scanner may store them: B1 in whole percent, and B0 in half hertz.</summary>
    public static Sample Rounded(Grid grid, int seed) => new(SkewedPeak(grid, seed).Spins.Select(
        spin => spin with
        {
            Alpha = Math.Round(spin.Alpha - 0.003, 2) + 0.003,
            OffsetHz = Math.Round(2 * spin.OffsetHz - 0.3) / 2 + 0.15
        }));

    private static Sample Inside(Grid grid, IEnumerable<Point> points) =>
        Truths.Stretch(grid, points.Where(point => point is ( > 0 and < 1, > 0 and < 1)).Select(point => (point.U, point.V, 1.0)));

    /// <summary>Along each of two tilted axes, a Gaussian core plus an exponential tail to one side.</summary>
    private static Func<Point> Skewed(SeededRandom random, Point centre, double narrowest, double widest)
    {
        Func<double> Axis()
        {
            double width = random.Uniform(narrowest, widest), tail = random.Uniform(-0.95, 0.95);
            return () => width * (Math.Sqrt(1 - tail * tail) * random.Normal() - tail * Math.Log(1 - random.Uniform()));
        }
        var (along, across, (sine, cosine)) = (Axis(), Axis(), double.SinCosPi(random.Uniform()));
        return () =>
        {
            double a = along(), b = across();
            return (centre.U + cosine * a - sine * b, centre.V + sine * a + cosine * b);
        };
    }

    private static Func<Point> Ridge(SeededRandom random, Point start)
    {
        double heading = random.Uniform(0, 2), bend = random.Uniform(-0.4, 0.4), length = random.Uniform(0.2, 0.5),
            width = random.Uniform(0.01, 0.03);
        return () =>
        {
            double along = random.Uniform();
            var (sine, cosine) = double.SinCosPi(heading + bend * along);
            return (start.U + length * along * cosine + width * random.Normal(), start.V + length * along * sine + width * random.Normal());
        };
    }

    private sealed class GaussianShape(SeededRandom random)
    {
        private readonly Point centre = (random.Uniform(0.4, 0.6), random.Uniform(0.4, 0.6));
        private readonly Point width = (random.Uniform(0.09, 0.17), random.Uniform(0.09, 0.17));
        private readonly double tilt = random.Uniform(-0.7, 0.7);

        public double Density(Point point)
        {
            double a = (point.U - centre.U) / width.U, b = (point.V - centre.V) / width.V - tilt * a;
            return Math.Exp(-(a * a + b * b / (1 - tilt * tilt)) / 2);
        }

        public Point Draw(SeededRandom source)
        {
            double a = source.Normal();
            return (centre.U + width.U * a, centre.V + width.V * (tilt * a + Math.Sqrt(1 - tilt * tilt) * source.Normal()));
        }
    }
}
