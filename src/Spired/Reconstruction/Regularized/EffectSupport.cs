using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>What the signals say of one effect, by the linearized model.</summary>
/// <param name="Effect">The effect.</param>
/// <param name="ChiSquared">By how much its terms lower the misfit and the penalty together.</param>
/// <param name="Price">By how much they raise log det S: the price of leaving them free.</param>
/// <param name="Size">Its size, or null where no instrument has that size.</param>
internal sealed record EffectSupport(Effect Effect, double ChiSquared, double Price, Estimate? Size)
{
    /// <summary>
    /// The reach of an interval in standard deviations. It is more than the normal's 1.96 because the noise and the speckle rest
    /// on few degrees of freedom, and because smoothing a sharp sample shifts a size, T2 above all, by up to one deviation.
    /// </summary>
    private const double Reach = 2.6;

    /// <summary>The χ² of one term that chance passes about once in 2,000 fits.</summary>
    private const double Significant = 12;

    /// <summary>By how much the effect clears the bar of being both significant and worth its price.</summary>
    public double Margin => Size is null ? double.NegativeInfinity : ChiSquared - Math.Max(Significant, Price);

    /// <summary>
    /// For each effect that is being fitted. With slopes D and a prior of unit variance, its terms have mean m = Dᵀ·S⁻¹·z and
    /// covariance V = I − Dᵀ·S⁻¹·D. Setting them to zero would cost mᵀ·V⁻¹·m, and save −log det V.
    /// </summary>
    public static EffectSupport[] OfFitted(Evidence evidence) => Each(evidence, evidence.Model.Jacobian.Slopes, sign: -1);

    /// <summary>
    /// For effects that are left out, by the score test. With u = Dᵀ·S⁻¹·z and F = I + Dᵀ·S⁻¹·D, they would gain uᵀ·F⁻¹·u.
    /// </summary>
    public static EffectSupport[] OfAbsent(Evidence evidence, Effect[] effects) =>
        Each(evidence, new EffectSlopes(evidence.Model.Jacobian.Hypothesis, effects), sign: 1);

    private static EffectSupport[] Each(Evidence evidence, EffectSlopes slopes, int sign)
    {
        if (slopes.Effects.Length == 0)
            return [];
        InstrumentTerms instrument = evidence.Model.Measurement.Instrument;
        Matrix columns = evidence.Model.Jacobian.Hypothesis.Receiver.Record(slopes.ByTerm.Copy());

        // The fit sees a fitted effect only within its basis.
        Matrix weighed = sign < 0 ? evidence.SolveWithin(columns) : evidence.Weigh(columns);
        Matrix information = Products.Of(columns.Transposed, weighed, Workers.Single);
        double[] pull = sign < 0 ? [.. evidence.Model.Jacobian.Hypothesis.Coefficients.Terms] : Columns.Dots(evidence.FullDual(), columns);
        if (sign > 0)
            Vectors.AddScaled(pull, -evidence.Model.GainPull, slopes.Growth);
        return Array.ConvertAll(slopes.Effects, effect =>
        {
            int[] places = instrument.PlacesOf(effect);
            Matrix factor = Matrix.Identity(places.Length, 1 + 1e-13);
            for (int i = 0; i < places.Length; i++)
                Vectors.AddScaled(factor.Row(i), sign, information.Row(places[i]).Slice(places[0], places.Length));
            if (!Cholesky.TryFactor(factor, Workers.Single))
                return new EffectSupport(effect, 0, 0, null);
            double[] own = Array.ConvertAll(places, place => pull[place]), solved = [.. own];
            Cholesky.Solve(factor, solved);
            double logDeterminant = 2 * Enumerable.Range(0, places.Length).Sum(i => Math.Log(factor[i, i]));
            return new EffectSupport(effect, Vectors.Dot(own, solved), sign * logDeterminant,
                sign < 0 ? instrument.SizeOf(effect, own[0], Reach * factor[0, 0]) : instrument.SizeOf(effect, solved[0], 0));
        });
    }
}
