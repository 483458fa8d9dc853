using Spired.Kernels;

namespace Spired;

/// <summary>The model as the kernels take it, and the response matrix A that they return: signals = A·P.</summary>
internal static class Response
{
    /// <summary>A for the design on any grid: rows x and y for each reading in order, and a column per point.</summary>
    public static Matrix Of(Design design, Grid grid, Engine engine)
    {
        using IEngine kernels = engine.Device.Load(Spins(grid, design.Problem.Relaxation));
        ShotBatch shots = Batch(design.Shots);
        var response = new Matrix(shots.Rows, grid.Count);
        kernels.Respond(shots, response);
        return response;
    }

    /// <summary>The same on the CPU, for algebra that runs there and costs far more than the response does.</summary>
    public static Matrix Of(Design design, Grid grid, Workers workers)
    {
        var response = new Matrix(2 * design.Readings, grid.Count);
        using IEngine kernels = Simd.Native.Load(Spins(grid, design.Problem.Relaxation), workers);
        kernels.Respond(Batch(design.Shots), response);
        return response;
    }

    /// <summary>Aᵀ on the design's grid, made a few shots at a time so that A is never held beside it.</summary>
    public static Matrix Transposed(Design design, Workers workers)
    {
        const int ShotsAtOnce = 32;
        Grid grid = design.Problem.Grid;
        using IEngine kernels = Simd.Native.Load(Spins(grid, design.Problem.Relaxation), workers);
        ShotBatch[] batches = [.. design.Shots.Chunk(ShotsAtOnce).Select(Batch)];
        Matrix transposed = new(grid.Count, 2 * design.Readings), rows = new(batches.Max(batch => batch.Rows), grid.Count);
        int done = 0;
        foreach (ShotBatch batch in batches)
        {
            kernels.Respond(batch, rows.RowRange(0, batch.Rows));
            rows.RowRange(0, batch.Rows).Transposed.CopyTo(transposed.ColumnRange(done, batch.Rows));
            done += batch.Rows;
        }
        return transposed;
    }

    public static Ensemble Spins(Grid grid, Relaxation? relaxation)
    {
        double[] alpha = new double[grid.Count], offsetHz = new double[grid.Count];
        for (int point = 0; point < grid.Count; point++)
            (alpha[point], offsetHz[point]) = (grid.AlphaAt(point), grid.OffsetHzAt(point));
        return Spins(alpha, offsetHz, relaxation);
    }

    public static Ensemble Spins(double[] alpha, double[] offsetHz, Relaxation? relaxation) =>
        new(Array.ConvertAll(alpha, value => 1 + value), offsetHz, 1 / relaxation?.T1S ?? 0, 1 / relaxation?.T2S ?? 0);

    public static ShotBatch Batch(IReadOnlyList<Shot> shots)
    {
        var extents = new ShotExtent[shots.Count];
        List<double> controls = [], readoutS = [];
        for (int i = 0; i < shots.Count; i++)
        {
            (int segment, int reading) = (controls.Count / 3, readoutS.Count);
            foreach (var (uxHz, uyHz, durationS) in shots[i].Segments)
                controls.AddRange([uxHz, uyHz, durationS]);
            readoutS.AddRange(shots[i].ReadoutS.AsSpan());
            extents[i] = new ShotExtent(segment, controls.Count / 3, reading, readoutS.Count);
        }
        return new ShotBatch(extents, [.. controls], [.. readoutS]);
    }
}
