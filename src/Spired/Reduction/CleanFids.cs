using System.Numerics;
using MathNet.Numerics;

namespace Spired.Reduction;

/// <summary>FIDs as one ideal receiver would have given them: without their first points, the coils combined, and no constant.</summary>
internal sealed class CleanFids
{
    private const int FewestPoints = 16;

    public CleanFids(Fids raw, int first)
    {
        InputException.ThrowIf(raw.Points < first + FewestPoints,
            $"The FIDs are too short: they have {raw.Points} points, and the receiver's filter takes the first {first}.");
        (Raw, First) = (raw, first);
        var coils = new CoilCombination(raw, first);
        Points = Array.ConvertAll(raw.Rows, fid => coils.Combine(fid.Coils, first));
        double noise = FidSpectra.NoiseOf(Points);
        // Lines can only raise the FIDs' own estimate. Noise scans far above it were taken at another gain.
        if (raw.NoiseScans.Length > 0 && FidSpectra.NoiseOf([.. raw.NoiseScans.Select(scan => coils.Combine(scan, 0))]) is var scans
            && scans > 0 && scans < 2 * noise)
            noise = scans;
        Constant = ReceiverConstant.Find(Points, FidSpectra.AtLeastRounding(noise, Points));
        foreach (Complex[] fid in Constant.Value == 0 ? [] : Points)
        {
            foreach (ref Complex point in fid.AsSpan())
                point -= Constant.Value;
        }
        Spectra = new FidSpectra(Points, noise);
        Warnings = [.. new[] { coils.Warning, LateStart() }.OfType<Warning>()];
    }

    public Fids Raw { get; }

    /// <summary>The place of these points' first in the raw FIDs.</summary>
    public int First { get; }

    public Complex[][] Points { get; }

    public ReceiverConstant Constant { get; }

    public FidSpectra Spectra { get; }

    public Warning[] Warnings { get; }

    /// <summary>An array may still begin with the delay of a digital filter, in which there is next to nothing.</summary>
    private Warning? LateStart()
    {
        const int LongestDelay = 256;
        const double Quiet = 1e-2;
        double[] power =
            [.. Enumerable.Range(0, Math.Min(LongestDelay, Points[0].Length))
                .Select(n => Points.Average(fid => fid[n].MagnitudeSquared()))];
        int rise = Array.FindIndex(power, value => value >= power.Max() / 4);
        if (rise < 4 || power.Take(rise / 2).Average() > Quiet * power[rise])
            return null;
        return new Warning("late_start", FormattableString.Invariant(
            $"The FIDs begin only at point {First + rise + 1}, as if a digital filter's delay were still in them. Cut it off first."),
            ("points", First + rise));
    }
}
