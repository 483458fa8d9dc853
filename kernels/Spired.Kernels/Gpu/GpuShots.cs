using ILGPU;

namespace Spired.Kernels;

/// <summary>The response of a batch of shots and its gradient on a device, in pieces that fit its buffers.</summary>
internal sealed class GpuShots<TMotion>(GpuDevice device, DeviceSpins spins, GpuMotion<TMotion> motion, ShotBatch batch, double[] decays)
    where TMotion : struct, IMotion<Scalar>
{
    public void Respond(Matrix response)
    {
        response.CheckShape(batch.Rows, spins.Points);
        foreach (Piece piece in Pieces())
        {
            Matrix block = piece.Of(response);
            DeviceMatrix rows = device.Output.Reserve(block.Rows, block.Columns);
            Respond(piece, rows);
            device.Queue.Download(rows.Data, block);
        }
    }

    public void Respond(DeviceMatrix response)
    {
        foreach (Piece piece in Pieces())
            Respond(piece, piece.Of(response));
    }

    public double[] Pullback(Matrix weights)
    {
        weights.CheckShape(batch.Rows, spins.Points);
        return Pullback(piece => device.Input.Upload(piece.Of(weights)));
    }

    public double[] Pullback(DeviceMatrix weights) => Pullback(piece => piece.Of(weights));

    private void Respond(Piece piece, DeviceMatrix rows)
    {
        DeviceShots shots = Upload(piece) with { Rows = rows, Tape = rows };
        var kernel = new RespondKernel<TMotion>(motion.Motion, spins.Range(piece.FirstPoint, piece.Points), shots);
        device.Queue.LaunchThreads(kernel, shots.Count * piece.Points, FlopsPerThread(piece, motion.StepFlops));
    }

    private double[] Pullback(Func<Piece, DeviceMatrix> weightsOf)
    {
        var gradient = new double[batch.Controls.Length];
        foreach (Piece piece in Pieces())
        {
            var slopes = new double[3 * Segments(piece.Whole)];
            DeviceShots shots = Upload(piece) with { Rows = weightsOf(piece), Tape = device.Work.Reserve(slopes.Length, piece.Points) };
            var kernel = new PullbackKernel<TMotion>(motion.Motion, spins.Range(piece.FirstPoint, piece.Points), shots);
            device.Queue.LaunchThreads(kernel, shots.Count * piece.Points, FlopsPerThread(piece, motion.SlopeFlops));
            device.Queue.Download<double>(device.SumColumns(shots.Tape.Transposed).Data, slopes);
            Vectors.AddScaled(gradient.AsSpan(3 * piece.Whole.FirstSegment, slopes.Length), 1, slopes);
        }
        return gradient;
    }

    private static int Segments(ShotExtent shot) => shot.EndSegment - shot.FirstSegment;

    private static int Readings(ShotExtent shot) => shot.EndReading - shot.FirstReading;

    /// <summary>The matrix rows that a shot takes, as its response or on the tape.</summary>
    private static int Height(ShotExtent shot) => Math.Max(Math.Max(2 * Readings(shot), 3 * Segments(shot)), 1);

    private static double FlopsPerThread(Piece piece, double flopsPerSegment) =>
        piece.Shots.Max(shot => flopsPerSegment * Segments(shot) + GpuMotion.RotationFlops * Readings(shot));

    /// <summary>As many spins as the tallest shot leaves room for, and then as many shots as fit.</summary>
    private IEnumerable<Piece> Pieces()
    {
        int room = device.Queue.Limits.BufferDoubles, tallest = batch.Shots.Select(Height).DefaultIfEmpty(1).Max();
        foreach (var (firstPoint, points) in Batches.Of(spins.Points, room / tallest))
        {
            foreach (var (first, count) in Batches.Of(batch.Shots.Length, room / tallest / points))
                yield return new Piece(new ArraySegment<ShotExtent>(batch.Shots, first, count), firstPoint, points);
        }
    }

    /// <summary>Sends a piece's shots, with segments and readings counted from its first.</summary>
    private DeviceShots Upload(Piece piece)
    {
        var (segment, endSegment, reading, endReading) = piece.Whole;

        // One transfer serves all three arrays. The last zero gives an empty one a place to start.
        double[] numbers =
            [.. batch.Controls[(3 * segment)..(3 * endSegment)], .. batch.ReadoutS[reading..endReading], .. decays[reading..endReading], 0];
        ArrayView<double> view = device.SecondInput.Upload(new Matrix(numbers, 1, numbers.Length)).Data;
        return new DeviceShots
        {
            Count = piece.Shots.Count,
            Extents = device.Extents.Upload([.. piece.Shots.Select(shot =>
                new ShotExtent(shot.FirstSegment - segment, shot.EndSegment - segment, shot.FirstReading - reading,
                    shot.EndReading - reading))]),
            Controls = view,
            ReadoutS = view.SubView(3 * Segments(piece.Whole)),
            Decays = view.SubView(3 * Segments(piece.Whole) + Readings(piece.Whole)),
        };
    }

    /// <summary>A run of shots on a run of spins.</summary>
    private readonly record struct Piece(ArraySegment<ShotExtent> Shots, int FirstPoint, int Points)
    {
        public ShotExtent Whole => Shots[0] with { EndSegment = Shots[^1].EndSegment, EndReading = Shots[^1].EndReading };

        public Matrix Of(Matrix matrix) => matrix.Block(2 * Whole.FirstReading, FirstPoint, 2 * Readings(Whole), Points);

        public DeviceMatrix Of(DeviceMatrix matrix) =>
            matrix.RowRange(2 * Whole.FirstReading, 2 * Readings(Whole)).ColumnRange(FirstPoint, Points);
    }
}
