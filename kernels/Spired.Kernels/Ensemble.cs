namespace Spired.Kernels;

/// <summary>The spins that an engine works on.</summary>
/// <param name="Scale">1 + α for each.</param>
/// <param name="OffsetHz">The offset of each.</param>
/// <param name="Rate1">1/T1, or 0.</param>
/// <param name="Rate2">1/T2, or 0.</param>
internal sealed record Ensemble(double[] Scale, double[] OffsetHz, double Rate1 = 0, double Rate2 = 0)
{
    private readonly double maxScale = Vectors.MaxMagnitude(Scale), maxOffsetHz = Vectors.MaxMagnitude(OffsetHz);

    public int Points => Scale.Length;

    public bool Relaxes => Rate1 != 0 || Rate2 != 0;

    /// <summary>For pulses no stronger and no longer than this.</summary>
    public Damping DampingFor(Pulse limit) =>
        new(Rate1, Rate2, double.Hypot(maxScale * limit.FieldHz, maxOffsetHz), limit.DurationS);

    public Damping DampingFor(ShotBatch shots)
    {
        double fieldHz = 0, durationS = 0;
        for (int i = 0; i < shots.Controls.Length; i += 3)
        {
            fieldHz = Math.Max(fieldHz, double.Hypot(shots.Controls[i], shots.Controls[i + 1]));
            durationS = Math.Max(durationS, Math.Abs(shots.Controls[i + 2]));
        }
        return DampingFor(new Pulse(fieldHz, durationS));
    }

    /// <summary>e^{−τ/T2} at each reading.</summary>
    public double[] Decays(ShotBatch shots) => Array.ConvertAll(shots.ReadoutS, time => Math.Exp(-Rate2 * time));
}
