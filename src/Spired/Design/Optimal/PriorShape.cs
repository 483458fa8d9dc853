namespace Spired;

/// <summary>How a density is expected to vary along one axis. Lengths are shares of the axis's range, so it serves every grid.</summary>
/// <param name="CorrelationLength">That of the density's ripples, which are a Matérn 3/2 process.</param>
/// <param name="RelativeVariance">Their variance, over the square of the mean density at that place.</param>
/// <param name="Speckle">The same for scatter that is independent from place to place, averaged over the whole range.</param>
/// <param name="PeakWidth">The mean density is 1/(1 + x²)² for x in these units from the middle, and flat if this is infinite.</param>
internal sealed record PriorShape(double CorrelationLength, double RelativeVariance, double Speckle, double PeakWidth)
{
    /// <summary>
    /// What designs are made for: mass anywhere. A Gaussian whose range is six standard deviations has ∫p² = 1.7, and measured
    /// field maps are sharper. The trace of speckle keeps the covariance of a very fine axis positive definite.
    /// </summary>
    public static PriorShape Anywhere { get; } = new(1.0 / 8, RelativeVariance: 3, Speckle: 1e-9, double.PositiveInfinity);

    /// <summary>
    /// What predicts a reconstruction's error: a peak with long tails, which are quiet because no mass is negative. The four numbers
    /// were fitted to the regularized solver's errors on simulated field maps. The benchmark 'forecast' checks them on others.
    /// </summary>
    public static PriorShape FieldMap { get; } = new(0.6, RelativeVariance: 6, Speckle: 6e-5, PeakWidth: 0.27);

    public double MeanDensity(double position) => Math.Pow(1 + Math.Pow((position - 0.5) / PeakWidth, 2), -2);

    /// <summary>The covariance of the ripples at this distance.</summary>
    public double Ripples(double distance)
    {
        double scaled = Math.Sqrt(3) * distance / CorrelationLength;
        return RelativeVariance * (1 + scaled) * Math.Exp(-scaled);
    }
}
