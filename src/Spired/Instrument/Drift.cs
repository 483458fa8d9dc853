namespace Spired;

/// <summary>
/// Every offset moves by d·u + a·u² + b·u·(u² − ¼) as u runs from −½ at the first shot to ½ at the last. So offsets refer to
/// the middle of the experiment, and the size d is the whole change however the drift curves, as that of a warming magnet does.
/// </summary>
internal sealed class Drift() : Effect("drift", "drift_hz", "Drift from the first shot to the last (Hz)")
{
    internal override string Cause => "a magnet that drifts from shot to shot";

    /// <summary>The scale of the size turns a spin once during the longest shot.</summary>
    internal override double[] Scales(Design design)
    {
        double scaleHz = 1 / Playback.LongestS(design);
        return design.Shots.Length > 1 ? [scaleHz, scaleHz / 2, scaleHz / 2] : [];
    }

    internal override Playback Apply(Playback playback, double[] terms)
    {
        int last = playback.Shots.Length - 1;
        double At(double u) => u * (terms[0] + terms.ElementAtOrDefault(1) * u + terms.ElementAtOrDefault(2) * (u * u - 0.25));
        double AtShot(int shot) => At((shot - last / 2.0) / Math.Max(1, last));
        return playback with { ShiftHz = [.. playback.ShiftHz.Select((shift, shot) => shift + AtShot(shot))] };
    }
}
