using System.Numerics;

namespace Spired.Reduction;

/// <summary>A decaying oscillation that an FID may hold, in the units of <see cref="Band"/>, with the square of its amplitude.</summary>
internal readonly record struct Line(double Frequency, double Decay, double Power)
{
    /// <summary>Half its width at half its height.</summary>
    public double HalfWidth => Decay / Math.Tau;

    public Complex At(double time) => Complex.FromPolarCoordinates(Math.Sqrt(Power) * Math.Exp(-Decay * time), Math.Tau * Frequency * time);

    /// <summary>Its first points. They are zero once it has died, since subnormal numbers are slow.</summary>
    public Complex[] Points(int count)
    {
        var points = new Complex[count];
        Complex value = At(0), step = (this with { Power = 1 }).At(1);
        for (int n = 0; n < count && Decay * n < 50; n++, value *= step)
            points[n] = value;
        return points;
    }
}
