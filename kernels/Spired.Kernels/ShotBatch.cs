namespace Spired.Kernels;

/// <summary>Which segments and readings of a batch belong to one shot. The ends are exclusive.</summary>
internal readonly record struct ShotExtent(int FirstSegment, int EndSegment, int FirstReading, int EndReading);

/// <summary>Shots as flat arrays. Reading r owns rows 2r (x) and 2r + 1 (y) of a response matrix.</summary>
/// <param name="Shots">Each shot's segments and readings, which follow those of the shot before.</param>
/// <param name="Controls">ux in Hz, uy in Hz and the duration in seconds, for each segment in turn.</param>
/// <param name="ReadoutS">Each reading's time from the end of its pulse.</param>
internal sealed record ShotBatch(ShotExtent[] Shots, double[] Controls, double[] ReadoutS)
{
    public int Rows => 2 * ReadoutS.Length;

    /// <summary>The same pulses, each read once as it ends.</summary>
    public ShotBatch WithoutReadout() =>
        new([.. Shots.Select((shot, i) => shot with { FirstReading = i, EndReading = i + 1 })], Controls, new double[Shots.Length]);

    /// <summary>Shots that all have the same number of segments and the same readout times.</summary>
    public static ShotBatch Uniform(double[] controls, int segments, double[] readoutS)
    {
        var shots = new ShotExtent[controls.Length / (3 * segments)];
        var times = new double[shots.Length * readoutS.Length];
        for (int shot = 0; shot < shots.Length; shot++)
        {
            shots[shot] = new(shot * segments, (shot + 1) * segments, shot * readoutS.Length, (shot + 1) * readoutS.Length);
            readoutS.CopyTo(times, shots[shot].FirstReading);
        }
        return new ShotBatch(shots, controls, times);
    }
}
