namespace Spired;

/// <summary>The variances of the model's random parts, which the data choose.</summary>
/// <param name="Ripple">Of the log-density about its trend. The penalty weight is its inverse.</param>
/// <param name="Trend">Of each term of the trend.</param>
/// <param name="Speckle">Of a point's mass, per unit of mass: 1/N for a sample of N spins or voxels.</param>
/// <param name="Noise">Of each measured value.</param>
internal readonly record struct Variances(double Ripple, double Trend, double Speckle, double Noise)
{
    public Variances Clamp(Variances least, Variances most) => new(
        Math.Clamp(Ripple, least.Ripple, most.Ripple), Math.Clamp(Trend, least.Trend, most.Trend),
        Math.Clamp(Speckle, least.Speckle, most.Speckle), Math.Clamp(Noise, least.Noise, most.Noise));
}
