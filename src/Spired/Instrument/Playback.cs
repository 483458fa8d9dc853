using Spired.Kernels;

namespace Spired;

/// <summary>A design as an instrument plays it. Effects act here, so the kernels see only shots and spins.</summary>
/// <param name="Design">The design as it was meant.</param>
/// <param name="Shots">The shots that reach the sample.</param>
/// <param name="ShiftHz">What is added to every offset during each shot.</param>
/// <param name="Rate1">1/T1.</param>
/// <param name="Rate2">1/T2.</param>
/// <param name="Sense">−1 where the instrument mirrors the offsets, and otherwise 1.</param>
internal sealed record Playback(Design Design, Shot[] Shots, double[] ShiftHz, double Rate1, double Rate2, int Sense)
{
    /// <summary>On an ideal instrument.</summary>
    public static Playback Of(Design design, bool mirrorOffsets) => new(design, [.. design.Shots], new double[design.Shots.Length],
        1 / design.Problem.Relaxation?.T1S ?? 0, 1 / design.Problem.Relaxation?.T2S ?? 0, mirrorOffsets ? -1 : 1);

    public static double StrongestHz(Design design) => design.Shots.SelectMany(shot => shot.Segments).Max(segment => segment.FieldHz);

    /// <summary>The longest time from the start of a pulse to its last reading.</summary>
    public static double LongestS(Design design) => design.Shots.Max(shot => shot.DurationS + shot.ReadoutS.Max());

    public Playback WithPulses(Func<IEnumerable<Segment>, IEnumerable<Segment>> change) =>
        this with { Shots = Array.ConvertAll(Shots, shot => new Shot(change(shot.Segments), shot.ReadoutS)) };

    /// <summary>These shots alone, each read once as its pulse ends.</summary>
    public Playback PulsesOf(int[] shots) => this with
    {
        Shots = Array.ConvertAll(shots, shot => new Shot(Shots[shot].Segments)),
        ShiftHz = Array.ConvertAll(shots, shot => ShiftHz[shot]),
    };

    /// <summary>Fills rows x and y for each reading, with a column for each of these spins.</summary>
    public void Respond(double[] alpha, double[] offsetHz, Engine engine, Matrix response)
    {
        double[] scale = Array.ConvertAll(alpha, value => 1 + value);
        Ensemble Spins(double shiftHz) => new(scale, Array.ConvertAll(offsetHz, offset => Sense * (offset + shiftHz)), Rate1, Rate2);
        if (ShiftHz.All(shift => shift == 0))
        {
            using IEngine kernels = engine.Device.Load(Spins(0));
            kernels.Respond(Response.Batch(Shots), response);
            return;
        }

        // Each shot has spins of its own. That would be an upload and a launch for each on a GPU, so the CPU serves.
        const double FlopsPerEntry = 200;
        int[] firstRow = new int[Shots.Length + 1];
        for (int shot = 0; shot < Shots.Length; shot++)
            firstRow[shot + 1] = firstRow[shot] + 2 * Shots[shot].ReadoutS.Length;
        engine.Workers.For(Shots.Length, FlopsPerEntry * response.Rows * response.Columns, shot =>
        {
            using IEngine kernels = Simd.Native.Load(Spins(ShiftHz[shot]), Workers.Single);
            kernels.Respond(Response.Batch([Shots[shot]]), response.RowRange(firstRow[shot], firstRow[shot + 1] - firstRow[shot]));
        });
    }
}
