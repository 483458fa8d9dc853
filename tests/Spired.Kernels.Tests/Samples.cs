namespace Spired.Kernels.Tests;

/// <summary>Seeded inputs for the kernels.</summary>
internal static class Samples
{
    public static Pulse Limit => new(225, 0.16);

    /// <summary>Offsets of both signs, with the first spin on resonance.</summary>
    public static Ensemble Spins(int points, double rate1 = 0, double rate2 = 0)
    {
        double[] offsetHz = Values(points, -220, 220, seed: 2);
        offsetHz[0] = 0;
        return new Ensemble(Values(points, 0.8, 1.2, seed: 1), offsetHz, rate1, rate2);
    }

    public static double[] Values(int count, double min = -1, double max = 1, int seed = 3)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => min + (max - min) * random.NextDouble())];
    }

    public static Matrix Entries(int rows, int columns, int seed = 4) => new(Values(rows * columns, seed: seed), rows, columns);

    /// <summary>Shots of unequal length, among them a zero field, a zero duration and a vanishingly weak field.</summary>
    public static ShotBatch Shots() => new(
        [new(0, 1, 0, 1), new(1, 2, 1, 2), new(2, 3, 2, 3), new(3, 4, 3, 4), new(4, 8, 4, 7), new(8, 10, 7, 9)],
        [
            159, 159, 0.16, 0, 0, 0.1, -80, 30, 0, 1e-9, 0, 0.05,
            120, -40, 0.013, 0, 0, 0.06, -159, 77, 0.04, 5, 150, 0.031,
            0, 159, 0.0016, -33, -101, 0.09,
        ],
        [0, 0, 0, 0, 0, 0.005, 0.155, 0.02, 0.01]);

    /// <summary>A whole greedy design on few candidates, which are the same in every step. OGRA orthonormalizes a given basis.</summary>
    public static GreedyCell Cell(bool isOrdered, Ensemble spins, Matrix? functions = null)
    {
        int elements = functions?.Rows ?? spins.Points;
        var shape = new CellShape(isOrdered, spins.Points, elements, functions is null, spins.Relaxes)
        {
            Lines = 8,
            Climbs = 3,
            RefreshPeriod = 4,
        };
        var rules = new CellRules
        {
            Limit = Limit,
            Damping = spins.DampingFor(Limit),
            Tol1 = -1,
            Tol2 = 1e-4,
            TolSvd = 1e-10,
            Iterations = elements,
            MostShots = elements,
            Orthonormalizes = isOrdered || functions is null ? 0 : 1,
        };
        return new GreedyCell(shape, spins, rules, [.. Enumerable.Repeat((0.3, 0.8), elements)]) { Functions = functions };
    }

    public static double[] Flat(this Matrix matrix) => [.. Enumerable.Range(0, matrix.Rows).SelectMany(row => matrix.Row(row).ToArray())];
}
