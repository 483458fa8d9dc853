namespace Spired.Reduction;

/// <summary>The lines to keep from an FID. Frequencies are in turns per point, and times in points.</summary>
/// <param name="Center">The middle of the band.</param>
/// <param name="Width">Its full width.</param>
/// <param name="Decay">The sample's 1/T2 where it is known, and otherwise zero.</param>
internal readonly record struct Band(double Center, double Width, double Decay)
{
    /// <summary>The signal can be inferred across a gap in which the band's two edges part by no more than this.</summary>
    public const double LongestGapTurns = 0.25;

    /// <summary>The width together with that of each line. Its inverse is the time for which the band's signal stays coherent.</summary>
    public double Spread => Width + Decay / Math.PI;

    /// <summary>A filter ten times longer than the band's coherence time has all the selectivity it can use.</summary>
    public int FilterPoints => (int)Math.Clamp(10 / Spread, 64, 1 << 16);

    /// <summary>How far a frequency lies outside the band, given that frequencies a whole turn apart look alike.</summary>
    public double DistanceTo(double frequency) => Math.Abs(Math.IEEERemainder(frequency - Center, 1)) - Width / 2;

    /// <summary>
    /// Lines that stand for any in the band: sharp ones of this total power, and far weaker ones up to half the band wide.
    /// </summary>
    public Line[] Lines(int points, double power)
    {
        var (center, width, decay) = this;
        int steps = (int)(3 * width * points) + 8;
        double[] broadening = [0, 1 / 16.0, 1 / 4.0, 1 / 2.0];
        return [.. broadening.SelectMany(share => Enumerable.Range(0, steps + 1).Select(step => new Line(
            center + width / 2 * double.CosPi((double)step / steps), decay + Math.PI * width * share,
            power * Math.Exp(-14 * share) / (steps + 1))))];
    }
}
