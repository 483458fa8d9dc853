namespace Spired;

/// <summary>The variances of the model's random parts, which the data choose.</summary>
/// <param name="Ripple">Of the log-density about its trend. The penalty weight is its inverse.</param>
/// <param name="Trend">Of each term of the trend.</param>
/// <param name="Speckle">Of a point's mass, per unit of mass: 1/N for a sample of N spins or voxels.</param>
/// <param name="Noise">Of each measured value.</param>
internal readonly record struct Variances(double Ripple, double Trend, double Speckle, double Noise)
{
    /// <summary>
    /// A log-density that may ripple by a factor of 20, in a sample of some 30,000 voxels. The trend's variance stays fixed.
    /// </summary>
    public static Variances Initial { get; } = new(Ripple: 10, Trend: 16, Speckle: 3e-5, Noise: 1);

    /// <summary>As good as no ripples and no speckle.</summary>
    public static Variances Least { get; } = Initial with { Ripple = 1e-6, Speckle = 1e-9, Noise = 0 };

    /// <summary>The speckle of fewer than a thousand spins could imitate any misfit.</summary>
    public static Variances Most { get; } = Initial with { Ripple = 1e4, Speckle = 1e-3, Noise = 1e300 };

    public Variances Clamp(Variances least, Variances most) => new(
        Math.Clamp(Ripple, least.Ripple, most.Ripple), Math.Clamp(Trend, least.Trend, most.Trend),
        Math.Clamp(Speckle, least.Speckle, most.Speckle), Math.Clamp(Noise, least.Noise, most.Noise));
}
