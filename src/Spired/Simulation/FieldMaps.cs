using Position = (double X, double Y, double Z);

namespace Spired;

/// <summary>
/// Synthetic field maps of a head-like ellipsoid. B1 is bright near the centre; B0 is what a shim leaves over, plus the
/// dipole fields of a few air cavities. Their joint histogram has the folds and tails that smooth fields give.
/// </summary>
internal static class FieldMaps
{
    /// <summary>Each voxel's B1 and B0, scaled so that a grid's cells run from 0 to 1. Voxels beyond that are left out.</summary>
    public static IEnumerable<(double U, double V)> Voxels(long seed)
    {
        var random = new SeededRandom(seed, RandomStream.FieldMap);
        Position[] voxels = [.. Ball(across: (int)random.Uniform(34, 50))];
        double[] b1 = Spread(Array.ConvertAll(voxels, RfField(random)), random.Uniform(0.08, 0.24), random);
        double[] b0 = Spread(Array.ConvertAll(voxels, StaticField(random)), random.Uniform(0.07, 0.16), random);
        return b1.Zip(b0).Where(voxel => voxel.First is > 0 and < 1 && voxel.Second is > 0 and < 1);
    }

    private static IEnumerable<Position> Ball(int across)
    {
        double[] axis = [.. Enumerable.Range(0, across).Select(i => (2.0 * i + 1) / across - 1)];
        return from x in axis from y in axis from z in axis where x * x + y * y + z * z < 1 select (x, y, z);
    }

    private static Converter<Position, double> RfField(SeededRandom random)
    {
        Position centre = Scale(Direction(random), random.Uniform(0, 0.5));
        double reach = random.Uniform(0.7, 2), elongation = random.Uniform(0.3, 3);
        Converter<Position, double> ripple = Waves(random, wavenumber: 2);
        return r => 0.04 * ripple(r) + Math.Exp(
            -(Square(r.X - centre.X) + Square(r.Y - centre.Y) + elongation * Square(r.Z - centre.Z)) / (2 * reach * reach)) * reach * reach;
    }

    private static Converter<Position, double> StaticField(SeededRandom random)
    {
        Converter<Position, double> shim = Waves(random, wavenumber: random.Uniform(1, 3));
        var cavities = new (Position At, double Strength)[(int)random.Uniform(2, 6)];
        foreach (ref var cavity in cavities.AsSpan())
            cavity = (Scale(Direction(random), random.Uniform(0.9, 1.3)), random.Uniform(0.1, 0.8));
        return r => shim(r) + cavities.Sum(cavity =>
        {
            double along = Square(r.Z - cavity.At.Z), distance2 = Square(r.X - cavity.At.X) + Square(r.Y - cavity.At.Y) + along;
            return cavity.Strength * (3 * along - distance2) / Math.Pow(distance2 + 0.02, 2.5);
        });
    }

    /// <summary>A smooth random field of about unit size.</summary>
    private static Converter<Position, double> Waves(SeededRandom random, double wavenumber)
    {
        var waves = new (Position K, double Phase)[6];
        foreach (ref var wave in waves.AsSpan())
            wave = (Scale(Direction(random), wavenumber * random.Uniform(0.5, 1.5)), random.Uniform(0, Math.Tau));
        return r => waves.Sum(wave => Math.Cos(wave.K.X * r.X + wave.K.Y * r.Y + wave.K.Z * r.Z + wave.Phase)) / 2;
    }

    /// <summary>Gives a field this interquartile range, a median off the middle, and a map's noise.</summary>
    private static double[] Spread(double[] field, double range, SeededRandom random)
    {
        double[] sorted = [.. field.Order()];
        double median = sorted[sorted.Length / 2], scale = range / (sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4]);
        double middle = random.Uniform(0.35, 0.65), noise = range * random.Uniform(0.02, 0.15);
        return Array.ConvertAll(field, value => middle + scale * (value - median) + noise * random.Normal());
    }

    private static Position Direction(SeededRandom random)
    {
        Position r = (random.Normal(), random.Normal(), random.Normal());
        return Scale(r, 1 / Math.Sqrt(r.X * r.X + r.Y * r.Y + r.Z * r.Z));
    }

    private static Position Scale(Position r, double factor) => (factor * r.X, factor * r.Y, factor * r.Z);

    private static double Square(double x) => x * x;
}
