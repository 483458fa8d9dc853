using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spired.Reduction;

/// <summary>The directions in which complex vectors have their power, from the weakest to the strongest.</summary>
/// <param name="Powers">The eigenvalues of their Gram matrix.</param>
/// <param name="Directions">Its eigenvectors, a column each.</param>
internal sealed record PrincipalAxes(double[] Powers, Matrix<Complex> Directions)
{
    public static PrincipalAxes Of(Matrix<Complex> gram)
    {
        // MathNet's iteration fails on entries whose squares underflow.
        double scale = Math.Max(gram.Trace().Real, 1e-200);
        var factors = gram.Map(entry => entry.Magnitude < 1e-30 * scale ? 0 : entry / scale).Evd(Symmetricity.Hermitian);
        return new([.. factors.EigenValues.Select(value => scale * value.Real)], factors.EigenVectors);
    }
}
