namespace Spired.Kernels;

/// <summary>The relaxation rates 1/T1 and 1/T2, and how finely a step must be split for its Taylor series to converge.</summary>
internal readonly struct Damping
{
    public readonly double Rate1, Rate2;

    /// <summary>A step is 2^Halvings substeps, each this <see cref="Substep"/> of the whole.</summary>
    public readonly int Halvings;
    public readonly double Substep;

    /// <summary>For steps no longer than this in fields, offset included, no stronger than this.</summary>
    public Damping(double rate1, double rate2, double maxFieldHz, double maxDurationS)
    {
        const double MaxSubstepNorm = 0.5;
        double norm = (Math.Tau * maxFieldHz + Math.Max(Math.Abs(rate1), Math.Abs(rate2))) * maxDurationS;
        (Rate1, Rate2) = (rate1, rate2);
        Halvings = norm > MaxSubstepNorm ? (int)Math.Ceiling(Math.Log2(norm / MaxSubstepNorm)) : 0;
        Substep = Math.ScaleB(1, -Halvings);
    }
}
