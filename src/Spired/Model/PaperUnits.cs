namespace Spired;

/// <summary>The paper's normalized units, whose unit of time is 10 ms. Everything else in the library is in Hz and seconds.</summary>
public static class PaperUnits
{
    private const double PerSecond = 100;

    /// <summary>A normalized angular frequency (u_m, Δ) in Hz.</summary>
    public static double ToHz(double normalized) => PerSecond * (normalized / Math.Tau);

    /// <summary>A normalized time (t_f) in seconds.</summary>
    public static double ToSeconds(double normalized) => normalized / PerSecond;

    /// <summary>The paper's family of problems: α in ±0.2 and Δ in Δ0 ± 2π·Δ1.</summary>
    public static Problem Problem(
        int alphaPoints, int offsetPoints, double um, double tf, double delta0, double delta1, AmplitudeBound bound = AmplitudeBound.Box)
    {
        double centerHz = ToHz(delta0), halfWidthHz = HalfWidthHz(delta1);
        return new Problem(
            Grid.Uniform(alphaPoints, -0.2, 0.2, offsetPoints, centerHz - halfWidthHz, centerHz + halfWidthHz),
            new PulseLimits(ToHz(um), ToSeconds(tf), bound));
    }

    /// <summary>
    /// The paper's Δ1 as half the width of the offset range, in Hz. Δ1 is in turns, where the other frequencies are in radians.
    /// </summary>
    public static double HalfWidthHz(double delta1) => PerSecond * delta1;

    /// <summary>Half the width of the offset range as the paper's Δ1.</summary>
    public static double Delta1(double halfWidthHz) => halfWidthHz / PerSecond;

    /// <summary>A frequency in Hz as a normalized angular one (u_m, Δ).</summary>
    public static double FromHz(double hz) => hz / PerSecond * Math.Tau;

    /// <summary>A time in seconds as a normalized one (t_f).</summary>
    public static double FromSeconds(double seconds) => seconds * PerSecond;
}
