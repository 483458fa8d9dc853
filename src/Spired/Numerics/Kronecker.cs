using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>The matrix Slow ⊗ Fast: on a grid's points, one factor acts along each axis.</summary>
internal sealed record Kronecker(Matrix Slow, Matrix Fast);
